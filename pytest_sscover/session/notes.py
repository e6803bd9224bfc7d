"""What rides on a test's report, from the `RunnerPlugin` to the `ReporterPlugin`."""

from collections.abc import Hashable, Iterable
from typing import Literal, NamedTuple

import pytest

from .outcomes import Outcome

NoteKind = Literal["notice", "limit", "begun", "case", "case of a sweep", "case of another shard"]


class Note(NamedTuple):
    """A record, or a line for the user, in the built-in types that survive a trip from xdist."""

    kind: NoteKind
    """A case is noted when it begins too, so that one which never ends is on record."""
    text: str
    """The record as JSON, the notice, or the solver's limit in seconds as an item begins."""
    nodeid: str = ""
    """Of the record's own item."""
    reused: bool = False


def attach(notes: Iterable[Note], outcome: Outcome | None, report: pytest.TestReport) -> None:
    vars(report)["sscover"] = [tuple(note) for note in notes]
    vars(report)["sscover_outcome"] = tuple(outcome) if outcome else None


def outcome_on(report: pytest.TestReport) -> Outcome | None:
    """The outcome that one of our items came to, if this is the report of that."""
    fields = getattr(report, "sscover_outcome", None)
    return Outcome(*fields) if fields else None


def notes_on(report: pytest.TestReport) -> list[Note]:
    return [Note(*note) for note in getattr(report, "sscover", ())]


def run_of(report: pytest.TestReport) -> Hashable:
    """What the reports of one run of a test share. With --dist each, a test has several runs."""
    return getattr(report, "node", None), report.nodeid
