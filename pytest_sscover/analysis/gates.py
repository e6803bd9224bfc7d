"""Measuring the gates of a run, and deciding which are red.

A record's `Gate` holds only the settings. `measured_gates` pairs the solver's runs with its
baseline's, formula by formula, and tells from their conflicts whether the search has changed. It
then compares cost, time and memory on the pairs that are comparable. The result is a
`MeasuredGate`, which gives the verdict.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple, Self

from ..core.faults import ALLOWABLE, WRONG_ANSWERS
from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import STEADY_SPREAD, Gate, Record
from ..utils.text import plural
from .measurements import Costs, Measurement, after_a_changed_search, by_time, totals_by_formula
from .runs import Runs, by_formula, joint_spread, runs_by_solver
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


class PairedRuns(NamedTuple):
    """The runs of a baseline (`old`) and of a solver (`new`) on one formula of one suite."""

    name: str
    """The formula's name, after its suite's if another suite has a formula of that name."""
    formula: int
    """A number that the pairs of one formula share, if several suites have that formula."""
    old: Runs
    new: Runs

    @property
    def records(self) -> list[Record]:
        """The records of both solvers."""
        return [*self.old.records, *self.new.records]

    @property
    def run_by_run(self) -> Iterator[tuple[Record, Record]]:
        """The baseline's and the solver's record of each run."""
        return zip(self.old.records, self.new.records, strict=True)

    @property
    def is_comparable(self) -> bool:
        """Whether the formula's costs can be compared.

        A bug of the baseline, such as a hang, must neither blame the solver nor hide a slowdown
        elsewhere. A wrong answer or a crash of the solver is a failure of its own.
        """
        is_sound = all(run.solved or ALLOWABLE.issuperset(run.failures) for run in self.new.records)
        is_counted_alike = self.old.first.counted == self.new.first.counted
        return (self.old.solved and is_sound and is_counted_alike) or self._is_wrong_alike

    @property
    def is_lost(self) -> bool:
        """Whether the solver left a comparable formula unanswered, as by a timeout."""
        return not (self.new.solved or self.new.wrong)

    @property
    def _is_wrong_alike(self) -> bool:
        """Whether a solver and its twin gave the same wrong answers, and both have counts."""
        are_alike = all(
            old.faults == new.faults and old.verdict == new.verdict for old, new in self.run_by_run
        )
        have_counts = bool(self.old.count and self.new.count)
        return self.old.first.is_of_twin and self.old.wrong and are_alike and have_counts

    def costs(self, old: float, new: float) -> Costs:
        """Return two amounts as the costs of this pair's formula."""
        return Costs(self.name, self.formula, old, new)


class SearchComparison(NamedTuple):
    """The numbers of formulas on which two solvers' conflicts are the same, differ, or are unknown.

    A count is exact only for the search that happened. Once the search has changed, each count is
    as good as a random draw.
    """

    same: int
    changed: int
    unknown: int

    @classmethod
    def of(cls, pairs: Sequence[PairedRuns]) -> Self:
        """Compare the conflicts of each pair, run by run."""
        known = [pair for pair in pairs if pair.old.conflicts and pair.new.conflicts]
        same = sum(pair.old.conflicts == pair.new.conflicts for pair in known)
        return cls(same, changed=len(known) - same, unknown=len(pairs) - len(known))


class MeasuredGate(NamedTuple):
    """A gate with all that it measured of one solver and its baseline."""

    settings: Gate
    suite: str | None
    """The title of the gate's suite, or None if the gate is over all suites together."""
    cases: Sequence[Record]
    """The records of the solver that is compared with the baseline."""
    baseline_cases: Sequence[Record]
    pairs: Sequence[PairedRuns]
    """The runs on each formula that both finished, whether or not they can be compared."""
    search: SearchComparison
    cost: Measurement
    """The count if both solvers have one, and otherwise the time."""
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
        if self.settings.no_twin and self.limited:
            return self.cost.doubt
        if self.twin_is_silent:
            return "its twin gave no verdict on any formula"
        doubts = (measurement.doubt for measurement in self.limited if measurement.unchecked)
        return next(doubts, None)

    @property
    def red(self) -> bool:
        """Whether a limit is shown to be exceeded, or there is a `doubt`."""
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


def measured_gates(records: Sequence[Record]) -> Iterator[MeasuredGate]:
    """Measure and yield each gate that the records ask for.

    Cases that count operations are compared apart from cases that count instructions.
    """
    gated = [(settings, record) for record in records for settings in record.gates]
    if not gated:
        return
    suite_title = suite_titles(records)
    records_by_solver = by_solver(records)
    for entries in grouped(gated, lambda entry: _gate_key(*entry)).values():
        settings, first_case = entries[0]
        cases = [record for _, record in entries]
        suites = {(record.suite, record.manifest) for record in cases}
        baseline_cases = [
            record
            for record in records_by_solver.get(settings.baseline, ())
            if (record.suite, record.manifest) in suites
        ]
        suite = None if settings.across_suites else suite_title(first_case)
        pairs = _pairs_within_suites(baseline_cases, cases, suite_title)
        comparable = [pair for pair in pairs if pair.is_comparable]
        search = SearchComparison.of(comparable)
        cost = _measure_cost(comparable, search, settings.max_slowdown)
        if settings.no_twin:
            cost = cost._replace(doubt=f"it has no twin: {settings.no_twin}")
        time = _measure_time_beside(cost, comparable)
        memory = _measure_memory(comparable, search, settings.max_memory_growth)
        yield MeasuredGate(
            settings, suite, cases, baseline_cases, pairs, search, cost, time, memory
        )


def _gate_key(settings: Gate, record: Record) -> Hashable:
    suite = None if settings.across_suites else (record.suite, record.manifest)
    return settings, record.label, record.counted, suite


def _pairs_within_suites(
    baseline_cases: Sequence[Record], cases: Sequence[Record], suite_title: Callable[[Record], str]
) -> list[PairedRuns]:
    """Return a pair for each formula of each suite, with the runs that both solvers finished.

    Two suites may run one solver in different ways, so a record meets only its own suite's.
    """
    pairs = []
    for formula, formula_records in enumerate(by_formula([*baseline_cases, *cases])):
        for suite_records in grouped(formula_records, suite_title).values():
            results = runs_by_solver(_shared_runs(suite_records))
            if results:
                old = results[baseline_cases[0].label]
                new = results[cases[0].label]
                pairs.append(PairedRuns(new.first.instance, formula, old, new))
    name_counts = Counter(pair.name for pair in pairs)
    return [
        pair._replace(name=f"{suite_title(pair.new.first)}: {pair.name}")
        if name_counts[pair.name] > 1
        else pair
        for pair in pairs
    ]


def _shared_runs(records: Sequence[Record]) -> Iterator[Record]:
    """Yield two solvers' records of one formula, run by run, where both finished that run."""
    finished = (record for record in records if record.finished)
    for run_records in grouped(finished, lambda record: record.run).values():
        if len({record.label for record in run_records}) == 2:
            yield from run_records


def _measure_cost(
    pairs: Sequence[PairedRuns], search: SearchComparison, limit: float | None
) -> Measurement:
    """Compare the counts where both solvers have counts, and otherwise the times."""
    if not any(pair.old.count_or_zero is not None and pair.new.count_or_zero for pair in pairs):
        return _by_time(pairs, limit)
    counts = _by_count(pairs, limit)
    return after_a_changed_search(counts) if search.changed else counts


def _measure_time_beside(cost: Measurement, pairs: Sequence[PairedRuns]) -> Measurement | None:
    """Compare the times, unless they are the cost. Instructions stand in for time, so limit it."""
    if cost.unit == "time":
        return None
    if cost.unit != "instructions" or cost.limit is None:
        return _by_time(pairs, limit=None)
    return _by_time(pairs, max(cost.limit, _LEAST_LIMIT_ON_TIME))


def _measure_memory(
    pairs: Sequence[PairedRuns], search: SearchComparison, limit: float | None
) -> Measurement:
    """Compare the peaks of memory, which depend on the search as a count does."""
    peaks = _by_memory(pairs, limit)
    return after_a_changed_search(peaks) if search.changed else peaks


def _by_count(pairs: Sequence[PairedRuns], limit: float | None) -> Measurement:
    """Compare a solver's counts with its baseline's."""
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
    return all(record.seconds >= _LEAST_SECONDS_FOR_MEMORY for record in pair.records)
