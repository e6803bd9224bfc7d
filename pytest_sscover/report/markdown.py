"""Markdown, for a CI job summary."""

import re
from collections.abc import Iterable, Iterator

from ..analysis.assessment import Assessment
from ..core.grouping import suite_titles
from ..core.table import Table, cells
from .parts.growth_table import growth_table
from .parts.ranking_tables import family_tables, ranking_table
from .parts.suite_table import suite_table
from .parts.summary import Summary

_FAILURES_SHOWN = 50
# All that could start markup, a link, a mention or an emoji.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#@!]|:(?=\S)|(?<=www)\.")
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def markdown_lines(summary: Summary, *, claims: bool = False) -> Iterator[str]:
    yield "## sscover\n\n"
    headline, *sentences = summary.finding
    yield f"**Finding:** {_escaped(headline)}\n\n"
    yield from (f"{_escaped(sentence)}\n\n" for sentence in sentences)
    yield from (f"{_escaped(line)}\n\n" for line in summary.contest_lines)
    for caption, commands in summary.examples:
        yield f"{_escaped(caption)}\n\n"
        if commands:  # indented, since a name could close a fence
            yield "".join(f"    {command}\n" for command in commands) + "\n"
    for ranking in summary.rankings:
        for table in (ranking_table(ranking), *family_tables(ranking)):
            yield from _table_lines(table)
    yield from (f"{_escaped(warning)}\n\n" for warning in summary.timing_warnings)
    yield "### Solvers\n\n"
    for solver in summary.solvers:
        yield f"**{_escaped(solver.heading)}**\n\n"
        yield from (f"- {_escaped(line)}\n" for line in solver.lines())
        yield "\n"
    yield from (f"{_escaped(line)}\n\n" for line in summary.proofs_and_warnings())
    tables = (
        suite_table(summary.rows),
        _new_failures(summary.assessment),
        growth_table(summary.sweeps),
    )
    for table in (*tables, *(summary.claims() if claims else ())):
        if table.rows:
            yield from _table_lines(table)


def _new_failures(assessment: Assessment) -> Table:
    """A row for each cause, with its smallest case."""
    title = suite_titles(assessment.records)
    new = [cause for cause in assessment.causes if not cause.smallest.interrupted]
    rows = [
        cells(title(r), r.instance, r.label, ", ".join(r.why_red), 1 + len(others))
        for r, others in new[:_FAILURES_SHOWN]
    ]
    note = f"And {len(new) - len(rows):,} more causes." if len(new) > len(rows) else ""
    header = "Suite", "Instance", "Solver", "Faults", "Cases alike"
    return Table("New failures", header, rows, range(4, 5), note)


def _table_lines(table: Table) -> Iterator[str]:
    yield f"### {_escaped(table.title)}\n\n"
    yield _row(table.header)
    yield _row("--:" if i in table.numeric else "---" for i in range(len(table.header)))
    yield from map(_row, table.rows)
    yield f"\n{_escaped(table.note)}\n\n" if table.note else "\n"


def _row(texts: Iterable[str]) -> str:
    return f"| {' | '.join(map(_escaped, texts))} |\n"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _ENTITIES.get(match[0], f"\\{match[0]}"), text)
