"""The gates of a run: each solver's comparison with its baseline, and whether that is red."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ..core.faults import WRONG_ANSWERS
from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import Gate, Record
from .gate_rules import measure_cost, measure_memory, measure_time_beside
from .measurements import Measurement
from .pairs import PairedRuns, Search, pairs_within_suites

# A twin that hides its fence's refusal may end in any of these ways.
_SIGNS_OF_A_REFUSAL = WRONG_ANSWERS | {"crash", "unknown", "no-model"}


class Contest(NamedTuple):
    """A gate with all that it measured of one solver and its baseline."""

    gate: Gate
    suite: str | None
    """The title of the suite whose formulas are compared, or None if all suites count together."""
    cases: Sequence[Record]
    """The records of the solver that is compared with the baseline."""
    baseline_cases: Sequence[Record]
    pairs: Sequence[PairedRuns]
    """The runs on each formula that both finished, whether or not they can be compared."""
    search: Search
    cost: Measurement
    """The count of operations or instructions if both solvers have one, and otherwise the time."""
    time: Measurement | None
    """The time, where it is not the cost. Too few formulas leave its limit unchecked, not red."""
    memory: Measurement

    @property
    def solver(self) -> str:
        """The label of the solver that is compared with the baseline."""
        return self.cases[0].label

    @property
    def formulas(self) -> int:
        """The number of formulas that the solver has, in all its suites."""
        return len({(record.suite, record.manifest, record.instance) for record in self.cases})

    @property
    def measurements(self) -> list[Measurement]:
        """All that was measured, the cost first."""
        return [measurement for measurement in (self.cost, self.time, self.memory) if measurement]

    @property
    def limited(self) -> list[Measurement]:
        """The measurements on which the user has set a limit."""
        limitable = self.cost, self.memory
        return [measurement for measurement in limitable if measurement.limit is not None]

    @property
    def exceeded(self) -> list[Measurement]:
        """The measurements that are shown to be past their limits."""
        return [measurement for measurement in self.measurements if measurement.exceeded]

    @property
    def doubt(self) -> str | None:
        """Why the gate is red though nothing is shown to be past a limit, or None if it is not."""
        if self.exceeded:
            return None
        if self.gate.no_twin and self.limited:
            return self.cost.doubt
        if self.twin_is_silent:
            return "its twin gave no verdict on any formula"
        doubts = (measurement.doubt for measurement in self.limited if measurement.unchecked)
        return next(doubts, None)

    @property
    def red(self) -> bool:
        """Whether the gate fails the run."""
        return bool(self.exceeded or self.doubt)

    @property
    def twin_failed_throughout(self) -> bool:
        """Whether the baseline is a twin that ran, and failed in every case but not at a limit."""
        return bool(self.baseline_cases) and all(
            record.is_of_twin
            and not record.solved
            and not _SIGNS_OF_A_REFUSAL.isdisjoint(record.faults)
            for record in self.baseline_cases
        )

    @property
    def twin_is_silent(self) -> bool:
        """Whether the twin failed with no verdict throughout, so it may not be the old solver."""
        has_answered = any(record.verdict for record in self.baseline_cases)
        return self.twin_failed_throughout and not has_answered


def contests(records: Sequence[Record]) -> Iterator[Contest]:
    """Yield each comparison of a solver's cost with a baseline's that the records ask for.

    Cases that count operations are compared apart from cases that count instructions.
    """
    gated = [(gate, record) for record in records for gate in record.gates]
    if not gated:
        return
    suite_title = suite_titles(records)
    records_by_solver = by_solver(records)
    for entries in grouped(gated, lambda entry: _contest_key(*entry)).values():
        gate, first_case = entries[0]
        cases = [record for _, record in entries]
        suites = {(record.suite, record.manifest) for record in cases}
        baseline_cases = [
            record
            for record in records_by_solver.get(gate.baseline, ())
            if (record.suite, record.manifest) in suites
        ]
        suite = None if gate.across_suites else suite_title(first_case)
        pairs = pairs_within_suites(baseline_cases, cases, suite_title)
        comparable = [pair for pair in pairs if pair.is_comparable]
        search = Search.of(comparable)
        cost = measure_cost(comparable, search, gate.max_slowdown)
        if gate.no_twin:
            cost = cost._replace(doubt=f"it has no twin: {gate.no_twin}")
        time = measure_time_beside(cost, comparable)
        memory = measure_memory(comparable, search, gate.max_memory_growth)
        yield Contest(gate, suite, cases, baseline_cases, pairs, search, cost, time, memory)


def _contest_key(gate: Gate, record: Record) -> Hashable:
    suite = None if gate.across_suites else (record.suite, record.manifest)
    return gate, record.label, record.counted, suite
