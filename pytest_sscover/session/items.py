"""The pytest items: one for each case, and one for each limit on how fast cost may grow."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import pytest

from ..analysis.assessment import Assessment, slowdown_record
from ..analysis.baselines import Contest
from ..analysis.sweeps import growth_name
from ..core.record import Record
from ..report.failure_message import contest_message
from ..suite.case import Case
from ..suite.known import KnownFailures, with_known_failures
from ..trial.runner import CaseResult
from .notes import Note, NoteKind
from .outcomes import Outcome, assess_in_run, case_outcome, growth_outcome

# The record's field behind each property of an item, which pytest writes to a JUnit file.
_PROPERTY_FIELDS = {
    "operations": "operations",
    "N": "size",
    "seconds": "seconds",
    "cpu_seconds": "cpu_seconds",
    "peak_memory": "peak_memory",
}


def case_item_name(case: Record) -> str:
    """Return the name of a case's item, such as `f.cnf[cadical]`."""
    run = f"-run{case.run}" if case.repeat > 1 else ""
    return f"{case.instance}[{case.label}{run}]"


def growth_item_name(case: Record) -> str:
    """Return the name of the pytest item that limits how fast cost grows in the case's series.

    A series, or sweep, is a set of cases over whose sizes the growth of cost is fitted.
    """
    return f"{growth_name(case)}[{case.label}]"


def outcomes_by_item(assessment: Assessment, nodeids: Mapping[Hashable, str]) -> dict[str, Outcome]:
    """Return the outcome of the pytest item of each case and each limit on growth, by its id.

    `nodeids` has the id of each case's item, by the key of the case's record.
    """
    outcomes = {nodeids[record.key]: case_outcome(record) for record in assessment.records}
    for sweep in assessment.sweeps:
        if sweep.limit:
            case = sweep.cases[0]
            nodeid = _id_prefix(case, nodeids) + growth_item_name(case)
            outcomes[nodeid] = growth_outcome(sweep)
    return outcomes


def failed_contests(assessment: Assessment, nodeids: Mapping[Hashable, str]) -> dict[str, Outcome]:
    """Return a failed outcome for each red gate, by the gate's id."""
    return {
        contest_id(contest, nodeids): Outcome("failed", contest_message(contest))
        for contest in assessment.contests
        if contest.red
    }


def contest_id(contest: Contest, nodeids: Mapping[Hashable, str]) -> str:
    """Return the id under which a gate is reported. It has no item, so the id is made up."""
    return _id_prefix(contest.cases[0], nodeids) + case_item_name(slowdown_record(contest))


def _id_prefix(case: Record, nodeids: Mapping[Hashable, str]) -> str:
    """Return the start of the pytest id of a case, which all cases of the same file share."""
    return nodeids[case.key].removesuffix(case_item_name(case))


class TrialItem(pytest.Item):
    """A pytest item that runs cases, and takes its outcome from their records alone.

    Once the run has all its records, the `ReporterPlugin` may revise that outcome.
    """

    run_case: Callable[[Case], CaseResult]
    known: KnownFailures
    instance: str
    """The name of the pytest item's formula, or of the limit on growth that the item checks."""
    cases: Sequence[Case]
    notes: Sequence[Note] = ()
    """The records that wait to be attached to this pytest item's next report."""
    outcome: Outcome | None = None
    """The outcome that waits to be attached to the item's next report."""
    rank = 0
    """The number that decides which part (shard) of a split run has this pytest item.

    What counts is its remainder when divided by the number of shards.
    """

    @classmethod
    def create(
        cls,
        parent: pytest.File,
        name: str,
        run_case: Callable[[Case], CaseResult],
        known: KnownFailures,
        instance: str,
        cases: Sequence[Case],
    ) -> Self:
        """Return a new item of the file `parent`, which runs its cases through `run_case`."""
        # Left to derive the id of a name in brackets, pytest 9.2 does not find it again for --lf.
        item = cls.from_parent(parent, name=name, nodeid=f"{parent.nodeid}::{name}")
        item.run_case = run_case
        item.known = known
        item.instance = instance
        item.cases = cases
        # A growth item runs all its cases, so `-m` must leave it out with any of them.
        for mark in dict.fromkeys(mark for case in cases for mark in case.marks):
            item.add_marker(mark)
        return item

    def assess_cases(self, kind: NoteKind) -> Assessment:
        """Run this pytest item's cases, and return the assessment of which of them fail.

        Each assessed record is also kept as a `Note` of the given kind, for the item's report.
        """
        results = [self.run_case(case) for case in self.cases]
        reused_keys = {result.record.key for result in results if result.reused}
        required = self.config.option.sscover_require_verified
        records = (replace(result.record, require_verified=required) for result in results)
        with_known = (with_known_failures(record, self.known) for record in records)
        assessment = assess_in_run(self.config, with_known)
        prefix = self.nodeid.removesuffix(self.name)
        self.notes = [
            Note(kind, record.to_json(), prefix + case_item_name(record), record.key in reused_keys)
            for record in assessment.records
        ]
        return assessment

    def conclude(self, outcome: Outcome) -> None:
        """End the item with the outcome, by raising pytest's exception unless it is a pass."""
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
    """The item that runs one solver once on one formula."""

    def runtest(self) -> None:
        [record] = self.assess_cases("case").records
        for name, field in _PROPERTY_FIELDS.items():
            value = getattr(record, field)
            if value is not None:
                self.user_properties.append((name, value))
        if record.why_red.keys() <= {"unverified", "no-count"}:
            # A later case may yet verify the answer or excuse the count, so -x must not stop here.
            record = replace(record, why_red={})
        self.conclude(case_outcome(record))


class GrowthItem(TrialItem):
    """The pytest item that fails if a solver's cost grows faster than size to `max_exponent`.

    The growth is fitted over a sweep, which is a series of cases of different sizes. The item runs
    each case that this process has not run, so it works under xdist, shards and -k. It reports all
    the cases, so a failing case fails the run even if its own item was not selected.
    """

    def runtest(self) -> None:
        [sweep] = self.assess_cases("case of a sweep").sweeps
        if sweep.reports_no_count:
            # Another solver's sweep may yet excuse this, so it must not stop a run under -x.
            sweep = sweep._replace(growth=None)
        self.conclude(growth_outcome(sweep))
