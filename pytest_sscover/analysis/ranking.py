"""Ranking solvers on the formulas that all of them ran.

The measure is PAR-2: the mean time, with twice the timeout for an unsolved formula. Where all the
solvers' instructions are counted, the instructions decide instead, with a like penalty.
"""

import statistics
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import NamedTuple, Self

from ..core.faults import Fault
from ..core.grouping import grouped
from ..core.record import Record
from .background import Background
from .runs import PENALTY_FACTOR, FormulaResults, Runs, by_formula, runs_by_solver, time_spread
from .significance import FEWEST_FORMULAS, Ratio, count_ratio, paired_ratio


class Score(NamedTuple):
    """One solver's row in a ranking."""

    solver: str
    solved: Sequence[Runs]
    """The solver's runs on each formula that it solved."""
    penalised: Sequence[float] | None
    """The solver's seconds on each formula, with twice the timeout for an unsolved formula.

    None if the ranked solvers have no timeout in common.
    """
    wrong: int | None = None
    """The number of formulas that the solver answered wrongly."""
    alone: int | None = None
    """The number of formulas that this solver solved, and no other solver did."""
    spread: float | None = None
    """The typical gap between the times of repeated runs, as a fraction. None with no repeats."""
    instructions: Sequence[float] | None = None
    """The solver's machine instructions on each formula that has them counted.

    An unsolved formula costs twice the largest count of any solver. None if the solvers are ranked
    by time.
    """
    count_spread: float = 0
    """The largest fraction by which the solver's count differed in two runs of a case."""
    setbacks: Sequence[Fault] = ()
    """The fault on each formula that the solver left unsolved for a reason other than time."""

    @property
    def par2(self) -> float | None:
        """The mean seconds with twice the timeout for an unsolved formula, if that is known."""
        return statistics.fmean(self.penalised) if self.penalised else None

    def against(self, other: Self) -> Ratio | None:
        """Return this solver's cost over the other solver's: in instructions, or else in PAR-2.

        The result is None if the solvers have neither measure.
        """
        if self.instructions and other.instructions:
            spread = self.count_spread + other.count_spread
            return count_ratio(other.instructions, self.instructions, spread, exact=False)
        if self.penalised and other.penalised:
            return paired_ratio(other.penalised, self.penalised)
        return None


@dataclass(frozen=True)
class Ranking:
    """The results of two or more solvers on the formulas that all of them ran."""

    formulas: Sequence[FormulaResults]
    left_out: int
    """The number of formulas that only some of the solvers ran."""
    incidental: bool
    """Whether the ranking is a by-product of the run, which a summary need not show.

    That is so if its solvers share under half of the formulas, and the `Background` knows them all,
    as it knows the engines.
    """

    @cached_property
    def records(self) -> list[Record]:
        """The records of every solver on every formula of the ranking."""
        return [record for results in self.formulas for record in _records_of(results)]

    @cached_property
    def scores(self) -> list[Score]:
        """Each solver's score, the best first."""
        solvers = self.formulas[0].keys()
        scores = [self._score(solver) for solver in solvers]
        return sorted(scores, key=_best_first)

    @cached_property
    def counted(self) -> list[FormulaResults]:
        """The results on the solved formulas that have a count of instructions for every success.

        If there are any such formulas, the solvers are ranked by these counts, and not by time.
        """
        if any(record.counted != "instructions" for record in self.records):
            return []
        return [
            results
            for results, successes in zip(self.formulas, self._successes, strict=True)
            if successes and all(runs.count for runs in successes)
        ]

    @property
    def can_tell_apart(self) -> bool:
        """Whether there are enough formulas to show a solver ahead. With counts, one will do."""
        return bool(self.counted) or len(self.formulas) >= FEWEST_FORMULAS

    @cached_property
    def rivals_of_first(self) -> list[Score]:
        """The scores of the other solvers that are not significantly slower than the winner."""
        first, *others = self.scores
        return [score for score in others if not _is_clearly_behind(score, first)]

    @cached_property
    def virtual_best(self) -> Score:
        """The score of an imagined solver that has the best result on each formula."""
        fastest = [
            min(successes, key=lambda runs: runs.time) for successes in self._successes if successes
        ]
        times = [score.penalised for score in self.scores if score.penalised]
        counts = [score.instructions for score in self.scores if score.instructions]
        return Score(
            "virtual best", fastest, _least_costs(times), instructions=_least_costs(counts)
        )

    @cached_property
    def timeouts(self) -> list[float] | None:
        """Each formula's timeout in seconds.

        None if a timeout is unknown, or the solvers had different timeouts or clocks.
        """
        for results in self.formulas:
            limits = {(record.timeout, record.clock) for record in _records_of(results)}
            if len(limits) > 1 or not all(runs.timeout for runs in results.values()):
                return None
        return [_any_runs(results).timeout for results in self.formulas]

    @cached_property
    def time_name(self) -> str:
        """The unit of the ranking's times, for a label: "CPU seconds" or "seconds"."""
        by_cpu = all(record.clock == "cpu" for record in self.records)
        return "CPU seconds" if by_cpu else "seconds"

    @cached_property
    def by_family(self) -> dict[str, Self]:
        """A separate ranking for each family and each folder of files."""
        families = grouped(self.formulas, _family_name)
        return {name: replace(self, formulas=families[name]) for name in sorted(families)}

    @cached_property
    def _successes(self) -> list[list[Runs]]:
        """For each formula, the runs of the solvers that solved the formula."""
        return [[runs for runs in results.values() if runs.solved] for results in self.formulas]

    @cached_property
    def _largest_count(self) -> float:
        return max(runs.count or 0 for results in self.counted for runs in results.values())

    def _score(self, solver: str) -> Score:
        solver_runs = [results[solver] for results in self.formulas]
        penalised = None
        if self.timeouts:
            penalised = [
                runs.penalised(timeout)
                for runs, timeout in zip(solver_runs, self.timeouts, strict=True)
            ]
        instructions = [self._penalised_count(results[solver]) for results in self.counted]
        lone_successes = [successes[0] for successes in self._successes if len(successes) == 1]
        return Score(
            solver=solver,
            solved=[runs for runs in solver_runs if runs.solved],
            penalised=penalised,
            wrong=sum(runs.wrong for runs in solver_runs),
            alone=sum(runs.first.label == solver for runs in lone_successes),
            spread=time_spread(solver_runs),
            instructions=instructions or None,
            count_spread=max(
                record.count_spread for runs in solver_runs for record in runs.records
            ),
            setbacks=[runs.setback for runs in solver_runs if runs.setback],
        )

    def _penalised_count(self, runs: Runs) -> float:
        """Return a solver's instructions on a formula, or a penalty if it did not solve it.

        The penalty is twice the largest count of any solver in the ranking.
        """
        if runs.solved and runs.count:
            return runs.count
        return PENALTY_FACTOR * self._largest_count


def rankings(records: Sequence[Record], background: Background) -> list[Ranking]:
    """Return a ranking for each set of solvers that share a suite or a formula.

    The ranking with the most results, in formulas times solvers, comes first. Any other is left out
    if it is too small to show anything.
    """
    formulas = by_formula(records)
    solver_sets = [_labels(formula_records) for formula_records in formulas]
    groups = _solver_groups(records, set(solver_sets))
    if not groups:
        return []

    all_results = [runs_by_solver(formula_records) for formula_records in formulas]
    group_rankings = []
    for group in groups:
        shared = _shared_results(all_results, group)
        if not shared:
            continue
        tried = sum(not group.isdisjoint(labels) for labels in solver_sets)
        on_trial = [runs.first for runs in shared[0].values() if not runs.first.is_of_twin]
        is_covered = all(map(background.covers, on_trial))
        incidental = is_covered and 2 * len(shared) < len(formulas)
        group_rankings.append(Ranking(shared, tried - len(shared), incidental))
    by_size = sorted(group_rankings, key=_result_count, reverse=True)
    return by_size[:1] + [ranking for ranking in by_size[1:] if ranking.can_tell_apart]


def _solver_groups(
    records: Sequence[Record], solver_sets: Set[frozenset[str]]
) -> list[frozenset[str]]:
    """Return the sets of solvers to rank against each other.

    These are the solvers of each suite, and each set that ran one formula and lies within no other
    such set. `solver_sets` holds the set of solvers that ran each formula.
    """
    suites = grouped(records, lambda record: (record.suite, record.manifest))
    of_suites = {_labels(suite_records) for suite_records in suites.values()}
    largest = {group for group in solver_sets if not any(group < other for other in solver_sets)}
    groups = [group for group in of_suites | largest if len(group) > 1]
    return sorted(groups, key=sorted)


def _shared_results(all_results: Sequence[FormulaResults], group: Set[str]) -> list[FormulaResults]:
    """Return the results of a group of solvers, on the formulas that all of them finished."""
    solvers = sorted(group)
    return [
        {solver: results[solver] for solver in solvers}
        for results in all_results
        if group <= results.keys()
    ]


def _labels(records: Sequence[Record]) -> frozenset[str]:
    return frozenset(record.label for record in records)


def _result_count(ranking: Ranking) -> int:
    return len(ranking.formulas) * len(ranking.formulas[0])


def _best_first(score: Score) -> tuple[float, int, float]:
    """Return a key that sorts scores by cost, then by formulas solved, then by time."""
    cost = sum(score.instructions) if score.instructions else (score.par2 or 0)
    return cost, -len(score.solved), sum(runs.time for runs in score.solved)


def _is_clearly_behind(score: Score, leader: Score) -> bool:
    ratio = score.against(leader)
    return ratio is not None and ratio.verdict == "slower"


def _least_costs(costs_by_solver: Sequence[Sequence[float]]) -> list[float] | None:
    """Return the least cost of any solver on each formula, or None if there are no costs."""
    return [min(costs) for costs in zip(*costs_by_solver, strict=True)] or None


def _records_of(results: FormulaResults) -> list[Record]:
    return [record for runs in results.values() for record in runs.records]


def _any_runs(results: FormulaResults) -> Runs:
    return next(iter(results.values()))


def _family_name(results: FormulaResults) -> str:
    """Return the name of a formula's group in a ranking: its family, or its file's folder.

    A file that is in no subfolder goes by the name of its suite.
    """
    record = _any_runs(results).first
    if record.family:
        return record.family
    folder = str(PurePosixPath(record.instance).parent)
    return record.suite if folder == "." else folder
