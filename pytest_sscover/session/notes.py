"""What rides on a test's report, from the `RunnerPlugin` to the `ReporterPlugin`."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import pytest

NoteKind = Literal["notice", "begun", "case", "growth", "case of a sweep"]


class Note(NamedTuple):
    """A record, or a line for the user, in the built-in types that survive a trip from xdist."""

    kind: NoteKind
    """A case is noted when it begins too, so that one which never ends is on record."""
    text: str
    """The record as JSON, or the notice."""
    nodeid: str = ""
    """Of the record's own item."""
    reused: bool = False
    complaint: str | None = None
    """Why the record is red, if it is."""


def attach(notes: Iterable[Note], report: pytest.TestReport) -> None:
    vars(report)["sscover"] = [tuple(note) for note in notes]


def notes_on(report: pytest.TestReport) -> list[Note]:
    return [Note(*note) for note in getattr(report, "sscover", ())]
