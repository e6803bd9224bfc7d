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
"""The kind of data that sscover attaches to a pytest report, which says what its text holds.

- "notice": a line for the user.
- "plan": the cases that the run is to store, sent before the first of them begins.
- "settled": the blank record of a planned case that is to get no record. Either pytest skips it, or
  it stands for the checks of a test that has ended.
- "limit": the solver's time limit in seconds, sent as an item begins.
- "begun": the blank record of a case that begins, so that a case that never ends is on record.
- "case": a record, from the case's own item, or from a test that uses the fixture `sscover`.
- "case of a sweep": a record, from the item that fits the growth of cost over a series of cases.
- "case of another shard": the same, where the case's own item is in another part of a split run.
"""


class Note(NamedTuple):
    """A record, a time limit or a line for the user, which is attached to a test's report."""

    kind: NoteKind
    text: str
    """The data for a pytest report: a record as JSON, a line for the user, or a time limit."""
    nodeid: str = ""
    """The pytest id of the case whose record is attached to the report, if one is."""
    reused: bool = False
    """Whether the attached record was reused from an earlier run."""


def attach(notes: Iterable[Note], outcome: Outcome | None, report: pytest.TestReport) -> None:
    """Store records, messages and an outcome on a pytest report, in types that xdist can send."""
    vars(report)["sscover"] = [tuple(note) for note in notes]
    vars(report)["sscover_outcome"] = tuple(outcome) if outcome else None


def outcome_on(report: pytest.TestReport) -> Outcome | None:
    """Return the outcome that is attached to the report, or None if it has none."""
    fields = getattr(report, "sscover_outcome", None)
    return Outcome(*fields) if fields else None


def notes_on(report: pytest.TestReport) -> list[Note]:
    """Return the records and messages that sscover attached to a pytest report, if any."""
    return [Note(*note) for note in getattr(report, "sscover", ())]


def attempt_key(report: pytest.TestReport) -> Hashable:
    """Return the key that the setup, call and teardown reports of one run of a test share.

    The key includes the xdist worker, since with `--dist each` every worker runs every test.
    """
    return getattr(report, "node", None), report.nodeid
