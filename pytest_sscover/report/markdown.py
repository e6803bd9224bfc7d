"""The Markdown report, for the summary of a CI job."""

import re
from collections.abc import Iterable, Iterator

from ..analysis.assessment import Assessment
from ..core.grouping import suite_titles
from ..utils.table import Table, cells
from .parts.growth_table import growth_table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.suite_table import suite_table
from .parts.summary import Summary

_CAUSES_SHOWN = 50
# All that could start markup, a link, a mention or an emoji.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#@!]|:(?=\S)|(?<=www)\.")
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def markdown_lines(summary: Summary, *, claims: bool = False) -> Iterator[str]:
    """Yield the text of the report in pieces, newlines included.

    With `claims`, it ends with the tables of the paper's claims.
    """
    yield "## sscover\n\n"
    yield from _finding_lines(summary)
    for ranking in summary.rankings:
        for table in (ranking_table(ranking), *family_tables(ranking)):
            yield from _table_lines(table)
    yield from _paragraphs(summary.warnings)

    yield "### Solvers\n\n"
    for solver in summary.solvers:
        yield f"**{_escaped(solver.heading)}**\n\n"
        yield from (f"- {_escaped(line)}\n" for line in solver.lines())
        yield "\n"
    yield from _paragraphs(summary.proofs_and_warnings())

    tables = [
        suite_table(summary.rows, verbose=summary.verbose),
        *summary.parameter_tables(),
        _new_failures(summary.assessment),
        growth_table(summary.sweeps),
        *summary.gate_tables(),
    ]
    if claims:
        tables += summary.claims()
    for table in tables:
        if table.rows:
            yield from _table_lines(table)


def _finding_lines(summary: Summary) -> Iterator[str]:
    yield "**Finding:** "
    for sentence, lines in (*summary.finding_with_figures(), *summary.examples):
        yield f"{_escaped(sentence)}\n\n"
        if lines:
            # The code block is indented, since a name in it could close a fence.
            yield "".join(f"    {line}\n" for line in lines) + "\n"


def _new_failures(assessment: Assessment) -> Table:
    """Return a table with a row for each cause, which names its smallest case."""
    suite_title = suite_titles(assessment.records)
    causes = [cause for cause in assessment.causes if not cause.smallest.interrupted]
    rows = []
    for case, others in causes[:_CAUSES_SHOWN]:
        reasons = ", ".join(case.why_red)
        rows.append(cells(suite_title(case), case.instance, case.label, reasons, 1 + len(others)))
    hidden = len(causes) - len(rows)
    note = f"And {hidden:,} more causes." if hidden else ""
    header = "Suite", "Formula", "Solver", "Faults", "Cases alike"
    return Table("New failures", header, rows, numeric=range(4, 5), note=note)


def _paragraphs(texts: Iterable[str]) -> Iterator[str]:
    return (f"{_escaped(text)}\n\n" for text in texts)


def _table_lines(table: Table) -> Iterator[str]:
    yield f"### {_escaped(table.title)}\n\n"
    yield _row(table.header)
    columns = range(len(table.header))
    yield _row("--:" if column in table.numeric else "---" for column in columns)
    yield from (_row(row) for row in table.rows)
    yield f"\n{_escaped(table.note)}\n\n" if table.note else "\n"


def _row(texts: Iterable[str]) -> str:
    joined = " | ".join(_escaped(text) for text in texts)
    return f"| {joined} |\n"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _ENTITIES.get(match[0], f"\\{match[0]}"), text)
