"""Pairing a solver's runs with its baseline's, formula by formula and suite by suite."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Self

from ..core.faults import ALLOWABLE
from ..core.grouping import grouped
from ..core.record import Record
from .measurements import Costs
from .runs import Runs, by_formula, runs_by_solver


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


class Search(NamedTuple):
    """The numbers of formulas on which two solvers' conflicts are the same, differ, or are unknown.

    A count is exact only for the search that happened. After a change, each count is a draw.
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


def pairs_within_suites(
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
