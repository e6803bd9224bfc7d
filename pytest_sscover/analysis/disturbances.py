"""Warnings that times were measured under conditions which may have decided them."""

from collections.abc import Iterator, Sequence

from ..core.grouping import by_solver
from ..core.record import Record
from ..core.text import listed, printable

# Starting a process, and waking up after it, take some wall time on any machine.
_FACTOR, _SECONDS_A_CASE, _SECONDS = 1.25, 0.01, 0.1


def disturbances(compared: Sequence[Record]) -> Iterator[str]:
    if waiting := [solver for solver, own in by_solver(compared).items() if _waited(own)]:
        yield printable(
            f"Warning: wall time is well above CPU time for {listed(waiting)}, so other load may "
            "have decided these times. Use an idle machine, or set 'clock: cpu'."
        )
    if (machines := len({str(record.machine) for record in compared if record.machine})) > 1:
        yield (
            f"Warning: these times come from {machines} different machines. "
            "To compare solvers, run them on one kind of machine."
        )


def crowding(workers: int, cores: int) -> Iterator[str]:
    if workers > cores:
        yield (
            f"Warning: there are more workers ({workers}) than cores ({cores}), so the solvers "
            f"wait for each other. To measure time, use -n {cores} or fewer."
        )


def _waited(records: Sequence[Record]) -> bool:
    timed = [r for r in records if r.clock == "wall" and r.cpu_seconds is not None]
    wall, cpu = sum(r.seconds for r in timed), sum(r.cpu_seconds or 0 for r in timed)
    return wall > _FACTOR * cpu + _SECONDS_A_CASE * len(timed) + _SECONDS
