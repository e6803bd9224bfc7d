"""The records and messages that pytest's reports carry to the process that writes the results.

Under xdist, the reports are what a worker sends to the controller, and they can hold only built-in
types. So notes and outcomes travel as plain tuples, and records as JSON.
"""

from collections.abc import Hashable, Iterable
from typing import Literal, NamedTuple

import pytest

from .outcomes import Outcome

NoteKind = Literal[
    "notice",
    "plan",
    "limit",
    "settled",
    "begun",
    "case",
    "case of a sweep",
    "case of another shard",
]
"""The kind of a note, which says what its text holds.

- "notice": a line for the user.
- "plan": the cases that the run is to store, sent before the first of them begins.
- "settled": the blank record of a planned case that is to get no record. Either pytest skips it, or
  it stands for the checks of a test that has ended.
- "limit": the solver's time limit in seconds, sent as an item begins.
- "begun": the blank record of a case that begins, so that a case that never ends is on record.
- "case": a record, from the case's own item, or from a test that uses the fixture `sscover`.
- "case of a sweep": a record, from the growth item of the case's sweep.
- "case of another shard": the same, where the case's own item is in another shard.
"""


class Note(NamedTuple):
    """A record, a time limit or a line for the user, which is attached to a test's report."""

    kind: NoteKind
    text: str
    """A record or a plan as JSON, a line for the user, or a time limit."""
    nodeid: str = ""
    """The id of the case's item, if the note holds a record."""
    reused: bool = False
    """Whether the record was reused from an earlier run."""


def attach(notes: Iterable[Note], outcome: Outcome | None, report: pytest.TestReport) -> None:
    """Store the notes and the outcome on a report, in types that xdist can send."""
    vars(report)["sscover"] = [tuple(note) for note in notes]
    vars(report)["sscover_outcome"] = tuple(outcome) if outcome else None


def outcome_on(report: pytest.TestReport) -> Outcome | None:
    """Return the outcome that is attached to the report, or None if it has none."""
    fields = getattr(report, "sscover_outcome", None)
    return Outcome(*fields) if fields else None


def notes_on(report: pytest.TestReport) -> list[Note]:
    """Return the notes that are attached to the report, if any."""
    return [Note(*note) for note in getattr(report, "sscover", ())]


def attempt_key(report: pytest.TestReport) -> Hashable:
    """Return the key that the setup, call and teardown reports of one run of a test share.

    The key includes the xdist worker, since with `--dist each` every worker runs every test.
    """
    return getattr(report, "node", None), report.nodeid
