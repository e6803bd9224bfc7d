"""The records of a run, gathered from pytest's reports."""

from collections.abc import Callable, Hashable

import pytest

from ..core.classify import Requirements, classify
from ..core.observation import Observation
from ..core.record import Record
from ..core.text import last_line
from ..storage.merging import prevailing
from ..storage.results import parse_record
from .notes import Note, notes_on


class RecordCollector:
    """One record for each case that began, however it ended and however often it ran."""

    def __init__(self, on_case: Callable[[Record], None]) -> None:
        self._on_case = on_case
        self._begun: dict[object, Note] = {}
        self._of_sweeps: dict[str, Note] = {}
        self.cases: dict[Hashable, Record] = {}
        self.growth: dict[Hashable, Record] = {}
        self.nodeids: dict[Hashable, str] = {}
        self.reused: set[Hashable] = set()
        self.finished_tests: set[str] = set()

    def add(self, report: pytest.TestReport) -> None:
        run = getattr(report, "node", None), report.nodeid  # with --dist each, a test has several
        notes, begun = notes_on(report), self._begun.pop(run, None)
        if report.when == "teardown":
            self.finished_tests.add(report.nodeid)
        if begun and report.failed and not notes:  # as by pytest-timeout, or a lost xdist worker
            self._interrupt(begun, last_line(report.longreprtext))
        for note in notes:
            match note.kind:
                case "begun":
                    self._begun[run] = note
                case "case":
                    self._keep(parse_record(note.text), note)
                case "case of a sweep" if note.complaint or note.nodeid not in self._of_sweeps:
                    self._of_sweeps[note.nodeid] = note
                case "growth":
                    _keep_prevailing(self.growth, parse_record(note.text))

    def close(self) -> dict[str, str]:
        """Take in the cases that ran only for a sweep. Returns their complaints, by item."""
        while self._begun:
            self._interrupt(self._begun.popitem()[1], "the run was stopped")
        complaints = {}
        for note in self._of_sweeps.values():
            record = parse_record(note.text)
            own = self.cases.get(record.key)
            if note.complaint and (not own or (record.red and not own.red)):
                complaints[note.nodeid] = note.complaint
            if note.nodeid in complaints or not own:
                self._keep(record, note)
        return complaints

    def amend(self, record: Record) -> None:
        self.cases[record.key] = record
        self._on_case(record)

    def _interrupt(self, begun: Note, cause: str) -> None:
        faults = classify(Observation(interruption=cause), Requirements())
        self._keep(parse_record(begun.text).with_faults(faults), begun)

    def _keep(self, record: Record, note: Note) -> None:
        self.nodeids[record.key] = note.nodeid
        if note.reused:
            self.reused.add(record.key)
        if _keep_prevailing(self.cases, record):
            self._on_case(record)


def _keep_prevailing(records: dict[Hashable, Record], record: Record) -> bool:
    """Returns whether the new record is the one that stands."""
    records[record.key] = prevailing([records.get(record.key, record), record])
    return records[record.key] is record
