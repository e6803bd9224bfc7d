"""The records of a run, gathered from pytest's reports."""

from collections.abc import Callable, Hashable

import pytest

from ..analysis.assessment import assess
from ..core.classify import Requirements, classify
from ..core.observation import Observation
from ..core.record import Record
from ..storage.merging import worst
from ..storage.results import parse_record
from ..utils.text import last_line
from .notes import Note, attempt_key, notes_on


class RecordCollector:
    """The store of a run's records, with one record for each case that began.

    A case that never ended is recorded as interrupted. A case that ran several times keeps its
    worst record.
    """

    def __init__(self, on_case: Callable[[Record], None]) -> None:
        """Start with no records. `on_case` is called with each record that is kept or amended."""
        self._on_case = on_case
        self._begun: dict[Hashable, Note] = {}
        """The "begun" note of each case that is running, by its `attempt_key`."""
        self._closed = False
        self._sweep_notes: list[Note] = []
        self.cases: dict[Hashable, Record] = {}
        """The record of each case of this shard, by the record's key."""
        self.of_other_shards: list[Record] = []
        """The cases that ran only to complete a sweep of this shard. Another job stores them."""
        self.nodeids: dict[Hashable, str] = {}
        """The id of each case's item, by the key of the case's record."""
        self.reused: set[Hashable] = set()
        """The keys of the records that were taken over from an earlier run."""
        self.finished_tests: set[str] = set()
        """The ids of the tests that reached their teardown, whether or not they are sscover's."""
        self.failed_tests: set[str] = set()
        """The ids of the tests that pytest has reported as failed."""
        self.cut_short: set[str] = set()
        """The ids of the items that never came to an outcome. pytest reports such items itself."""

    def add(self, report: pytest.TestReport) -> None:
        """Take in the records on a report, and note which case began or was cut short."""
        key = attempt_key(report)
        notes = notes_on(report)
        begun = self._begun.pop(key, None)
        if report.when == "teardown" and not self._closed:
            self.finished_tests.add(report.nodeid)
        if report.failed:
            self.failed_tests.add(report.nodeid)
        if begun and report.failed and not notes:  # as by pytest-timeout, or a lost xdist worker
            self._interrupt(begun, last_line(report.longreprtext))
        for note in notes:
            match note.kind:
                case "begun":
                    self._begun[key] = note
                case "case":
                    self._keep(parse_record(note.text), note)
                case "case of a sweep":
                    self._sweep_notes.append(note)
                case "case of another shard":
                    record = parse_record(note.text)
                    self.of_other_shards.append(record)
                    self.nodeids[record.key] = note.nodeid

    def close(self) -> None:
        """Record the cases that never ended, and those that ran or failed only in a growth item."""
        self._closed = True
        while self._begun:
            _, begun = self._begun.popitem()
            self._interrupt(begun, "the run was stopped")
        for note in self._sweep_notes:
            record = parse_record(note.text)
            kept = self.cases.get(record.key)
            if not kept or (record.red and not kept.red):
                self._keep(record, note)

    def amend(self, record: Record) -> None:
        """Replace a case's record with the version that was judged with all the run's records."""
        if record != self.cases[record.key]:
            self.cases[record.key] = record
            self._on_case(record)

    def _interrupt(self, begun: Note, cause: str) -> None:
        """Record a case that has begun as interrupted, for the given cause."""
        faults = classify(Observation(interruption=cause), Requirements())
        interrupted = parse_record(begun.text).with_faults(faults)
        [record] = assess([interrupted]).records
        self.cut_short.add(begun.nodeid)
        self._keep(record, begun)

    def _keep(self, record: Record, note: Note) -> None:
        """Keep the record, unless its case already has a record that is at least as bad."""
        self.nodeids[record.key] = note.nodeid
        if note.reused:
            self.reused.add(record.key)
        kept = self.cases.get(record.key)
        if not kept or worst([kept, record]) is record:
            self.cases[record.key] = record
            self._on_case(record)
