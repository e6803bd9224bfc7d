"""Markdown, for a CI job summary."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ..core.grouping import in_order, suite_titles
from ..core.record import Record
from ..core.table import Table, cells
from ..paper.claims import claim_tables
from .growth import growth_table
from .summary import findings, remarks, suite_table

_FAILURES_SHOWN = 50
# All that could start markup, a link, a mention or an emoji.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#@!]|:(?=\S)|(?<=www)\.")
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def markdown_lines(records: Sequence[Record], *, claims: bool = False) -> Iterator[str]:
    records = in_order(records)
    yield "## sscover\n\n"
    for label, lines in findings(records).items():
        yield f"**{_escaped(label)}**\n\n"
        yield from (f"- {_escaped(line)}\n" for line in lines)
        yield "\n"
    yield from (f"{_escaped(line)}\n\n" for line in remarks(records))
    tables = [suite_table(records), _new_failures(records), growth_table(records)]
    for table in tables + (claim_tables(records) if claims else []):
        if table.rows:
            yield from _table_lines(table)


def _new_failures(records: Sequence[Record]) -> Table:
    title = suite_titles(records)
    new = [record for record in records if record.failures and not record.known]
    rows = [
        cells(title(r), r.instance, r.label, ", ".join(r.faults)) for r in new[:_FAILURES_SHOWN]
    ]
    note = f"And {len(new) - len(rows):,} more." if len(new) > len(rows) else ""
    return Table("New failures", ("Suite", "Instance", "Solver", "Faults"), rows, range(0), note)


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
