"""The records of a run, gathered from pytest's reports."""

from collections.abc import Callable

import pytest

from ..core.classify import Requirements, classify
from ..core.observation import Observation
from ..core.record import Record
from ..core.results import parse_record
from ..core.text import last_line
from .notes import note_on


class RecordCollector:
    """One record for each case that began, however it ended and however often it ran."""

    def __init__(self, on_case: Callable[[Record], None]) -> None:
        self._on_case = on_case
        self._begun: dict[object, str] = {}
        self.cases: dict[object, Record] = {}
        self.growth: dict[object, Record] = {}
        self.reused: set[object] = set()
        self.finished_tests: set[str] = set()

    def add(self, report: pytest.TestReport) -> None:
        run = getattr(report, "node", None), report.nodeid  # with --dist each, a test has several
        note, begun = note_on(report), self._begun.pop(run, None)
        if report.when == "teardown":
            self.finished_tests.add(report.nodeid)
        if not note:
            if begun and report.failed:  # as by pytest-timeout, or the loss of an xdist worker
                self._interrupt(begun, last_line(report.longreprtext))
        elif note.kind == "begun":
            self._begun[run] = note.record
        elif note.kind == "growth":
            _keep_worst(self.growth, parse_record(note.record))
        else:
            self._keep(record := parse_record(note.record))
            self.reused |= {record.key} if note.reused else set()

    def close(self) -> None:
        while self._begun:
            self._interrupt(self._begun.popitem()[1], "the run was stopped")

    def _interrupt(self, blank: str, cause: str) -> None:
        faults = classify(Observation(interruption=cause), Requirements())
        self._keep(parse_record(blank).with_faults(faults))

    def _keep(self, record: Record) -> None:
        if _keep_worst(self.cases, record):
            self._on_case(record)


def _keep_worst(records: dict[object, Record], record: Record) -> bool:
    """Where a case ran more than once, a pass must not hide a failure."""

    def gravity(each: Record) -> tuple[bool, ...]:
        return each.red, each.wrong, bool(each.failures), bool(each.faults)

    if (other := records.get(record.key)) and gravity(other) >= gravity(record):
        return False
    records[record.key] = record
    return True
