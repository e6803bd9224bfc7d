"""The solvers that take turns on a suite's formulas, and which is held against which."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..core.record import Gate
from .case import Solver


class Entrant(NamedTuple):
    """A solver, and its part in the gates on cost."""

    solver: Solver
    gates: tuple[Gate, ...] = ()
    is_baseline: bool = False


def lineup(
    solvers: Sequence[Solver],
    twin_of: Callable[[Solver], Solver | None],
    baseline: str | None,
    max_slowdown: float | None,
) -> Iterator[Entrant]:
    """Hold each solver against its twin, and against the one whose label is `baseline`."""
    for solver in solvers:
        gates = []
        if baseline and baseline != solver.label:
            gates.append(Gate(baseline=baseline, max_slowdown=max_slowdown))
        twin = twin_of(solver)
        if twin:
            gates.append(Gate(baseline=twin.label, max_slowdown=max_slowdown, across_suites=True))
        yield Entrant(solver, tuple(gates), is_baseline=solver.label == baseline)
        if twin:
            yield Entrant(twin, is_baseline=True)


def in_turns(
    entrants: Sequence[Entrant], repeat: int, formula: int
) -> Iterator[tuple[int, Entrant]]:
    """The runs on one formula. The first turn moves on with each formula and each run.

    So neither a cold cache nor a drift in the machine's speed favours any solver.
    """
    for run in range(repeat):
        first = (formula + run) % len(entrants)
        yield from ((run, entrant) for entrant in (*entrants[first:], *entrants[:first]))
