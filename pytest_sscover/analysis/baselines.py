"""Comparing each solver's cost with the cost of its baseline in the same run.

The cost is the count of operations or instructions where both solvers have counts, and otherwise
the time. Only the formulas that the baseline solved are compared. A bug of the baseline, such as a
hang, then neither blames the solver nor hides a slowdown elsewhere. But where a solver and its twin
give the same wrong answer, as SSC often does, their counts are compared too.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ..core.faults import ALLOWABLE, WRONG_ANSWERS
from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import STEADY_SPREAD, Gate, Record
from ..core.text import plural
from .measurements import Costs, Measurement, by_time
from .runs import Runs, by_formula, joint_spread, side_by_side
from .significance import count_ratio

_Pairs = Sequence[tuple[Runs, Runs]]
"""For each formula, the baseline's runs and then the solver's runs."""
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
    measurement: Measurement

    @property
    def solver(self) -> str:
        """The label of the solver that is compared with the baseline."""
        return self.cases[0].label

    @property
    def left_out(self) -> int:
        """The number of the solver's formulas on which it was not compared with its baseline."""
        return len(by_formula(self.cases)) - len(self.measurement.costs)

    @property
    def has_limit(self) -> bool:
        """Whether the slowdown against the baseline has a limit. If not, it is only shown."""
        return self.gate.max_slowdown is not None

    @property
    def exceeded(self) -> bool:
        """Whether the solver is shown to cost more, against its baseline, than its limit allows."""
        return self.measurement.exceeded

    @property
    def unchecked(self) -> bool:
        """Whether a limit on the slowdown could not be checked, or the twin never answered."""
        return self.measurement.unchecked or (self.twin_is_silent and not self.exceeded)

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
        measurement = _measure(baseline_cases, cases, gate.max_slowdown)
        if gate.no_twin:
            measurement = measurement._replace(doubt=f"it has no twin: {gate.no_twin}")
        yield Contest(gate, suite, cases, baseline_cases, measurement)


def _contest_key(gate: Gate, record: Record) -> Hashable:
    suite = None if gate.across_suites else (record.suite, record.manifest)
    return gate, record.label, record.counted, suite


def _measure(
    baseline_cases: Sequence[Record], cases: Sequence[Record], limit: float | None
) -> Measurement:
    pairs = [
        pair
        for pair in side_by_side(baseline_cases, cases)
        if _are_comparable(*pair) or _are_wrong_alike(*pair)
    ]
    if any(old.count and new.count for old, new in pairs):
        return _by_count(pairs, cases[0], joint_spread(baseline_cases, cases), limit)
    return _by_time(pairs, limit)


def _are_comparable(old: Runs, new: Runs) -> bool:
    """Return whether a formula's cost to the baseline (`old`) and the solver can be compared.

    A wrong answer or a crash of the solver is left out, since it is a failure of its own.
    """
    is_sound = all(record.solved or ALLOWABLE.issuperset(record.failures) for record in new.records)
    return old.solved and is_sound and old.first.counted == new.first.counted


def _are_wrong_alike(old: Runs, new: Runs) -> bool:
    """Return whether a solver and its twin gave one wrong answer, and both have a count for it."""
    is_same_answer = old.first.faults == new.first.faults and old.first.verdict == new.first.verdict
    return old.first.is_of_twin and old.wrong and is_same_answer and bool(old.count and new.count)


def _by_count(pairs: _Pairs, case: Record, spread: float, limit: float | None) -> Measurement:
    """Compare a solver with its baseline by their counts of operations or instructions.

    `case` is any record of the solver, and says which of the two was counted.
    """
    costs = [
        Costs(new.first.instance, formula, old.count, new.count)
        for formula, (old, new) in enumerate(pairs)
        if old.count and new.count
    ]
    old_counts = [cost.old for cost in costs]
    new_counts = [cost.new for cost in costs]
    ratio = count_ratio(old_counts, new_counts, spread, exact=case.counted == "reported")

    # A formula that costs next to nothing can lose its count by chance.
    negligible = STEADY_SPREAD * sum(old_counts)
    uncounted = [
        new.first.instance
        for old, new in pairs
        if not (new.solved or new.wrong) or (not new.count and (old.count or 0) > negligible)
    ]
    doubt = None
    if uncounted:
        doubt = f"it has lost its count on {plural(len(uncounted), 'formula')}, as {uncounted[0]}"
    return Measurement(case.unit, costs, ratio, limit, doubt, spread)


def _by_time(pairs: _Pairs, limit: float | None) -> Measurement:
    """Compare a solver's times with its baseline's. An unsolved formula costs a timeout or more."""
    costs = []
    for formula, (old, new) in enumerate(pairs):
        new_time = new.time if new.solved else max(new.time, new.timeout)
        costs.append(Costs(new.first.instance, formula, old.time, new_time))
    return by_time(costs, limit)
