"""The solvers of a suite with their gates, and the order in which they take turns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.record import Gate
from .case import Solver
from .twins.twins import SolverAndTwin


class GatedSolver(NamedTuple):
    """A solver of a suite, with its gates, and whether it is a baseline itself."""

    solver: Solver
    gates: tuple[Gate, ...] = ()
    """The solver's gates, one for each of its baselines."""
    is_baseline: bool = False
    """Whether the solver is the baseline of another solver's gate."""


class GateLimits(NamedTuple):
    """The limits that a suite's gates get, under their names in a manifest and in a `Gate`."""

    max_slowdown: float | None = None
    max_memory_growth: float | None = None

    def or_else(self, defaults: "GateLimits") -> "GateLimits":
        """Return these limits, with each that is missing taken from `defaults`."""
        given = {name: limit for name, limit in self._asdict().items() if limit is not None}
        return defaults._replace(**given)


def lineup(
    with_twins: Iterable[SolverAndTwin], baseline: str | None, limits: GateLimits
) -> Iterator[GatedSolver]:
    """Yield each solver with its gates, followed by its twin, if it has one.

    A solver has one gate against the solver whose label is `baseline`, and one against its twin.
    """
    for solver, twin, twins_gate, may_be_own in with_twins:
        is_baseline = solver.label == baseline
        gates = []
        if baseline and not is_baseline:
            gates.append(Gate(baseline=baseline, **limits._asdict()))
        if twins_gate:
            # A baseline is often an old build that is kept elsewhere, so it needs no twin.
            is_excused = not twin and (is_baseline or not may_be_own)
            gates.append(twins_gate if is_excused else replace(twins_gate, **limits._asdict()))
        yield GatedSolver(solver, tuple(gates), is_baseline)
        if twin:
            yield GatedSolver(twin, is_baseline=True)


def gates_memory(gated_solvers: Iterable[GatedSolver]) -> bool:
    """Return whether any gate of these solvers has a limit on memory."""
    gates = (gate for gated in gated_solvers for gate in gated.gates)
    return any(gate.max_memory_growth is not None for gate in gates)


def in_turns(
    gated_solvers: Sequence[GatedSolver], repeat: int, formula_index: int
) -> Iterator[tuple[int, GatedSolver]]:
    """Yield the run's number and the solver for each run on one formula, in the order to run.

    The solver that goes first changes with each formula and each run, so that neither a cold cache
    nor a drift in the machine's speed favours any solver.
    """
    for run in range(repeat):
        first = (formula_index + run) % len(gated_solvers)
        for gated in (*gated_solvers[first:], *gated_solvers[:first]):
            yield run, gated
