"""Solvers side by side, on the formulas that all of them ran."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..core.cross_check import prevailing
from ..core.grouping import grouped
from ..core.record import Record
from .commentary import Commentary

FormulaResults = Mapping[str, Record]
"""One formula: the record of each solver."""


class Score(NamedTuple):
    """One solver's row in a ranking."""

    solver: str
    solved: Sequence[Record]
    par2: float | None
    wrong: int | None = None
    alone: int | None = None


@dataclass(frozen=True)
class Ranking:
    """Some solvers' results on the formulas that all of them ran."""

    formulas: Sequence[FormulaResults]
    left_out: int
    """The formulas that only some of the solvers ran."""
    incidental: bool
    """Whether the solvers come with a commentary, and met on few of the run's formulas."""

    @cached_property
    def scores(self) -> list[Score]:
        """The best first."""

        def place(score: Score) -> tuple[float, int, float]:
            return score.par2 or 0, -len(score.solved), sum(r.seconds for r in score.solved)

        return sorted(map(self._score, self.formulas[0]), key=place)

    @cached_property
    def virtual_best(self) -> Score:
        fastest = [min(own, key=lambda r: r.seconds, default=None) for own in self._finishers]
        return Score("virtual best", [r for r in fastest if r], self._par2(fastest))

    @cached_property
    def timeouts(self) -> list[float] | None:
        """One for each formula, if it is known and every solver had the same."""
        found = [{_timeout(record) for record in results.values()} for results in self.formulas]
        if any(len(limits) > 1 or 0 in limits for limits in found):
            return None
        return [limits.pop() for limits in found]

    @cached_property
    def _finishers(self) -> list[list[Record]]:
        return [list(filter(solved, results.values())) for results in self.formulas]

    def _score(self, solver: str) -> Score:
        own = [results[solver] for results in self.formulas]
        return Score(
            solver,
            list(filter(solved, own)),
            self._par2([record if solved(record) else None for record in own]),
            wrong=sum(record.wrong for record in own),
            alone=sum(len(some) == 1 and some[0].label == solver for some in self._finishers),
        )

    def _par2(self, finishers: Sequence[Record | None]) -> float | None:
        if self.timeouts is None:
            return None
        pairs = zip(finishers, self.timeouts, strict=True)
        return statistics.fmean(record.seconds if record else 2 * limit for record, limit in pairs)


def solved(record: Record) -> bool:
    """Records made from another tool's table may give a time and leave the verdict out."""
    limit = _timeout(record) or math.inf
    if record.verdict:
        return record.solved and record.seconds <= limit
    return not record.faults and 0 < record.seconds < limit


def rankings(records: Sequence[Record], commentary: Commentary) -> list[Ranking]:
    """One for each set of solvers that share a suite or a formula, the widest comparison first."""
    by_formula = list(grouped(records, _formula_identities(records)).values())
    entrants = [frozenset(record.label for record in own) for own in by_formula]
    formulas = list(map(_results, by_formula))
    found = []
    for group in _groups(records, set(entrants)):
        solvers = sorted(group)
        if shared := [
            {s: results[s] for s in solvers} for results in formulas if group <= results.keys()
        ]:
            tried = sum(not group.isdisjoint(labels) for labels in entrants)
            incidental = 2 * len(shared) < len(formulas) and all(
                map(commentary.covers, shared[0].values())
            )
            found.append(Ranking(shared, tried - len(shared), incidental))
    return sorted(found, key=lambda ranking: -len(ranking.formulas) * len(ranking.formulas[0]))


def _groups(records: Sequence[Record], met: set[frozenset[str]]) -> list[frozenset[str]]:
    suites = grouped(records, lambda record: (record.suite, record.manifest))
    listed = {frozenset(record.label for record in own) for own in suites.values()}
    widest = {group for group in met if not any(group < other for other in met)}
    return sorted((group for group in listed | widest if len(group) > 1), key=sorted)


def _formula_identities(records: Sequence[Record]) -> Callable[[Record], Hashable]:
    """A formula goes by its digest. A suite that lists it under two names is taken at its word."""
    digests = {_place(record): record.digest for record in records if record.digest}
    runs = Counter((r.suite, r.manifest, r.label, r.digest) for r in records)
    repeated = {digest for (*_, digest), count in runs.items() if count > 1}

    def identity(record: Record) -> Hashable:
        if digest := record.digest or digests.get(_place(record)):
            return (digest, record.instance) if digest in repeated else digest
        return _place(record)

    return identity


def _place(record: Record) -> tuple[str, str, str]:
    return record.suite, record.manifest, record.instance


def _results(records: Sequence[Record]) -> FormulaResults:
    finished = grouped((record for record in records if record.finished), lambda r: r.label)
    return {solver: prevailing(own) for solver, own in finished.items()}


def _timeout(record: Record) -> float:
    """0 if it is not known."""
    return record.timeout if record.timeout and 0 < record.timeout < math.inf else 0
