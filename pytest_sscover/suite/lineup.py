"""The solvers of a suite with their baselines, and the order in which they take turns."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..core.record import Gate
from .case import Solver


class Entrant(NamedTuple):
    """A solver of a suite, with the baselines that it has, and whether it is one itself."""

    solver: Solver
    gates: tuple[Gate, ...] = ()
    """The baselines that the solver's cost is compared with."""
    is_baseline: bool = False
    """Whether the solver is the baseline with which another solver's cost is compared."""


def lineup(
    solvers: Sequence[Solver],
    twin_of: Callable[[Solver], Solver | None],
    baseline: str | None,
    max_slowdown: float | None,
) -> Iterator[Entrant]:
    """Yield each solver with its baselines, followed by its build at another revision, if any.

    A solver's cost is compared with that of the solver whose label is `baseline`, and with that of
    its own build at the other git revision, which `twin_of` gives.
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
    """Yield the run's number and the solver for each run on one formula, in the order to run.

    The solver that goes first changes with each formula and each run, so that neither a cold cache
    nor a drift in the machine's speed favours any solver.
    """
    for run in range(repeat):
        first = (formula_index + run) % len(entrants)
        for entrant in (*entrants[first:], *entrants[:first]):
            yield run, entrant
