"""Blocks of text for a terminal, each a string of whole lines."""

import io
import textwrap
from typing import Literal

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ...core.table import Table

_RULE_UNDER_HEADER = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_MIN_WIDTH = 80
_LONGEST_WORD_OF_A_HEADING = 14
_STYLES = {
    r"\b(refuted|wrong on|broken|failed|New failures)\b": "red",
    r"\b(not judged|not be judged|in doubt|interrupted|unsteady)\b": "yellow",
    r"(?<=: )(held|right)\b(?!.*;)": "green",  # not where a reservation follows
    r"^Finding:": "bold",
}


class Screen:
    """A maker of such blocks, for one width."""

    def __init__(self, width: int, *, colour: bool) -> None:
        self._console = Console(
            file=io.StringIO(),
            width=max(width, _MIN_WIDTH),
            height=25,
            force_terminal=colour,
            color_system="standard" if colour else None,
        )

    def heading(self, text: str) -> str:
        """Never broken, since it may hold a path."""
        return self._shown(Text(text, style="bold"), wrap=False)

    def prose(self, text: str, indent: str = "", *, hanging: str = "") -> str:
        lines = textwrap.fill(
            text,
            self._console.width,
            initial_indent=indent,
            subsequent_indent=hanging,
            break_on_hyphens=False,
        )
        return self._shown(_styled(lines))

    def verbatim(self, line: str) -> str:
        """Never broken, so that a command or a path in it can be copied."""
        return f"{line}\n"

    def table(self, table: Table, *, titled: bool = True) -> str:
        if not table.rows:
            return ""
        title = self.heading(table.title) if titled else ""
        note = self.prose(table.note) if table.note else ""
        return title + self._shown(_drawn(table, self._console.width)) + note

    def _shown(self, content: Text | RichTable, *, wrap: bool = True) -> str:
        with self._console.capture() as capture:
            self._console.print(content, soft_wrap=not wrap)
        return "".join(f"{line.rstrip()}\n" for line in capture.get().splitlines())


def _styled(text: str) -> Text:
    """`Text` is never read as markup, so a name in brackets stays a name."""
    styled = Text(text)
    for pattern, style in _STYLES.items():
        styled.highlight_regex(pattern, style)
    return styled


def _drawn(table: Table, width: int) -> RichTable:
    """Names fold onto more lines when room is short. Figures never do, and nothing is cut."""
    words = (max(map(len, heading.split()), default=0) for heading in table.header)
    widths = [
        max(min(word, _LONGEST_WORD_OF_A_HEADING), *(Text(row[i]).cell_len for row in table.rows))
        for i, word in enumerate(words)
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
        drawn.add_column(Text(heading), justify=justify, width=widths[i], overflow="fold")
    for row in table.rows:
        drawn.add_row(*map(_styled, row))
    return drawn
