"""The HTML report: one file that needs no network."""

from collections.abc import Sequence
from pathlib import Path

from ..core.errors import require_extra
from ..core.grouping import in_order, suite_titles
from ..core.record import Record
from ..core.text import printable, ratio
from ..paper.claims import claim_tables
from .growth import growth_table
from .summary import findings, remarks, suite_table

_ROWS_AT_FIRST = 100


def require_libraries() -> None:
    require_extra("report", "the HTML report", "jinja2", "matplotlib")


def html_page(records: Sequence[Record]) -> str:
    require_libraries()
    import jinja2

    from .plots import plots

    records = in_order(records)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"printable": printable, "ratio": ratio}
    return environment.get_template("report.html").render(
        records=records,
        title_of=suite_titles(records),
        findings=findings(records),
        remarks=remarks(records),
        claims=[table for table in claim_tables(records) if table.rows],
        suites=suite_table(records),
        growth=growth_table(records),
        plots=list(plots(records)),
        rows_at_first=_ROWS_AT_FIRST,
    )
