"""A table as plain text cells, for any format to draw."""

from collections.abc import Sequence
from typing import NamedTuple

from .text import printable


class Table(NamedTuple):
    """A title, a header, rows of text, and a note to go below them."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: range
    """The columns to align on the right."""
    note: str = ""


def cells(*values: object) -> list[str]:
    return [printable(str(value)) for value in values]
