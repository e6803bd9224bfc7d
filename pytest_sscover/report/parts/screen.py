"""Laying out headings, prose and tables for a terminal, with rich."""

import io
import re
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Literal

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ...utils.table import Table

_RULE_UNDER_HEADER = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_MIN_WIDTH = 80
_UNBOUNDED_WIDTH = 10_000
# Where a line may end: after a space, or after what joins the words of a name such as ssc+revive.
_LINE_BREAK = re.compile(r"(?<= )|(?<=\w[-+/_])(?=[^\W\d]\w)")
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
        self._width = max(width, _MIN_WIDTH)
        # All text is wrapped before rich gets it, since rich would break a word that is too long.
        self._console = Console(
            file=io.StringIO(),
            width=sys.maxsize,
            height=25,
            force_terminal=colour,
            color_system="standard" if colour else None,
        )

    def unbounded(self) -> "Screen":
        """Return a formatter for tables that keep each row on one line, however long that is."""
        return Screen(_UNBOUNDED_WIDTH, colour=self._console.is_terminal)

    def heading(self, text: str) -> str:
        """Format a bold heading. The heading is never wrapped, since it may hold a path."""
        return self._rendered(Text(text, style="bold"))

    def prose(self, text: str, *, indent: str = "", hanging: str = "") -> str:
        """Wrap and colour text, with `indent` before its first line and `hanging` before others."""
        lines = textwrap.fill(
            text,
            self._width,
            initial_indent=indent,
            subsequent_indent=hanging,
            break_long_words=False,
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
        body = self._rendered(_rich_table(table, self._width))
        note = self.prose(table.note) if table.note else ""
        return title + body + note

    def _rendered(self, content: Text | RichTable) -> str:
        with self._console.capture() as capture:
            self._console.print(content)
        return "".join(f"{line.rstrip()}\n" for line in capture.get().splitlines())


def _styled(text: str) -> Text:
    """Colour the key words of a text. Nothing is read as markup, so a name in brackets survives."""
    styled = Text(text)
    for pattern, style in _STYLES.items():
        styled.highlight_regex(pattern, style)
    return styled


def _rich_table(table: Table, width: int) -> RichTable:
    """Lay out a table for a terminal of `width` columns, without cutting any text or word."""
    room = width - (len(table.header) - 1)  # one space always parts two columns
    widths = _column_widths(table, room)
    extra_space = 1 if sum(widths) + len(widths) <= room else 0

    rich_table = RichTable(
        box=_RULE_UNDER_HEADER, show_edge=False, padding=(0, extra_space, 0, 0), pad_edge=False
    )
    for column, heading in enumerate(table.header):
        justify: Literal["left", "right"] = "right" if column in table.numeric else "left"
        rich_table.add_column(Text(_wrapped(heading, widths[column])), justify=justify)
    for row in table.rows:
        rich_table.add_row(*map(_styled, map(_wrapped, row, widths)))
    return rich_table


def _column_widths(table: Table, room: int) -> list[int]:
    """Return the width of each column, with as little wrapping as makes the table fit in `room`.

    First the headings wrap, and then the cells of text. A table that would not fit even so keeps
    each row on one long line.
    """
    columns = list(zip(*table.rows, strict=True))
    cell_widths = [max(map(cell_len, column)) for column in columns]
    for lines in (1, 2):
        heading_widths = [_least_width(heading, lines) for heading in table.header]
        widths = list(map(max, cell_widths, heading_widths))
        if sum(widths) + len(widths) <= room:
            return widths

    heading_widths = [_longest_word([heading]) for heading in table.header]
    widths = list(map(max, cell_widths, heading_widths))
    least = widths.copy()
    for index, cells in enumerate(columns):
        if index not in table.numeric:
            least[index] = max(heading_widths[index], _longest_word(cells))
    while sum(least) <= room < sum(widths):
        wrappable = (index for index in range(len(widths)) if widths[index] > least[index])
        widths[max(wrappable, key=widths.__getitem__)] -= 1
    return widths


def _least_width(text: str, lines: int) -> int:
    """Return the least width at which a text takes no more than so many lines."""
    widths = count(_longest_word([text]))
    return next(width for width in widths if _wrapped(text, width).count("\n") < lines)


def _longest_word(texts: Sequence[str]) -> int:
    return max(cell_len(word.rstrip()) for text in texts for word in _LINE_BREAK.split(text))


def _wrapped(text: str, width: int) -> str:
    """Break a text into lines of at most `width`, between its words."""
    lines = [""]
    for word in _LINE_BREAK.split(text):
        if lines[-1] and cell_len((lines[-1] + word).rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return "\n".join(line.rstrip() for line in lines)
