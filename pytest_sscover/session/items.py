"""The items: one for each formula and solver, and one for each sweep that has `max_exponent`."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import pytest

from ..analysis.growth import DeclinedError, fit
from ..core.classify import classify_growth
from ..core.record import Record
from ..core.text import printable
from ..paper.background import SSC
from ..report.failure_message import failure_message, growth_message
from ..suite.case import Case
from ..suite.known import KnownFailures, held_against_known
from ..trial.runner import CaseResult
from .notes import Note, NoteKind

_PROPERTIES = {
    "operations": "operations",
    "N": "size",
    "seconds": "seconds",
    "cpu_seconds": "cpu_seconds",
    "peak_memory": "peak_memory",
}


def is_recording(config: pytest.Config) -> bool:
    return bool(config.option.sscover_record and not config.option.sscover_strict)


def case_name(case: Case) -> str:
    run = f"-run{case.run}" if case.repeat > 1 else ""
    return f"{case.instance}[{case.solver.label}{run}]"


class TrialItem(pytest.Item):
    """An item that produces a record, and holds it against the known failures."""

    run: Callable[[Case], CaseResult]
    known: KnownFailures
    instance: str
    cases: Sequence[Case]
    notes: Sequence[Note] = ()
    """For its report."""
    rank = 0
    """Decides its shard."""

    @classmethod
    def create(
        cls,
        parent: pytest.File,
        name: str,
        run: Callable[[Case], CaseResult],
        known: KnownFailures,
        instance: str,
        cases: Sequence[Case],
    ) -> Self:
        # Left to derive the id of a name in brackets, pytest 9.2 does not find it again for --lf.
        item = cls.from_parent(parent, name=name, nodeid=f"{parent.nodeid}::{name}")
        item.run, item.known, item.instance, item.cases = run, known, instance, cases
        return item

    def note(self, kind: NoteKind, case: Case, result: CaseResult) -> tuple[Record, str | None]:
        """Note a record for the report. Returns it, and the reason why it is red if it is."""
        recording = is_recording(self.config)
        record, changed = held_against_known(result.record, self.known, recording=recording)
        doubted = self.config.option.sscover_require_verified and record.in_doubt
        complaint = None
        if (changed or record.red) and kind == "growth":
            complaint = growth_message(record, changed)
        elif changed or record.red or doubted:
            complaint = failure_message(record, SSC, changed, case.settings.reference)
        name = self.name if kind == "growth" else case_name(case)
        nodeid = self.nodeid.removesuffix(self.name) + name
        self.notes = [*self.notes, Note(kind, record.to_json(), nodeid, result.reused, complaint)]
        return record, complaint

    def conclude(self, record: Record, complaint: str | None) -> None:
        if complaint:
            pytest.fail(complaint, pytrace=False)
        if record.known:
            pytest.xfail(f"known: {', '.join(record.failures)}")
        if record.allowed:
            pytest.skip(f"allowed: {', '.join(record.failures)}")
        if record.faults:
            pytest.skip(printable(f"unverified: {record.details.get('unverified')}"))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, pytest.fail.Exception):
            return excinfo.value.msg  # pytest's own way is a hundred times slower
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        # Where an id ends with this heading, `pytest -v` shows the heading's dots as `::`.
        return self.path, 0, f"{self.instance} {self.name.removeprefix(self.instance)}"


class CaseItem(TrialItem):
    """The item of one case."""

    def runtest(self) -> None:
        [case] = self.cases
        record, complaint = self.note("case", case, self.run(case))
        measured = ((name, getattr(record, field)) for name, field in _PROPERTIES.items())
        self.user_properties += [(name, value) for name, value in measured if value is not None]
        self.conclude(record, complaint)


class GrowthItem(TrialItem):
    """The item of a sweep's growth.

    It runs whichever of its cases this process has not, so it works under xdist, shards and -k.
    It notes them all, and the run fails at its end on any that is red and had no item of its own.
    """

    def runtest(self) -> None:
        records = [self.note("case of a sweep", case, self.run(case))[0] for case in self.cases]
        result = CaseResult(self._growth(records), reused=False)
        self.conclude(*self.note("growth", self.cases[0], result))

    def _growth(self, records: Sequence[Record]) -> Record:
        first = self.cases[0]
        digests = " ".join(sorted(str(record.digest) for record in records if not record.run))
        digest = hashlib.sha256(digests.encode()).hexdigest()[:16]
        blank = replace(first.blank_record(), instance=self.instance, digest=digest, repeat=1)
        try:
            found = fit(records)
        except DeclinedError as declined:
            pytest.skip(f"growth not fitted: {declined}")
        if faults := classify_growth(found.exponent, found.interval, first.max_exponent or 0):
            return replace(blank.with_faults(faults), exponent=round(found.exponent, 2))
        if uncounted := sum(record.operations is None for record in records):
            pytest.skip(f"growth not judged: {uncounted} of {len(records)} cases have no count")
        return blank
