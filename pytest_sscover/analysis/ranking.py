"""Solvers side by side, on the formulas that all of them ran."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import NamedTuple, Self

from ..core.grouping import grouped
from ..core.record import Fault, Record
from .background import Background
from .runs import FormulaResults, Runs, by_formula, runs_by_solver, spread
from .significance import Ratio, count_ratio, paired_ratio


class Score(NamedTuple):
    """One solver's row in a ranking."""

    solver: str
    solved: Sequence[Runs]
    penalised: Sequence[float] | None
    """Its time on each formula, with the penalty where it failed. None with no common timeout."""
    wrong: int | None = None
    alone: int | None = None
    spread: float | None = None
    instructions: Sequence[float] | None = None
    """Its count on each counted formula, with the penalty where it failed, if those decide."""
    count_spread: float = 0
    setbacks: Sequence[Fault] = ()
    """The fault on each formula that it lost for another reason than time."""

    @property
    def par2(self) -> float | None:
        return statistics.fmean(self.penalised) if self.penalised else None

    def against(self, other: Self) -> Ratio | None:
        """Its instructions over the other's, or else its PAR-2."""
        if self.instructions and other.instructions:
            spread = self.count_spread + other.count_spread
            return count_ratio(other.instructions, self.instructions, spread, exact=False)
        both = other.penalised, self.penalised
        return paired_ratio(both[0], both[1]) if both[0] and both[1] else None


@dataclass(frozen=True)
class Ranking:
    """Some solvers' results on the formulas that all of them ran."""

    formulas: Sequence[FormulaResults]
    left_out: int
    """The formulas that only some of the solvers ran."""
    incidental: bool
    """Whether the background covers the solvers, and they met on few of the run's formulas."""

    @cached_property
    def records(self) -> list[Record]:
        return [r for results in self.formulas for runs in results.values() for r in runs.records]

    @cached_property
    def scores(self) -> list[Score]:
        """The best first."""

        def place(score: Score) -> tuple[float, int, float]:
            cost = sum(score.instructions) if score.instructions else score.par2 or 0
            return cost, -len(score.solved), sum(runs.time for runs in score.solved)

        return sorted(map(self._score, self.formulas[0]), key=place)

    @cached_property
    def counted(self) -> list[FormulaResults]:
        """The formulas on which all who solved them have their instructions counted.

        If there are any, they decide the ranking.
        """
        if any(record.counted != "instructions" for record in self.records):
            return []
        return [
            results
            for results, finishers in zip(self.formulas, self._finishers, strict=True)
            if finishers and all(runs.count for runs in finishers)
        ]

    @cached_property
    def rivals_of_first(self) -> list[Score]:
        """The other solvers that the test does not show to be behind the first."""
        first, *others = self.scores
        return [
            s for s in others if not ((ratio := s.against(first)) and ratio.verdict == "slower")
        ]

    @cached_property
    def virtual_best(self) -> Score:
        fastest = [min(own, key=lambda runs: runs.time) for own in self._finishers if own]
        times = [score.penalised for score in self.scores if score.penalised]
        counts = [score.instructions for score in self.scores if score.instructions]
        return Score(
            "virtual best",
            fastest,
            list(map(min, *times)) if times else None,
            instructions=list(map(min, *counts)) if counts else None,
        )

    @cached_property
    def timeouts(self) -> list[float] | None:
        """One for each formula, if it is known, and all solvers had the same by the same clock."""
        for results in self.formulas:
            limits = {(r.timeout, r.clock) for runs in results.values() for r in runs.records}
            if len(limits) > 1 or not all(runs.timeout for runs in results.values()):
                return None
        return [_any_of(results).timeout for results in self.formulas]

    @cached_property
    def time_name(self) -> str:
        by_cpu = all(record.clock == "cpu" for record in self.records)
        return "CPU seconds" if by_cpu else "seconds"

    @cached_property
    def by_family(self) -> dict[str, Self]:
        """The ranking on each generated family, and on each folder of files."""
        families = grouped(self.formulas, lambda results: _family(_any_of(results).first))
        return {name: replace(self, formulas=own) for name, own in sorted(families.items())}

    @cached_property
    def _finishers(self) -> list[list[Runs]]:
        return [[runs for runs in results.values() if runs.solved] for results in self.formulas]

    def _score(self, solver: str) -> Score:
        own = [results[solver] for results in self.formulas]
        return Score(
            solver,
            [runs for runs in own if runs.solved],
            list(map(Runs.penalised, own, self.timeouts)) if self.timeouts else None,
            wrong=sum(runs.wrong for runs in own),
            alone=sum(len(some) == 1 and some[0].first.label == solver for some in self._finishers),
            spread=spread(own),
            instructions=[self._instructions(results[solver]) for results in self.counted] or None,
            count_spread=max(record.count_spread for runs in own for record in runs.records),
            setbacks=[runs.setback for runs in own if runs.setback],
        )

    def _instructions(self, runs: Runs) -> float:
        """An unsolved formula costs twice the largest count, as it does twice the timeout."""
        return runs.count if runs.solved and runs.count else 2 * self._largest_count

    @cached_property
    def _largest_count(self) -> float:
        return max(runs.count or 0 for results in self.counted for runs in results.values())


def rankings(records: Sequence[Record], background: Background) -> list[Ranking]:
    """One for each set of solvers that share a suite or a formula, the widest comparison first."""
    of_formulas = by_formula(records)
    entrants = [frozenset(record.label for record in own) for own in of_formulas]
    if not (groups := _solver_groups(records, set(entrants))):
        return []
    formulas, found = list(map(runs_by_solver, of_formulas)), []
    for group in groups:
        solvers = sorted(group)
        if shared := [{s: own[s] for s in solvers} for own in formulas if group <= own.keys()]:
            tried = sum(not group.isdisjoint(labels) for labels in entrants)
            covered = all(background.covers(runs.first) for runs in shared[0].values())
            incidental = covered and 2 * len(shared) < len(formulas)
            found.append(Ranking(shared, tried - len(shared), incidental))
    return sorted(found, key=lambda ranking: -len(ranking.formulas) * len(ranking.formulas[0]))


def _solver_groups(records: Sequence[Record], met: set[frozenset[str]]) -> list[frozenset[str]]:
    suites = grouped(records, lambda record: (record.suite, record.manifest))
    listed = {frozenset(record.label for record in own) for own in suites.values()}
    widest = {group for group in met if not any(group < other for other in met)}
    return sorted((group for group in listed | widest if len(group) > 1), key=sorted)


def _any_of(results: FormulaResults) -> Runs:
    return next(iter(results.values()))


def _family(record: Record) -> str:
    """A file that lies beside its manifest goes by the suite's name."""
    folder = str(PurePosixPath(record.instance).parent)
    return record.family or (record.suite if folder == "." else folder)
