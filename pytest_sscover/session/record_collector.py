"""The records of a run, gathered from pytest's reports."""

from collections.abc import Callable, Hashable

import pytest

from ..analysis.assessment import assess
from ..core.classify import Requirements, classify
from ..core.observation import Observation
from ..core.record import Record
from ..core.text import last_line
from ..storage.merging import worst
from ..storage.results import parse_record
from .notes import Note, notes_on, run_of


class RecordCollector:
    """One record for each case that began, however it ended and however often it ran."""

    def __init__(self, on_case: Callable[[Record], None]) -> None:
        self._on_case = on_case
        self._begun: dict[object, Note] = {}
        self._closed = False
        self._of_sweeps: list[Note] = []
        self.cases: dict[Hashable, Record] = {}
        self.of_other_shards: list[Record] = []
        """The cases that ran only to complete a sweep of this shard. Another job stores them."""
        self.nodeids: dict[Hashable, str] = {}
        self.reused: set[Hashable] = set()
        self.finished_tests: set[str] = set()
        self.cut_short: set[str] = set()
        """The ids of the items that never came to an outcome. pytest reports those itself."""

    def add(self, report: pytest.TestReport) -> None:
        run = run_of(report)
        notes, begun = notes_on(report), self._begun.pop(run, None)
        if report.when == "teardown" and not self._closed:
            self.finished_tests.add(report.nodeid)
        if begun and report.failed and not notes:  # as by pytest-timeout, or a lost xdist worker
            self._interrupt(begun, last_line(report.longreprtext))
        for note in notes:
            match note.kind:
                case "begun":
                    self._begun[run] = note
                case "case":
                    self._keep(parse_record(note.text), note)
                case "case of a sweep":
                    self._of_sweeps.append(note)
                case "case of another shard":
                    self.of_other_shards.append(parse_record(note.text))
                    self.nodeids[self.of_other_shards[-1].key] = note.nodeid

    def close(self) -> None:
        """Take in the cases that never ended, and those that ran or failed only for a sweep."""
        self._closed = True
        while self._begun:
            self._interrupt(self._begun.popitem()[1], "the run was stopped")
        for note in self._of_sweeps:
            record = parse_record(note.text)
            own = self.cases.get(record.key)
            if not own or (record.red and not own.red):
                self._keep(record, note)

    def amend(self, record: Record) -> None:
        """Put the case's assessed record in the place of the one that was reported."""
        if record != self.cases[record.key]:
            self.cases[record.key] = record
            self._on_case(record)

    def _interrupt(self, begun: Note, cause: str) -> None:
        faults = classify(Observation(interruption=cause), Requirements())
        [record] = assess([parse_record(begun.text).with_faults(faults)]).records
        self.cut_short.add(begun.nodeid)
        self._keep(record, begun)

    def _keep(self, record: Record, note: Note) -> None:
        self.nodeids[record.key] = note.nodeid
        if note.reused:
            self.reused.add(record.key)
        self.cases[record.key] = worst([self.cases.get(record.key, record), record])
        if self.cases[record.key] is record:
            self._on_case(record)
