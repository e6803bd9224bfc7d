"""The items: one for each formula and solver, and one for each sweep that has `max_exponent`."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

import pytest

from ..core.classify import classify_growth
from ..core.record import Record
from ..core.text import printable
from ..report.diagnosis import diagnosis
from ..report.growth import DeclinedError, fit
from ..suite.case import Case
from ..suite.known import KnownFailures, departure, excuses, recordable
from ..trial.runner import CaseResult

_PROPERTIES = {
    "operations": "operations",
    "N": "size",
    "seconds": "seconds",
    "cpu_seconds": "cpu_seconds",
    "peak_memory": "peak_memory",
}


class TrialItem(pytest.Item):
    """Produces a record, and holds it against the known failures."""

    kind: ClassVar[Literal["case", "growth"]]
    run: Callable[[Case], CaseResult]
    known: KnownFailures
    instance: str
    cases: Sequence[Case]
    record: Record | None = None
    reused = False
    rank = 0
    """Decides its shard."""

    @classmethod
    def create(
        cls,
        parent: pytest.File,
        run: Callable[[Case], CaseResult],
        known: KnownFailures,
        instance: str,
        cases: Sequence[Case],
    ) -> Self:
        name = f"{instance}[{cases[0].solver.label}]"
        # Left to derive the id of a name in brackets, pytest 9.2 does not find it again for --lf.
        item = cls.from_parent(parent, name=name, nodeid=f"{parent.nodeid}::{name}")
        item.run, item.known, item.instance, item.cases = run, known, instance, cases
        return item

    def measure(self) -> Record:
        raise NotImplementedError

    def describe(self, record: Record, changed: str | None) -> str:
        raise NotImplementedError

    def runtest(self) -> None:
        record, option = self.measure(), self.config.option
        changed = None
        known = self.known.get((record.instance, record.label))
        if option.sscover_record and not option.sscover_strict and record.manifest:
            accepted = recordable(record)
        else:
            changed = departure(record, known) if known else None
            accepted = bool(known and excuses(known, record))
        self.record = replace(record, known=True) if accepted else record
        doubted = option.sscover_require_verified and "unverified" in record.faults
        if changed or doubted or self.record.red:
            pytest.fail(self.describe(record, changed), pytrace=False)
        if accepted:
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
        return self.path, 0, self.name


class CaseItem(TrialItem):
    kind = "case"

    def measure(self) -> Record:
        record, self.reused = self.run(self.cases[0])
        measured = ((name, getattr(record, field)) for name, field in _PROPERTIES.items())
        self.user_properties += [(name, value) for name, value in measured if value is not None]
        return record

    def describe(self, record: Record, changed: str | None) -> str:
        return diagnosis(self.cases[0], record, changed)


class GrowthItem(TrialItem):
    """Runs whichever of its cases this process has not, so it works under xdist, shards and -k."""

    kind = "growth"

    def measure(self) -> Record:
        first, records = self.cases[0], [self.run(case).record for case in self.cases]
        digests = " ".join(sorted(str(record.digest) for record in records))
        digest = hashlib.sha256(digests.encode()).hexdigest()[:16]
        blank = replace(first.blank_record(), instance=self.instance, digest=digest)
        try:
            found = fit(records)
        except DeclinedError as declined:
            pytest.skip(f"growth not fitted: {declined}")
        if faults := classify_growth(found.exponent, found.interval, first.max_exponent or 0):
            return replace(blank.with_faults(faults), exponent=round(found.exponent, 2))
        if uncounted := sum(record.operations is None for record in records):
            pytest.skip(f"growth not judged: {uncounted} of {len(records)} cases have no count")
        return blank

    def describe(self, record: Record, changed: str | None) -> str:
        lines = [f"Out of date: {changed}"] if changed else []
        lines += (f"{fault}: {detail}" for fault, detail in record.details.items())
        return "\n".join([*lines, "", "Next: to accept this, run with --sscover-record"])
