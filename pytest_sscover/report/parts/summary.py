"""The content of a report, gathered once for any format to lay out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ...analysis.assessment import Assessment
from ...analysis.background import Background
from ...analysis.breakdown import Breakdown, breakdowns
from ...analysis.disturbances import timing_warnings
from ...analysis.gates import MeasuredGate
from ...analysis.ranking import Ranking, rankings
from ...core.grouping import by_engine
from ...core.record import ProofCheck, Record
from ...utils.table import Table
from ...utils.text import printable
from .finding import examples, finding
from .gate_summary import (
    figures_under_verdicts,
    gate_table,
    gates_in_order,
    remarks_on_twins,
    verdict,
)
from .parameter_table import parameter_table
from .solver_summary import SolverSummary
from .suite_table import suite_rows

_NOT_FENCED = "Warning: the twin was not fenced, as Landlock does not work on this machine."
_WARNINGS_SHOWN = 3
_FAILED_CHECKS: tuple[ProofCheck, ...] = ("rejected", "unchecked")


class Summary:
    """The content of a report on a run: its finding, gates, solvers, suites and rankings.

    `sweeps` and `rankings` hold what a report shows at this verbosity. `all_sweeps` holds every
    sweep, and `hidden_rankings` the other rankings. No twin is ranked, since its gate tells the
    same. A solver's variants are reported together, except for the labels in `apart`.
    """

    def __init__(
        self,
        assessment: Assessment,
        background: Background,
        *,
        verbose: bool = False,
        failed: bool = False,
        unfinished: bool = False,
        warnings: Sequence[str] = (),
        by: Sequence[str] = (),
    ) -> None:
        """Work out the content of the report.

        `warnings` are on the run as a whole. Only pytest knows whether any test `failed`, and only
        a results file whether its run is `unfinished`. `by` names the parameters that get tables.
        """
        records = assessment.records
        self.assessment = assessment
        self.records = records
        self.background = background
        self.verbose = verbose
        self.by = by

        self.all_sweeps = assessment.sweeps
        self.sweeps = [sweep for sweep in self.all_sweeps if verbose or sweep.notable]
        all_rankings = rankings(assessment.on_trial, background)
        main_rankings = [ranking for ranking in all_rankings if self._is_main(ranking)]
        self.rankings = all_rankings if verbose else main_rankings
        self.hidden_rankings = [
            ranking for ranking in all_rankings if not (verbose or self._is_main(ranking))
        ]

        self.apart = {record.label for record in records if verbose or record.red}
        self.apart |= {sweep.solver for sweep in self.sweeps if sweep.red}
        self.solvers = [
            self.solver(title, solver_records)
            for title, solver_records in by_engine(records, self.apart).items()
        ]
        self.rows = suite_rows(records, self.apart)

        self.gates = gates_in_order(assessment.gates)
        reservation = _reservation(is_red=failed or bool(assessment.red), unfinished=unfinished)
        self.finding = [
            *(verdict(gate, reservation) for gate in self.gates),
            *finding(assessment, self.sweeps, main_rankings, background, failed=failed),
            *remarks_on_twins(assessment.gates),
        ]
        self.examples = examples(assessment.on_trial, background)

        timed_records = _compared_by_time(main_rankings, assessment.gates)
        self.warnings = [*warnings, *timing_warnings(timed_records)]
        if any(gate.settings.unfenced for gate in assessment.gates):
            self.warnings.append(_NOT_FENCED)

    def _is_main(self, ranking: Ranking) -> bool:
        """Return whether a ranking is neither a by-product nor a repeat of what a gate tells."""
        solvers = set(ranking.formulas[0])
        gated = [{gate.solver, gate.settings.baseline} for gate in self.assessment.gates]
        return not ranking.incidental and solvers not in gated

    @cached_property
    def rankings_for_a_paper(self) -> list[Ranking]:
        """The rankings for --latex and --figures. These show no gate, so they rank a twin too."""
        with_twins = rankings(self.records, self.background)
        return [ranking for ranking in with_twins if self.verbose or not ranking.incidental]

    def finding_with_figures(self) -> Iterator[tuple[str, Sequence[str]]]:
        """Yield each sentence of the finding, with any lines of figures that go under it."""
        figures = figures_under_verdicts(self.gates, verbose=self.verbose)
        for sentence in self.finding:
            yield sentence, next(figures, [])

    def gate_tables(self) -> list[Table]:
        """Return a table of each gate's formulas, for the gates that have any."""
        return [gate_table(gate) for gate in self.gates if gate.pairs]

    @cached_property
    def breakdowns(self) -> list[Breakdown]:
        """The breakdowns by each parameter that was swept or asked for."""
        every = breakdowns(self.records)
        return [each for each in every if each.is_swept or each.parameter in self.by]

    def parameter_tables(self) -> list[Table]:
        """Return a table for each parameter that was asked for, in each family that has it."""
        return [
            parameter_table(breakdown)
            for name in dict.fromkeys(self.by)
            for breakdown in self.breakdowns
            if breakdown.parameter == name
        ]

    def proofs_and_warnings(self, *, show_all: bool = False) -> list[str]:
        """Return the lines on checked proofs and on warnings. `show_all` hides no warning."""
        return list(_proofs_and_warnings(self.records, verbose=show_all or self.verbose))

    def solver(self, title: str, records: Sequence[Record]) -> SolverSummary:
        """Return the summary of the solvers of `records`, under one title."""
        labels = {record.label for record in records}
        solver_sweeps = [sweep for sweep in self.sweeps if sweep.solver in labels]
        return SolverSummary(title, records, solver_sweeps, self.background, self.verbose)

    def claims(self) -> list[Table]:
        """Return the tables that check the paper's claims against the records."""
        return self.background.claims(self.records, verbose=self.verbose)


def _compared_by_time(shown: Sequence[Ranking], gates: Sequence[MeasuredGate]) -> list[Record]:
    """Return the records on whose times a ranking or a gate's verdict rests, each once."""
    records = [record for ranking in shown if not ranking.counted for record in ranking.records]
    for gate in gates:
        units = {measurement.unit for measurement in (gate.cost, *gate.exceeded)}
        if "time" in units:
            records += [record for pair in gate.pairs for record in pair.records]
    return list({record.key: record for record in records}.values())


def _reservation(*, is_red: bool, unfinished: bool) -> str | None:
    """Return why a gate that passed must not be taken for a run that passed, if it must not."""
    if unfinished:
        return "this is not the whole run"
    return "the run is red for another reason" if is_red else None


def _proofs_and_warnings(records: Sequence[Record], *, verbose: bool) -> Iterator[str]:
    """Yield lines that count the checked proofs, and then the records' distinct warnings.

    Without `verbose`, a long list of warnings is cut short.
    """
    # The reference's proof of a formula counts once, however many solvers ran on the formula.
    reference_proofs = {(record.digest, record.proof) for record in records if record.proof}
    reference_checks = [check for _, check in reference_proofs]
    if reference_checks:
        yield _proofs_line("unsat verdicts of the reference", reference_checks)
    solver_checks = [record.own_proof for record in records if record.own_proof]
    if solver_checks:
        yield _proofs_line("of the solvers' own", solver_checks)

    warnings = sorted({record.warning for record in records if record.warning})
    # Hiding a single warning would save no line.
    show_all = verbose or len(warnings) <= _WARNINGS_SHOWN + 1
    shown = warnings if show_all else warnings[:_WARNINGS_SHOWN]
    yield from (f"Warning: {printable(warning)}" for warning in shown)
    hidden = len(warnings) - len(shown)
    if hidden:
        yield f"And {hidden:,} more warnings, which -v shows."


def _proofs_line(subject: str, checks: Iterable[ProofCheck]) -> str:
    counts = Counter(checks)
    phrases = [f"{counts['checked']:,} of {counts.total():,} {subject} checked"]
    phrases += [f"{counts[check]:,} {check}" for check in _FAILED_CHECKS if counts[check]]
    return f"Proofs: {', '.join(phrases)}"
