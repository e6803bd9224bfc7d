"""The HTML report: one file that needs no network."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.grouping import by_solver, grouped, statistic_names, suite_titles
from ..utils.errors import require_extra
from ..utils.text import format_ratio, plural, printable
from .parts.growth_table import growth_table
from .parts.parameter_table import parameter_table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.solver_summary import SolverSummary
from .parts.suite_table import least_c, power_text, suite_table
from .parts.summary import Summary
from .plots.scatter import scatter

# The table of cases starts with this many rows, and has a button for more.
_ROWS_AT_FIRST = 100


class Card(NamedTuple):
    """The box for one solver and its variants."""

    shown: Sequence[SolverSummary]
    """The summaries always in view: of the solver, and of each variant of it with a new failure."""
    folded: Sequence[SolverSummary]
    """The summaries of the variants that are hidden until the reader opens them."""
    together: SolverSummary
    """A single summary of all the folded variants."""


def require_libraries() -> None:
    """Raise `UserError` unless the libraries that the HTML report needs are installed."""
    require_extra("report", "the HTML report", "jinja2", "matplotlib")


def html_page(summary: Summary) -> str:
    """Return the report as one page, with its plots, styles and scripts inline."""
    require_libraries()
    import jinja2

    from .figures import inline_svg
    from .plots.parameter_plot import parameter_plot
    from .plots.run_plots import cactus, plots

    records = summary.records
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        printable=printable,
        plural=plural,
        ratio=format_ratio,
        least_c=least_c,
        ranking_table=ranking_table,
        family_tables=family_tables,
        cactus=cactus,
        inline_svg=inline_svg,
        scatter=scatter,
        parameter_plot=parameter_plot,
        parameter_table=parameter_table,
    )
    return environment.get_template("report.html").render(
        summary=summary,
        claims=summary.claims(),
        tone=_tone(summary),
        suite_title=suite_titles(records),
        cards=_cards(summary),
        suites=suite_table(summary.rows, verbose=summary.verbose),
        growth=growth_table(summary.all_sweeps),
        remarks=summary.proofs_and_warnings(show_all=True),
        has_counts=any(solver.counted for solver in summary.solvers),
        statistics=statistic_names(records),
        has_instructions=any(record.counted != "reported" for record in records),
        has_faults=any(record.faults or record.red for record in records),
        power=power_text(records),
        plots=list(plots(summary)),
        rows_at_first=_ROWS_AT_FIRST,
    )


def _tone(summary: Summary) -> str:
    """Return the CSS class that colours the finding: "good", "mixed" or "bad".

    "good" is for a run with no reservation.
    """
    if summary.assessment.red or any(record.wrong for record in summary.assessment.on_trial):
        return "bad"
    cases_are_clean = all(
        record.right and not record.faults and not summary.background.caveat(record)
        for record in summary.records
    )
    sweeps_are_clean = not any(sweep.broken or sweep.doubt for sweep in summary.sweeps)
    return "good" if summary.records and cases_are_clean and sweeps_are_clean else "mixed"


def _cards(summary: Summary) -> Iterator[Card]:
    records_by_name = grouped(summary.records, lambda record: record.solver)
    for name, records in sorted(records_by_name.items()):
        variants = [
            summary.solver(label, variant_records)
            for label, variant_records in by_solver(records).items()
        ]
        shown_labels = (summary.apart | {name}) if len(variants) > 1 else {records[0].label}
        folded_records = [record for record in records if record.label not in shown_labels]
        yield Card(
            shown=[variant for variant in variants if variant.title in shown_labels],
            folded=[variant for variant in variants if variant.title not in shown_labels],
            together=summary.solver(name, folded_records),
        )
