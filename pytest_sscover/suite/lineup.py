"""The solvers of a suite with their baselines, and the order in which they take turns."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..core.record import Gate
from .case import Solver


class Entrant(NamedTuple):
    """A solver of a suite, with its part in the comparisons of cost."""

    solver: Solver
    gates: tuple[Gate, ...] = ()
    """The baselines that the solver's cost is compared with."""
    is_baseline: bool = False
    """Whether the solver is the baseline of another solver's gate."""


def lineup(
    solvers: Sequence[Solver],
    twin_of: Callable[[Solver], Solver | None],
    baseline: str | None,
    max_slowdown: float | None,
) -> Iterator[Entrant]:
    """Yield an entrant for each solver, followed by an entrant for the solver's twin, if any.

    A solver has a gate against the solver whose label is `baseline`, and a gate against its twin.
    """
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
    entrants: Sequence[Entrant], repeat: int, formula_index: int
) -> Iterator[tuple[int, Entrant]]:
    """Yield the run's number and the entrant for each run on one formula, in the order to run.

    The entrant that goes first changes with each formula and each run, so that neither a cold cache
    nor a drift in the machine's speed favours any solver.
    """
    for run in range(repeat):
        first = (formula_index + run) % len(entrants)
        for entrant in (*entrants[first:], *entrants[:first]):
            yield run, entrant
