"""The parts of a summary, for any format to lay out."""

from collections.abc import Sequence

from ..core.grouping import by_engine
from ..core.record import Record
from ..core.table import Table
from ..paper.claims import claim_tables, folded_claim_tables
from .conclusion import examples, finding
from .evidence import cross_checked, is_news
from .ranking import rankings
from .remarks import remarks
from .solver_summary import SolverSummary
from .suites import suite_rows
from .sweeps import sweeps


class Summary:
    def __init__(
        self,
        records: Sequence[Record],
        *,
        verbose: bool = False,
        growth: Sequence[Record] = (),
        failed: bool = False,
    ) -> None:
        """Only a live run knows its `growth` items, and whether any item `failed`."""
        self.records = records = cross_checked(records)
        self.verbose = verbose
        self.all_sweeps = sweeps(records, growth)
        self.sweeps = [sweep for sweep in self.all_sweeps if verbose or sweep.limit]
        self.all_rankings = rankings(records)
        self.main_rankings = [ranking for ranking in self.all_rankings if not ranking.incidental]
        self.rankings = self.all_rankings if verbose else self.main_rankings
        # The solvers that are not folded into their engine's variants.
        self.apart = {r.label for r in records if verbose or is_news(r)}
        self.apart |= {sweep.solver for sweep in self.sweeps if sweep.red}
        self.solvers = [self.standing(*entry) for entry in by_engine(records, self.apart).items()]
        self.rows = suite_rows(records, self.apart)
        self.finding = finding(records, self.sweeps, self.main_rankings, failed=failed)
        self.examples = examples(records)
        # Among solvers that count nothing, a line about each one's bound would be noise.
        self.bounded = len(self.solvers) == 1 or any(s.counted for s in self.solvers)

    def remarks(self, *, every: bool = False) -> list[str]:
        unbounded = [] if self.bounded else ["Bound: not checked, no solver gave a count"]
        return [*unbounded, *remarks(self.records, verbose=every or self.verbose)]

    def standing(self, title: str, records: Sequence[Record]) -> SolverSummary:
        labels = {record.label for record in records}
        return SolverSummary(
            title, records, [sweep for sweep in self.sweeps if sweep.solver in labels]
        )

    def claims(self) -> list[Table]:
        tables = (claim_tables if self.verbose else folded_claim_tables)(self.records)
        return [table for table in tables if table.rows]
