"""The items: one for each formula and solver, and one for each sweep that has `max_exponent`."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import pytest

from ..analysis.assessment import Assessment, slowdown_record
from ..analysis.sweeps import growth_name
from ..core.record import Record
from ..report.failure_message import contest_message
from ..suite.case import Case
from ..suite.known import KnownFailures, with_known_failures
from ..trial.runner import CaseResult
from .notes import Note, NoteKind
from .outcomes import Outcome, assess_in_run, case_outcome, growth_outcome

_PROPERTIES = {
    "operations": "operations",
    "N": "size",
    "seconds": "seconds",
    "cpu_seconds": "cpu_seconds",
    "peak_memory": "peak_memory",
}


def case_item_name(case: Record) -> str:
    run = f"-run{case.run}" if case.repeat > 1 else ""
    return f"{case.instance}[{case.label}{run}]"


def growth_item_name(case: Record) -> str:
    """The name of the item for the growth of the sweep that the case belongs to."""
    return f"{growth_name(case)}[{case.label}]"


def outcomes_by_item(assessment: Assessment, nodeids: Mapping[Hashable, str]) -> dict[str, Outcome]:
    """The outcome of each item, by its id. `nodeids` has those of the cases, by their keys."""
    outcomes = {nodeids[record.key]: case_outcome(record) for record in assessment.records}
    for sweep in assessment.sweeps:
        if sweep.limit:
            case = sweep.cases[0]
            prefix = nodeids[case.key].removesuffix(case_item_name(case))
            outcomes[prefix + growth_item_name(case)] = growth_outcome(sweep)
    return outcomes


def failed_contests(assessment: Assessment, nodeids: Mapping[Hashable, str]) -> dict[str, Outcome]:
    """The outcome of each red contest, under an id like an item's. None was ever collected."""
    outcomes: dict[str, Outcome] = {}
    for contest in assessment.contests:
        case, record = contest.cases[0], slowdown_record(contest)
        if record.red:
            prefix = nodeids[case.key].removesuffix(case_item_name(case))
            outcomes[prefix + case_item_name(record)] = Outcome("failed", contest_message(contest))
    return outcomes


class TrialItem(pytest.Item):
    """An item that runs cases, and ends as their records alone would have it.

    Once the run has all its records, the `ReporterPlugin` may revise that outcome.
    """

    run: Callable[[Case], CaseResult]
    known: KnownFailures
    instance: str
    cases: Sequence[Case]
    notes: Sequence[Note] = ()
    """For its report."""
    outcome: Outcome | None = None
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

    def assess_cases(self, kind: NoteKind) -> Assessment:
        """Run the cases, assess their records, and note those for the report."""
        results = list(map(self.run, self.cases))
        reused = {result.record.key for result in results if result.reused}
        required = self.config.option.sscover_require_verified
        records = (replace(result.record, require_verified=required) for result in results)
        assessment = assess_in_run(
            self.config, (with_known_failures(r, self.known) for r in records)
        )
        prefix = self.nodeid.removesuffix(self.name)
        self.notes = [
            Note(kind, record.to_json(), prefix + case_item_name(record), record.key in reused)
            for record in assessment.records
        ]
        return assessment

    def conclude(self, outcome: Outcome) -> None:
        self.outcome = outcome
        match outcome.kind:
            case "failed":
                pytest.fail(outcome.text, pytrace=False)
            case "xfailed":
                pytest.xfail(outcome.text)
            case "skipped":
                pytest.skip(outcome.text)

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
        [record] = self.assess_cases("case").records
        measured = ((name, getattr(record, field)) for name, field in _PROPERTIES.items())
        self.user_properties += [(name, value) for name, value in measured if value is not None]
        # A later case may yet verify this one, so that alone must not stop a run under -x.
        may_be_mended = list(record.why_red) == ["unverified"]
        self.conclude(case_outcome(replace(record, why_red={}) if may_be_mended else record))


class GrowthItem(TrialItem):
    """The item of a sweep's growth.

    It runs whichever of its cases this process has not, so it works under xdist, shards and -k.
    It notes them all, and the run fails at its end on any that is red and had no item of its own.
    """

    def runtest(self) -> None:
        [sweep] = self.assess_cases("case of a sweep").sweeps
        # Another solver's sweep may yet excuse one with no count, so that must not stop -x.
        self.conclude(
            growth_outcome(sweep._replace(growth=None) if sweep.reports_no_count else sweep)
        )
