"""Records by formula and solver, with the repeats of a case taken together."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..core.grouping import grouped
from ..core.record import Fault, Record
from ..storage.merging import worst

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
"""The faults that cost a formula and say nothing of speed, each in a word or two."""


@dataclass(frozen=True)
class Runs:
    """One solver's runs on one formula. However many they are, they count as one formula."""

    records: Sequence[Record]

    @property
    def first(self) -> Record:
        return self.records[0]

    @property
    def wrong(self) -> bool:
        return any(record.wrong for record in self.records)

    @property
    def setback(self) -> Fault | None:
        """The gravest fault that left the formula unsolved, unless that was a lack of time."""
        faults = {fault for r in self.records if not r.solved for fault in r.faults}
        return next((fault for fault in SETBACKS if fault in faults), None)

    @cached_property
    def timeout(self) -> float:
        """The shortest, or 0 if it is not known."""
        return min(r.timeout if r.timeout and 0 < r.timeout < math.inf else 0 for r in self.records)

    @cached_property
    def solved(self) -> bool:
        return self.solved_within(self.timeout or math.inf)

    @cached_property
    def time(self) -> float:
        return statistics.fmean(record.time for record in self.records)

    @cached_property
    def count(self) -> float | None:
        """The mean count, if every run has one."""
        counts = [record.count for record in self.records if record.count]
        return statistics.fmean(counts) if len(counts) == len(self.records) else None

    def solved_within(self, limit: float) -> bool:
        """In every run."""
        return all(record.solved_within(limit) for record in self.records)

    def penalised(self, limit: float) -> float:
        """The mean time, with twice the limit for an unsolved run. One wrong answer spoils all."""
        if self.wrong:
            return 2 * limit
        times = (r.time if r.solved_within(limit) else 2 * limit for r in self.records)
        return statistics.fmean(times)


FormulaResults = Mapping[str, Runs]
"""One formula: the runs of each solver."""


def by_formula(records: Sequence[Record]) -> list[list[Record]]:
    return list(grouped(records, _formula_identities(records)).values())


def runs_by_solver(of_one_formula: Iterable[Record]) -> FormulaResults:
    """A case that did not finish is nobody's fault, and is left out."""
    finished = grouped((r for r in of_one_formula if r.finished), lambda record: record.label)
    return {
        solver: Runs(list(map(worst, grouped(own, lambda record: record.run).values())))
        for solver, own in finished.items()
    }


def side_by_side(old: Sequence[Record], new: Sequence[Record]) -> Iterator[tuple[Runs, Runs]]:
    """The runs of two sides on each formula that both finished, whatever their solvers' names."""
    sides = ("old", old), ("new", new)
    records = [replace(r, solver=side, options={}) for side, own in sides for r in own]
    for results in map(runs_by_solver, by_formula(records)):
        if len(results) == len(sides):
            yield results["old"], results["new"]


def spread(formulas: Iterable[Runs]) -> float | None:
    """The median gap between a formula's slowest and quickest run, as a share of their mean."""
    repeated = (runs for runs in formulas if len(runs.records) > 1 and runs.time)
    times = ([record.time for record in runs.records] for runs in repeated)
    gaps = [(max(own) - min(own)) / statistics.fmean(own) for own in times]
    return statistics.median(gaps) if gaps else None


def joint_spread(first: Iterable[Record], second: Iterable[Record]) -> float:
    """The share by which the ratio of two solvers' counts may be off, if they are unsteady."""
    return sum(max(record.count_spread for record in side) for side in (first, second))


def _formula_identities(records: Sequence[Record]) -> Callable[[Record], Hashable]:
    """A formula goes by its digest. A suite that lists it under two names is taken at its word."""
    digests = {_place(record): record.digest for record in records if record.digest}
    runs = Counter((r.suite, r.manifest, r.label, r.run, r.digest) for r in records)
    repeated = {digest for (*_, digest), count in runs.items() if count > 1}

    def identity(record: Record) -> Hashable:
        if digest := record.digest or digests.get(_place(record)):
            return (digest, record.instance) if digest in repeated else digest
        return _place(record)

    return identity


def _place(record: Record) -> tuple[str, str, str]:
    return record.suite, record.manifest, record.instance
