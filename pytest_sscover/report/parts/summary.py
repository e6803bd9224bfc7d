"""The content of a report, gathered once for any format to lay out."""

from collections.abc import Sequence

from ...analysis.assessment import Assessment
from ...analysis.background import Background
from ...analysis.disturbances import timing_warnings
from ...analysis.ranking import rankings
from ...core.grouping import by_engine
from ...core.record import Record
from ...core.table import Table
from .finding import examples, finding
from .gate_summary import change_lines, contest_line
from .proofs_and_warnings import proofs_and_warnings
from .solver_summary import SolverSummary
from .suite_table import suite_rows

_NOT_FENCED = "Warning: the twin was not fenced, as Landlock does not work on this machine."


class Summary:
    """The content of a report on a run: its conclusion, solvers, suites and rankings.

    `sweeps` (how costs grow with formula size) and `rankings` hold what a report shows at this
    verbosity. `all_sweeps` and `all_rankings` hold everything. A solver's variants with other
    options are reported together, except for the labels in `apart`.
    """

    def __init__(
        self,
        assessment: Assessment,
        background: Background,
        *,
        verbose: bool = False,
        failed: bool = False,
        warnings: Sequence[str] = (),
    ) -> None:
        """Work out the content of the report.

        `warnings` are on the run as a whole. Only pytest knows whether any test `failed`.
        """
        records = assessment.records
        self.assessment = assessment
        self.records = records
        self.background = background
        self.verbose = verbose

        self.all_sweeps = assessment.sweeps
        self.sweeps = [sweep for sweep in self.all_sweeps if verbose or sweep.notable]
        self.all_rankings = rankings(records, background)
        main_rankings = [ranking for ranking in self.all_rankings if not ranking.incidental]
        self.rankings = self.all_rankings if verbose else main_rankings

        self.apart = {record.label for record in records if verbose or record.red}
        self.apart |= {sweep.solver for sweep in self.sweeps if sweep.red}
        self.solvers = [
            self.solver(title, solver_records)
            for title, solver_records in by_engine(records, self.apart).items()
        ]
        self.rows = suite_rows(records, self.apart)

        self.finding = finding(assessment, self.sweeps, main_rankings, background, failed=failed)
        self.contest_lines = [
            line
            for contest in assessment.contests
            for line in (contest_line(contest), *change_lines(contest, verbose=verbose))
        ]
        self.examples = examples(assessment.on_trial, background)

        rankings_by_time = [ranking for ranking in main_rankings if not ranking.counted]
        timed_records = [record for ranking in rankings_by_time for record in ranking.records]
        self.warnings = [*warnings, *timing_warnings(timed_records)]
        if any(contest.gate.unfenced for contest in assessment.contests):
            self.warnings.append(_NOT_FENCED)

    def proofs_and_warnings(self, *, show_all: bool = False) -> list[str]:
        """Return the lines on checked proofs and on warnings. `show_all` hides no warning."""
        return list(proofs_and_warnings(self.records, verbose=show_all or self.verbose))

    def solver(self, title: str, records: Sequence[Record]) -> SolverSummary:
        """Return the part of a report that describes the solvers of `records`, under one title."""
        labels = {record.label for record in records}
        solver_sweeps = [sweep for sweep in self.sweeps if sweep.solver in labels]
        return SolverSummary(title, records, solver_sweeps, self.background)

    def claims(self) -> list[Table]:
        """Return tables that check the published claims about the solvers against the records."""
        return self.background.claims(self.records, verbose=self.verbose)
