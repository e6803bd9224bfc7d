"""The solvers of a suite with their baselines, and the order in which they take turns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.record import Gate
from .builds.twins import Pairing
from .case import Solver


class Entrant(NamedTuple):
    """A solver of a suite, with the baselines that it has, and whether it is one itself."""

    solver: Solver
    gates: tuple[Gate, ...] = ()
    """The baselines that the solver's cost is compared with."""
    is_baseline: bool = False
    """Whether the solver is the baseline with which another solver's cost is compared."""


def lineup(
    pairings: Iterable[Pairing], baseline: str | None, max_slowdown: float | None
) -> Iterator[Entrant]:
    """Yield each solver with its gates, followed by its twin, if it has one.

    A solver's cost is compared with that of the solver whose label is `baseline`, and its twin's.
    """
    for solver, twin, twins_gate in pairings:
        is_baseline = solver.label == baseline
        gates = []
        if baseline and not is_baseline:
            gates.append(Gate(baseline=baseline, max_slowdown=max_slowdown))
        if twins_gate:
            # A baseline is often an old build that is kept elsewhere, so it needs no twin.
            is_excused = is_baseline and not twin
            gates.append(replace(twins_gate, max_slowdown=None) if is_excused else twins_gate)
        yield Entrant(solver, tuple(gates), is_baseline)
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
