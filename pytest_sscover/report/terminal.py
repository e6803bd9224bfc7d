"""Tables for a terminal, or for a CI log with no colour and no Unicode."""

import io
import textwrap
from collections.abc import Sequence
from typing import Literal

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ..core.grouping import in_order
from ..core.record import Record
from ..core.table import Table
from ..paper.claims import claim_tables
from .growth import growth_table
from .summary import findings, remarks, suite_table

_RULE_UNDER_HEADER = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_MIN_WIDTH = 80


def render(records: Sequence[Record], *, width: int, colour: bool, claims: bool = False) -> str:
    records = in_order(records)
    console = Console(
        file=(output := io.StringIO()),
        width=max(width, _MIN_WIDTH),
        height=25,
        force_terminal=colour,
        color_system="standard" if colour else None,
    )
    console.print(_drawn(suite_table(records), console.width))
    for label, lines in findings(records).items():
        console.print(Text(f"\n{label}", style="bold"))
        for line in lines:
            console.print(_styled(_wrapped(line, console.width, "  ")))
    if lines := remarks(records):
        console.print(Text("\n" + "\n".join(lines)), soft_wrap=True)
    for table in [growth_table(records), *(claim_tables(records) if claims else ())]:
        if table.rows:
            console.print(Text(f"\n{table.title}", style="bold"))
            console.print(_drawn(table, console.width))
            if table.note:
                console.print(Text(_wrapped(table.note, console.width, "")))
    return "".join(f"{line.rstrip()}\n" for line in output.getvalue().splitlines())


def _wrapped(line: str, width: int, indent: str) -> str:
    return textwrap.fill(line, width, initial_indent=indent, subsequent_indent=2 * indent)


def _styled(text: str) -> Text:
    """`Text` is never read as markup, so a name in brackets stays a name."""
    styled = Text(text)
    styled.highlight_regex(r"\b(refuted|broken)\b", "red")
    styled.highlight_regex(r"\bheld\b", "green")
    return styled


def _drawn(table: Table, width: int) -> RichTable:
    """Names fold onto more lines when room is short. Figures never do, and nothing is cut."""
    widths = [
        max(len(max(heading.split(), key=len)), *(Text(row[i]).cell_len for row in table.rows), 0)
        for i, heading in enumerate(table.header)
    ]
    names = [i for i in range(len(widths)) if i not in table.numeric]
    room = width - (len(widths) - 1)
    gap = 2 if sum(widths) + len(widths) <= room else 1
    for i in names:
        widths[i] = min(widths[i], room)
    while sum(widths) > room and widths[widest := max(names, key=widths.__getitem__)] > 4:
        widths[widest] -= 1

    drawn = RichTable(
        box=_RULE_UNDER_HEADER, show_edge=False, padding=(0, gap - 1, 0, 0), pad_edge=False
    )
    for i, heading in enumerate(table.header):
        justify: Literal["left", "right"] = "right" if i in table.numeric else "left"
        drawn.add_column(heading, justify=justify, width=widths[i], overflow="fold")
    for row in table.rows:
        drawn.add_row(*map(_styled, row))
    return drawn
