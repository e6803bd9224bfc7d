"""The HTML report: one file that needs no network."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.errors import require_extra
from ..core.grouping import by_solver, grouped, statistic_names, suite_titles
from ..core.text import plural, printable, ratio
from .parts.growth_table import growth_table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.scatter import scatter
from .parts.solver_summary import SolverSummary
from .parts.suite_table import least_c, power, suite_table
from .parts.summary import Summary

_ROWS_AT_FIRST = 100


class Card(NamedTuple):
    """The box on the page for one solver and its variants."""

    shown: Sequence[SolverSummary]
    """The solver itself, and each variant that has a new failure."""
    folded: Sequence[SolverSummary]
    together: SolverSummary
    """The folded variants as one."""


def require_libraries() -> None:
    require_extra("report", "the HTML report", "jinja2", "matplotlib")


def html_page(summary: Summary) -> str:
    require_libraries()
    import jinja2

    from .figures import inline_svg
    from .parts.plots import cactus, plots

    records = summary.records
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for tool in (
        printable,
        plural,
        ratio,
        least_c,
        ranking_table,
        family_tables,
        cactus,
        inline_svg,
        scatter,
    ):
        environment.filters[tool.__name__] = tool
    return environment.get_template("report.html").render(
        summary=summary,
        claims=summary.claims(),
        tone=_tone(summary),
        title_of=suite_titles(records),
        cards=_cards(summary),
        suites=suite_table(summary.rows),
        growth=growth_table(summary.all_sweeps),
        remarks=summary.proofs_and_warnings(every=True),
        counted=any(solver.counted for solver in summary.solvers),
        statistics=statistic_names(records),
        by_us=any(record.counted != "reported" for record in records),
        faulty=any(record.faults or record.red for record in records),
        power=power(records),
        plots=list(plots(summary)),
        rows_at_first=_ROWS_AT_FIRST,
    )


def _tone(summary: Summary) -> str:
    """Green is for a run with no reservation at all."""
    records, sweeps = summary.records, summary.sweeps
    if summary.assessment.red or any(record.wrong for record in summary.assessment.on_trial):
        return "bad"
    caveat = summary.background.caveat
    clean = records and all(r.right and not r.faults and not caveat(r) for r in records)
    return "good" if clean and not any(sweep.broken or sweep.doubt for sweep in sweeps) else "mixed"


def _cards(summary: Summary) -> Iterator[Card]:
    for name, own in sorted(grouped(summary.records, lambda record: record.solver).items()):
        solvers = [summary.solver(*entry) for entry in by_solver(own).items()]
        stay = summary.apart | {name} if len(solvers) > 1 else {own[0].label}
        yield Card(
            [solver for solver in solvers if solver.title in stay],
            [solver for solver in solvers if solver.title not in stay],
            summary.solver(name, [record for record in own if record.label not in stay]),
        )
