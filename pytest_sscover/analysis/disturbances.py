"""Warnings that times were measured under conditions which may have distorted them."""

from collections.abc import Iterator, Sequence

from ..core.grouping import by_solver
from ..core.record import Record
from ..utils.text import join_names, printable

# How far wall time may pass CPU time with no warning. Starting a process, and waking up after it,
# take some wall time on any machine.
_SLACK_FACTOR = 1.25
_SLACK_SECONDS_PER_CASE = 0.01
_SLACK_SECONDS = 0.1


def timing_warnings(compared: Sequence[Record]) -> Iterator[str]:
    """Yield warnings if the records' times show other load, or come from several machines."""
    waiting = [solver for solver, records in by_solver(compared).items() if _waited(records)]
    if waiting:
        solvers = join_names(waiting)
        yield printable(
            f"Warning: wall time is well above CPU time for {solvers}, so other load may "
            "have decided these times. Use an idle machine, or set 'clock: cpu'."
        )
    machines = {str(record.machine) for record in compared if record.machine}
    if len(machines) > 1:
        yield (
            f"Warning: these times come from {len(machines)} different machines. "
            "To compare solvers, run them on one kind of machine."
        )


def crowding_warnings(workers: int, cores: int) -> Iterator[str]:
    """Yield a warning if pytest has more workers than the machine has cores."""
    if workers > cores:
        yield (
            f"Warning: there are more workers ({workers}) than cores ({cores}), so the solvers "
            f"wait for each other. To measure time, use -n {cores} or fewer."
        )


def _waited(records: Sequence[Record]) -> bool:
    """Return whether the records that are timed by the wall clock took well over their CPU time."""
    timed = [
        record for record in records if record.clock == "wall" and record.cpu_seconds is not None
    ]
    wall = sum(record.seconds for record in timed)
    cpu = sum(record.cpu_seconds or 0 for record in timed)
    return wall > _SLACK_FACTOR * cpu + _SLACK_SECONDS_PER_CASE * len(timed) + _SLACK_SECONDS
