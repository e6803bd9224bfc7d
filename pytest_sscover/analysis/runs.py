"""Grouping records by formula and solver, with the repeated runs of a case taken together."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..core.faults import Fault
from ..core.grouping import grouped
from ..core.record import CONFLICTS, Record
from ..storage.merging import worst

PENALTY_FACTOR = 2
"""The multiple of the timeout that an unsolved formula costs: the 2 of PAR-2."""

SETBACKS: Mapping[Fault, str] = {
    "false-unsat": "wrong",
    "false-sat": "wrong",
    "bad-model": "wrong",
    "bad-core": "wrong",
    "no-model": "no model",
    "bad-proof": "bad proof",
    "crash": "crashed",
    "memory": "out of memory",
    "unknown": "gave up",
}
"""The faults that leave a formula unsolved but say nothing of speed, each with a name to show.

The gravest fault comes first.
"""


@dataclass(frozen=True)
class Runs:
    """One solver's runs on one formula. However many they are, they count as one formula."""

    records: Sequence[Record]

    @property
    def first(self) -> Record:
        """The record of the first run, for the fields that all the runs share."""
        return self.records[0]

    @property
    def wrong(self) -> bool:
        """Whether any run gave a wrong answer."""
        return any(record.wrong for record in self.records)

    @property
    def setback(self) -> Fault | None:
        """The gravest fault, other than a timeout, that left the formula unsolved in some run."""
        faults = {fault for record in self.records if not record.solved for fault in record.faults}
        return next((fault for fault in SETBACKS if fault in faults), None)

    @cached_property
    def timeout(self) -> float:
        """The shortest timeout of the runs in seconds, or 0 if any run's timeout is unknown."""
        return min(_known_timeout(record) for record in self.records)

    @cached_property
    def solved(self) -> bool:
        """Whether every run solved the formula within the shortest timeout."""
        return self.solved_within(self.timeout or math.inf)

    @cached_property
    def time(self) -> float:
        """The mean time of the runs, in seconds."""
        return statistics.fmean(record.time for record in self.records)

    @cached_property
    def count(self) -> float | None:
        """The mean count of the runs, or None if any run has no count."""
        return self._mean(lambda record: record.count)

    @cached_property
    def count_or_zero(self) -> float | None:
        """The mean count as in `count`, but with a count that the solver reported as 0 believed."""
        return self._mean(lambda record: 0 if record.reported_zero else record.count)

    @cached_property
    def peak_memory(self) -> float | None:
        """The mean peak memory of the runs in bytes, or None if any run's is unknown."""
        return self._mean(lambda record: record.peak_memory or None)

    @cached_property
    def conflicts(self) -> list[float] | None:
        """The conflicts of each run, or None unless every run answered and reported them."""
        answered = (record.statistics for record in self.records if record.verdict)
        conflicts = [figures[CONFLICTS] for figures in answered if CONFLICTS in figures]
        return conflicts if len(conflicts) == len(self.records) else None

    def solved_within(self, limit: float) -> bool:
        """Return whether every run solved the formula within `limit` seconds."""
        return all(record.solved_within(limit) for record in self.records)

    def penalised(self, limit: float) -> float:
        """Return the mean seconds of the runs, with twice `limit` for a run unsolved within it.

        After a wrong answer in any run, every run counts as unsolved.
        """
        penalty = PENALTY_FACTOR * limit
        if self.wrong:
            return penalty
        times = [record.time if record.solved_within(limit) else penalty for record in self.records]
        return statistics.fmean(times)

    def _mean(self, figure: Callable[[Record], float | None]) -> float | None:
        """Return the mean of a figure over the runs, or None if any run lacks that figure."""
        known = [value for value in map(figure, self.records) if value is not None]
        return statistics.fmean(known) if len(known) == len(self.records) else None


FormulaResults = Mapping[str, Runs]
"""The results on one formula: each solver's runs, by the solver's label."""


def by_formula(records: Sequence[Record]) -> list[list[Record]]:
    """Group the records by their formula, across suites and solvers."""
    formula_key = _formula_keys(records)
    return list(grouped(records, formula_key).values())


def runs_by_solver(formula_records: Iterable[Record]) -> FormulaResults:
    """Group the records of one formula into each solver's runs.

    A case that did not finish is not the solver's fault, and is left out. Where several suites
    have the same run, the worst record stands.
    """
    finished = [record for record in formula_records if record.finished]
    results = {}
    for solver, solver_records in grouped(finished, lambda record: record.label).items():
        by_run = grouped(solver_records, lambda record: record.run)
        results[solver] = Runs([worst(run_records) for run_records in by_run.values()])
    return results


def side_by_side(old: Sequence[Record], new: Sequence[Record]) -> Iterator[tuple[Runs, Runs]]:
    """Yield the old and the new runs on each formula that both sides finished.

    Each side counts as one solver, whatever the labels in its records.
    """
    records = [replace(record, solver="old", options={}) for record in old]
    records += [replace(record, solver="new", options={}) for record in new]
    for formula_records in by_formula(records):
        results = runs_by_solver(formula_records)
        if "old" in results and "new" in results:
            yield results["old"], results["new"]


def time_spread(formulas: Iterable[Runs]) -> float | None:
    """Return the median gap between a formula's slowest and quickest run, over their mean time.

    The result is None if no formula was run more than once.
    """
    gaps = []
    for runs in formulas:
        if len(runs.records) > 1 and runs.time:
            times = [record.time for record in runs.records]
            gaps.append((max(times) - min(times)) / runs.time)
    return statistics.median(gaps) if gaps else None


def joint_spread(first: Iterable[Record], second: Iterable[Record]) -> float:
    """Return the fraction by which the ratio of two solvers' counts may be off.

    This is the sum of the most that each solver's count varied between two runs on one formula.
    """
    first_spread = max(record.count_spread for record in first)
    second_spread = max(record.count_spread for record in second)
    return first_spread + second_spread


def _known_timeout(record: Record) -> float:
    """Return the record's timeout in seconds, or 0 if it has no finite timeout."""
    timeout = record.timeout or 0
    return timeout if 0 < timeout < math.inf else 0


def _formula_keys(records: Sequence[Record]) -> Callable[[Record], Hashable]:
    """Return a function that gives the same key to the records of the same formula.

    The key is the formula's hash. A record with no hash borrows that of another record whose
    formula has the same suite and name. A formula that one suite lists under two names counts as
    two formulas.
    """
    digests = {_location(record): record.digest for record in records if record.digest}
    listings = Counter(
        (record.suite, record.manifest, record.label, record.run, record.digest)
        for record in records
    )
    listed_twice = {digest for (*_, digest), count in listings.items() if count > 1}

    def formula_key(record: Record) -> Hashable:
        digest = record.digest or digests.get(_location(record))
        if not digest:
            return _location(record)
        return (digest, record.instance) if digest in listed_twice else digest

    return formula_key


def _location(record: Record) -> tuple[str, str, str]:
    return record.suite, record.manifest, record.instance
