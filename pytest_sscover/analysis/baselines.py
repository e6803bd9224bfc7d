"""Each solver's cost, held against that of its baseline in the same run.

The cost is the count where both have some, and otherwise the time. Only the formulas that the
baseline solved are compared. A bug of the baseline, such as a hang, then neither blames the solver
nor hides a slowdown elsewhere.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import ALLOWABLE, STEADY_SPREAD, Gate, Record
from ..core.text import plural
from .runs import Runs, by_formula, joint_spread, side_by_side
from .significance import FEWEST_FORMULAS, TOO_FEW, Ratio, count_ratio, paired_ratio

_Sides = Sequence[tuple[Runs, Runs]]
"""For each formula, the runs of the baseline and those of the solver."""


class Costs(NamedTuple):
    """What one formula cost the baseline and the solver."""

    instance: str
    old: float
    new: float


class Measurement(NamedTuple):
    """The costs that could be compared, and what they show."""

    unit: str
    costs: Sequence[Costs]
    ratio: Ratio | None
    """None if no formula could be compared."""
    spread: float = 0
    """The share by which unsteady counts may be off."""
    doubt: str | None = None
    """Why it cannot show that a limit is kept."""


class Contest(NamedTuple):
    """One solver against its baseline."""

    gate: Gate
    suite: str | None
    """None if the formulas of all suites count together."""
    cases: Sequence[Record]
    """The solver's own."""
    baseline_cases: Sequence[Record]
    measurement: Measurement

    @property
    def solver(self) -> str:
        return self.cases[0].label

    @property
    def left_out(self) -> int:
        """How many of the solver's formulas were not compared."""
        return len(by_formula(self.cases)) - len(self.measurement.costs)

    @property
    def exceeded(self) -> bool:
        """Whether the solver is shown to cost more than its limit allows."""
        limit, ratio = self.gate.max_slowdown, self.measurement.ratio
        return limit is not None and ratio is not None and ratio.exceeds(limit)

    @property
    def unchecked(self) -> bool:
        """Whether it has a limit that could not be checked."""
        has_limit = self.gate.max_slowdown is not None
        return has_limit and bool(self.measurement.doubt) and not self.exceeded


def contests(records: Sequence[Record]) -> Iterator[Contest]:
    """One for each solver, gate and kind of count."""
    entries = [(gate, record) for record in records for gate in record.gates]
    if not entries:
        return
    title, solvers = suite_titles(records), by_solver(records)
    for (gate, *_), alike in grouped(entries, lambda entry: _contest_key(*entry)).items():
        cases = [record for _, record in alike]
        suites = {(record.suite, record.manifest) for record in cases}
        baseline = [r for r in solvers.get(gate.baseline, ()) if (r.suite, r.manifest) in suites]
        suite = None if gate.across_suites else title(cases[0])
        yield Contest(gate, suite, cases, baseline, _measure(baseline, cases))


def _contest_key(gate: Gate, record: Record) -> tuple[Gate, str, str, Hashable]:
    suite = None if gate.across_suites else (record.suite, record.manifest)
    return gate, record.label, record.counted, suite


def _measure(baseline: Sequence[Record], cases: Sequence[Record]) -> Measurement:
    sides = [(old, new) for old, new in side_by_side(baseline, cases) if _is_fair(old, new)]
    if any(old.count and new.count for old, new in sides):
        return _by_count(sides, cases[0], joint_spread(baseline, cases))
    return _by_time(sides)


def _is_fair(old: Runs, new: Runs) -> bool:
    """Whether the costs can be compared. A wrong answer or a crash is a failure of its own."""
    is_sound = all(r.solved or ALLOWABLE.issuperset(r.failures) for r in new.records)
    return old.solved and is_sound and old.first.counted == new.first.counted


def _by_count(sides: _Sides, case: Record, spread: float) -> Measurement:
    costs = [
        Costs(new.first.instance, old.count, new.count)
        for old, new in sides
        if old.count and new.count
    ]
    before, after = [cost.old for cost in costs], [cost.new for cost in costs]
    ratio = count_ratio(before, after, spread, exact=case.counted == "reported")
    # A formula that costs next to nothing can lose its count by chance.
    negligible = STEADY_SPREAD * sum(before)
    lost = [
        new.first.instance
        for old, new in sides
        if not new.solved or (not new.count and (old.count or 0) > negligible)
    ]
    doubt = (
        f"it has lost its count on {plural(len(lost), 'formula')}, as {lost[0]}" if lost else None
    )
    return Measurement(case.unit, costs, ratio, spread, doubt)


def _by_time(sides: _Sides) -> Measurement:
    """A formula that the solver leaves unsolved costs it the timeout."""
    costs = [
        Costs(new.first.instance, old.time, new.time if new.solved else max(new.time, new.timeout))
        for old, new in sides
    ]
    if not costs:
        return Measurement("time", costs, None, doubt="there is no formula that both solved")
    ratio = paired_ratio([cost.old for cost in costs], [cost.new for cost in costs])
    doubt = None if ratio.low else f"{TOO_FEW} by time, which needs {FEWEST_FORMULAS} formulas"
    return Measurement("time", costs, ratio, doubt=doubt)
