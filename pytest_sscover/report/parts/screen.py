"""Laying out headings, prose and tables for a terminal, with the rich library."""

import io
import textwrap
from collections.abc import Iterable
from typing import Literal

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ...core.table import Table

_RULE_UNDER_HEADER = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_MIN_WIDTH = 80
_UNBOUNDED_WIDTH = 10_000
# A longer word in a heading is broken, and does not widen its column.
_LONGEST_HEADING_WORD = 14
_NARROWEST_COLUMN = 4
_STYLES = {
    r"\b(refuted|wrong on|broken|failed|FAILED|New failures)\b": "red",
    r"\b(not judged|not be judged|in doubt|interrupted|unsteady)\b": "yellow",
    r"(?<=: )(held|right)\b(?!.*;)": "green",  # not where a reservation follows
    r"\bPASSED\.": "green",
    r"^Finding:": "bold",
}


class Screen:
    """A formatter for a terminal of one width. Each method returns a string of whole lines."""

    def __init__(self, width: int, *, colour: bool) -> None:
        self._console = Console(
            file=io.StringIO(),
            width=max(width, _MIN_WIDTH),
            height=25,
            force_terminal=colour,
            color_system="standard" if colour else None,
        )

    def unbounded(self) -> "Screen":
        """Return a formatter for tables that keep each row on one line, however long that is."""
        return Screen(_UNBOUNDED_WIDTH, colour=self._console.is_terminal)

    def heading(self, text: str) -> str:
        """Format a bold heading. The heading is never wrapped, since it may hold a path."""
        return self._rendered(Text(text, style="bold"), wrap=False)

    def prose(self, text: str, *, indent: str = "", hanging: str = "") -> str:
        """Wrap and colour text, with `indent` before its first line and `hanging` before others."""
        lines = textwrap.fill(
            text,
            self._console.width,
            initial_indent=indent,
            subsequent_indent=hanging,
            break_on_hyphens=False,
        )
        return self._rendered(_styled(lines))

    def verbatim(self, lines: Iterable[str]) -> str:
        """Join lines without wrapping them, so that a command or a path can be copied."""
        return "".join(f"{line}\n" for line in lines)

    def table(self, table: Table, *, titled: bool = True) -> str:
        """Format a table with its title and note, or return "" if the table has no rows."""
        if not table.rows:
            return ""
        title = self.heading(table.title) if titled else ""
        body = self._rendered(_rich_table(table, self._console.width))
        note = self.prose(table.note) if table.note else ""
        return title + body + note

    def _rendered(self, content: Text | RichTable, *, wrap: bool = True) -> str:
        with self._console.capture() as capture:
            self._console.print(content, soft_wrap=not wrap)
        return "".join(f"{line.rstrip()}\n" for line in capture.get().splitlines())


def _styled(text: str) -> Text:
    """Colour the key words of a text. Nothing is read as markup, so a name in brackets survives."""
    styled = Text(text)
    for pattern, style in _STYLES.items():
        styled.highlight_regex(pattern, style)
    return styled


def _rich_table(table: Table, width: int) -> RichTable:
    """Lay out a table for a terminal of `width` columns, without cutting any text."""
    widths = [_natural_width(table, column) for column in range(len(table.header))]
    room = width - (len(widths) - 1)  # one space always parts two columns
    extra_space = 1 if sum(widths) + len(widths) <= room else 0
    widths = _narrowed(widths, table.numeric, room)

    rich_table = RichTable(
        box=_RULE_UNDER_HEADER, show_edge=False, padding=(0, extra_space, 0, 0), pad_edge=False
    )
    for column, heading in enumerate(table.header):
        justify: Literal["left", "right"] = "right" if column in table.numeric else "left"
        rich_table.add_column(Text(heading), justify=justify, width=widths[column], overflow="fold")
    for row in table.rows:
        rich_table.add_row(*(_styled(cell) for cell in row))
    return rich_table


def _natural_width(table: Table, column: int) -> int:
    """Return the width at which no cell of a column wraps. The heading may wrap between words."""
    longest_word = max((len(word) for word in table.header[column].split()), default=0)
    widest_cell = max(Text(row[column]).cell_len for row in table.rows)
    return max(min(longest_word, _LONGEST_HEADING_WORD), widest_cell)


def _narrowed(widths: list[int], numeric: range, room: int) -> list[int]:
    """Return column widths that fit in `room` if they can, by narrowing the widest text columns.

    Text then wraps onto more lines. The `numeric` columns keep their width, so no number wraps.
    """
    widths = widths.copy()
    text_columns = [column for column in range(len(widths)) if column not in numeric]
    for column in text_columns:
        widths[column] = min(widths[column], room)
    while sum(widths) > room:
        widest = max(text_columns, key=lambda column: widths[column])
        if widths[widest] <= _NARROWEST_COLUMN:
            break
        widths[widest] -= 1
    return widths
