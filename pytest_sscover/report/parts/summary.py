"""The parts of a summary, for any format to lay out."""

from collections.abc import Sequence

from ...analysis.assessment import Assessment
from ...analysis.background import Background
from ...analysis.disturbances import disturbances
from ...analysis.ranking import rankings
from ...core.grouping import by_engine
from ...core.record import Record
from ...core.table import Table
from .contest_line import contest_line
from .finding import examples, finding
from .proofs_and_warnings import proofs_and_warnings
from .solver_summary import SolverSummary
from .suite_table import suite_rows


class Summary:
    """All that a report says of an assessment, worked out once."""

    def __init__(
        self,
        assessment: Assessment,
        background: Background,
        *,
        verbose: bool = False,
        failed: bool = False,
        warnings: Sequence[str] = (),
    ) -> None:
        """Only a live run has `warnings`, and knows whether any of pytest's tests `failed`."""
        self.assessment = assessment
        self.records = records = assessment.records
        self.background = background
        self.verbose = verbose
        self.all_sweeps = assessment.sweeps
        self.sweeps = [sweep for sweep in self.all_sweeps if verbose or sweep.notable]
        self.all_rankings = rankings(records, background)
        self.main_rankings = [ranking for ranking in self.all_rankings if not ranking.incidental]
        self.rankings = self.all_rankings if verbose else self.main_rankings
        # The solvers that are not folded into their engine's variants.
        self.apart = {r.label for r in records if verbose or r.red}
        self.apart |= {sweep.solver for sweep in self.sweeps if sweep.red}
        self.solvers = [self.solver(*entry) for entry in by_engine(records, self.apart).items()]
        self.rows = suite_rows(records, self.apart)
        self.finding = finding(
            assessment, self.sweeps, self.main_rankings, background, failed=failed
        )
        self.contest_lines = list(map(contest_line, assessment.contests))
        self.examples = examples(assessment.on_trial, background)
        timed = (ranking for ranking in self.main_rankings if not ranking.counted)
        ranked = [record for ranking in timed for record in ranking.records]
        self.timing_warnings = [*warnings, *disturbances(ranked)]

    def proofs_and_warnings(self, *, every: bool = False) -> list[str]:
        return list(proofs_and_warnings(self.records, verbose=every or self.verbose))

    def solver(self, title: str, records: Sequence[Record]) -> SolverSummary:
        labels = {record.label for record in records}
        own = [sweep for sweep in self.sweeps if sweep.solver in labels]
        return SolverSummary(title, records, own, self.background)

    def claims(self) -> list[Table]:
        return self.background.claims(self.records, verbose=self.verbose)
