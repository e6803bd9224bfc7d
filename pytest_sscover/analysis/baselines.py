"""Comparing each solver's cost with the cost of its baseline in the same run.

The cost is the count of operations or instructions where both solvers have counts, and otherwise
the time.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ..core.faults import WRONG_ANSWERS
from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import STEADY_SPREAD, Gate, Record
from ..core.text import plural
from .measurements import Measurement, after_a_changed_search, by_time, totals_by_formula
from .pairs import PairedRuns, Search, pairs_within_suites
from .runs import joint_spread
from .significance import Ratio, count_ratio

# Instructions miss the kernel and the caches, but a tight limit on time would fail under load.
_LEAST_LIMIT_ON_TIME = 0.25
# Memory is sampled about every 10 ms, so the peak of a shorter run may have been missed.
_LEAST_SECONDS_FOR_MEMORY = 0.1
_TOO_SHORT = f"no formula ran for the {_LEAST_SECONDS_FOR_MEMORY} s that measuring memory needs"
# Two runs of one program differ by less, in the pages that they happen to touch.
_MEMORY_MARGIN_BYTES = 10**6
# A twin that hides its fence's refusal may end in any of these ways.
_SIGNS_OF_A_REFUSAL = WRONG_ANSWERS | {"crash", "unknown", "no-model"}


class Contest(NamedTuple):
    """The comparison of one solver's cost with its baseline's, with any limit on the slowdown."""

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
        return [each for each in (self.cost, self.memory) if each.limit is not None]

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
        cost = _cost(comparable, search, gate.max_slowdown)
        if gate.no_twin:
            cost = cost._replace(doubt=f"it has no twin: {gate.no_twin}")
        time = None if cost.unit == "time" else _by_time(comparable, _limit_on_time(cost))
        memory = _by_memory(comparable, gate.max_memory_growth)
        if search.changed:
            memory = after_a_changed_search(memory)
        yield Contest(gate, suite, cases, baseline_cases, pairs, search, cost, time, memory)


def _contest_key(gate: Gate, record: Record) -> Hashable:
    suite = None if gate.across_suites else (record.suite, record.manifest)
    return gate, record.label, record.counted, suite


def _cost(pairs: Sequence[PairedRuns], search: Search, limit: float | None) -> Measurement:
    if not any(pair.old.count_or_zero is not None and pair.new.count_or_zero for pair in pairs):
        return _by_time(pairs, limit)
    counts = _by_count(pairs, limit)
    return after_a_changed_search(counts) if search.changed else counts


def _limit_on_time(counts: Measurement) -> float | None:
    """Return the limit on time that goes with a limit on instructions, which stand in for it."""
    if counts.unit != "instructions" or counts.limit is None:
        return None
    return max(counts.limit, _LEAST_LIMIT_ON_TIME)


def _by_count(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver with its baseline by their counts of operations or instructions."""
    costs = []
    for pair in pairs:
        old, new = pair.old.count_or_zero, pair.new.count_or_zero
        # A count that falls to 0 is lost, but one that rises from 0 is a rise.
        if old is not None and new is not None and (new or not old):
            costs.append(pair.costs(old, new))
    case = pairs[0].new.first
    old_counts, new_counts = totals_by_formula(costs)
    spread = joint_spread(
        (record for pair in pairs for record in pair.old.records),
        (record for pair in pairs for record in pair.new.records),
    )
    ratio = count_ratio(old_counts, new_counts, spread, exact=case.counted == "reported")

    # A formula that costs next to nothing can lose its count by chance.
    negligible = STEADY_SPREAD * sum(old_counts)
    uncounted = [pair.name for pair in pairs if _has_lost_its_count(pair, negligible)]
    doubt = None
    if uncounted:
        doubt = f"it has lost its count on {plural(len(uncounted), 'formula')}, as {uncounted[0]}"
    return Measurement(case.unit, costs, ratio, limit, doubt, spread)


def _has_lost_its_count(pair: PairedRuns, negligible: float) -> bool:
    return pair.is_lost or any(
        (old.count or 0) > negligible and not new.count for old, new in pair.run_by_run
    )


def _by_time(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver's times with its baseline's. An unsolved formula costs a timeout or more."""
    costs = []
    for pair in pairs:
        new_time = max(pair.new.time, pair.new.timeout) if pair.is_lost else pair.new.time
        costs.append(pair.costs(pair.old.time, new_time))
    return by_time(costs, limit)


def _by_memory(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver's peak memory with its baseline's, where the runs were long enough."""
    costs = [
        pair.costs(pair.old.peak_memory, pair.new.peak_memory)
        for pair in pairs
        if pair.old.peak_memory and pair.new.peak_memory and _is_long_enough(pair)
    ]
    if not costs:
        return Measurement("memory", costs, None, limit, _TOO_SHORT)
    old = sum(cost.old for cost in costs)
    new = sum(cost.new for cost in costs)
    margin = _MEMORY_MARGIN_BYTES * len(costs)
    ratio = Ratio(new / old, low=new / (old + margin), high=(new + margin) / old)
    # A run that was stopped might have gone on to take more.
    lost = [pair.name for pair in pairs if pair.is_lost]
    doubt = f"it no longer solves {plural(len(lost), 'formula')}, as {lost[0]}" if lost else None
    return Measurement("memory", costs, ratio, limit, doubt)


def _is_long_enough(pair: PairedRuns) -> bool:
    records = (*pair.old.records, *pair.new.records)
    return all(record.seconds >= _LEAST_SECONDS_FOR_MEMORY for record in records)
