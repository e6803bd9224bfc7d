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
    """The indices of the columns to align on the right."""
    note: str = ""


def cells(*values: object) -> list[str]:
    """Return the values as one row of a table, with control characters escaped."""
    return [printable(str(value)) for value in values]
