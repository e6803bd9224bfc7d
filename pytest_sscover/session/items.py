"""The items: one for each case, and one for each limit on growth."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import pytest

from ..analysis.assessment import Assessment, gate_record
from ..analysis.gates import MeasuredGate
from ..analysis.sweeps import growth_name
from ..core.record import Record
from ..report.failure_message import gate_message
from ..suite.case import Case
from ..suite.known import KnownFailures, with_known_failures
from ..trial.runner import CaseResult
from ..utils.text import join_remarks
from .marks import known_failure_by_mark, must_not_run, xfail_reason
from .notes import Note, NoteKind
from .outcomes import Outcome, assess_in_run, case_outcome, case_outcome_so_far, growth_outcome

# The record's field behind each property of an item, which pytest writes to a JUnit file.
_PROPERTY_FIELDS = {
    "operations": "operations",
    "N": "size",
    "seconds": "seconds",
    "cpu_seconds": "cpu_seconds",
    "peak_memory": "peak_memory",
}


def case_item_name(case: Case | Record) -> str:
    """Return the name of a case's item, such as `f.cnf[cadical]`."""
    run = f"-run{case.run}" if case.repeat > 1 else ""
    return f"{case.instance}[{case.key.solver}{run}]"


def growth_item_name(case: Record) -> str:
    """Return the name of the item that limits the growth of the case's sweep."""
    return f"{growth_name(case)}[{case.label}]"


def outcomes_by_item(assessment: Assessment, nodeids: Mapping[Hashable, str]) -> dict[str, Outcome]:
    """Return the outcome of the item of each case and each limit on growth, by its id.

    `nodeids` has the id of each case's item, by the key of the case's record.
    """
    of_items = (record for record in assessment.records if not record.from_fixture)
    outcomes = {nodeids[record.key]: case_outcome(record) for record in of_items}
    for sweep in assessment.sweeps:
        if sweep.limit:
            case = sweep.cases[0]
            nodeid = _id_prefix(case, nodeids) + growth_item_name(case)
            outcomes[nodeid] = growth_outcome(sweep)
    return outcomes


def failed_gates(assessment: Assessment, nodeids: Mapping[Hashable, str]) -> dict[str, Outcome]:
    """Return a failed outcome for each red gate, by the gate's id."""
    return {
        gate_id(gate, nodeids): Outcome("failed", gate_message(gate))
        for gate in assessment.gates
        if gate.red
    }


def gate_id(gate: MeasuredGate, nodeids: Mapping[Hashable, str]) -> str:
    """Return the id under which a gate is reported. It has no item, so the id is made up."""
    return _id_prefix(gate.cases[0], nodeids) + case_item_name(gate_record(gate))


def _id_prefix(case: Record, nodeids: Mapping[Hashable, str]) -> str:
    """Return the start of a case's id, which all cases of the same file share."""
    path, separator, _ = nodeids[case.key].partition("::")
    return path + separator


class TrialItem(pytest.Item):
    """An item that runs cases, and takes its outcome from their records alone.

    Once the run has all its records, the `ReporterPlugin` may revise that outcome.
    """

    instance: str
    """The name of the item's formula, or of the limit on growth that the item checks."""
    case_items: Sequence["CaseItem"]
    """The own item of each case that this item runs, whether or not that item is selected."""
    notes: Sequence[Note] = ()
    """The records that wait to be attached to the item's next report."""
    outcome: Outcome | None = None
    """The outcome that waits to be attached to the item's next report."""
    rank = 0
    """The number whose remainder, when divided by the number of shards, picks the item's shard."""

    @classmethod
    def _named(cls, parent: pytest.File, name: str) -> Self:
        # Left to derive the id of a name in brackets, pytest 9.2 does not find it again for --lf.
        return cls.from_parent(parent, name=name, nodeid=f"{parent.nodeid}::{name}")

    @property
    def cases(self) -> list[Case]:
        """The cases that this item runs."""
        return [item.case for item in self.case_items]

    def assess_cases(self, kind: NoteKind) -> Assessment:
        """Run the item's cases, and return their assessment.

        Each assessed record is also kept as a `Note` of the given kind, for the item's report.
        """
        results = [item.run() for item in self.case_items]
        reused_keys = {result.record.key for result in results if result.reused}
        assessment = assess_in_run(self.config, (result.record for result in results))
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
                pytest.xfail(join_remarks(outcome.text, xfail_reason(self)) or "")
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
    """The item that runs one case."""

    case: Case
    run_case: Callable[[Case], CaseResult]
    known: KnownFailures
    growth_item: "GrowthItem | None" = None
    """The item that limits the growth of the case's sweep, if any."""

    @classmethod
    def create(
        cls,
        parent: pytest.File,
        case: Case,
        run_case: Callable[[Case], CaseResult],
        known: KnownFailures,
    ) -> Self:
        """Return a new item of the file `parent`, which runs its case through `run_case`."""
        item = cls._named(parent, case_item_name(case))
        item.instance = case.instance
        item.case_items = [item]
        item.case = case
        item.run_case = run_case
        item.known = known
        for mark in case.marks:
            item.add_marker(mark)
        return item

    def run(self) -> CaseResult:
        """Run the case, and give its record its known failures. A mark overrides the file."""
        record, reused = self.run_case(self.case)
        record = with_known_failures(record, self.known)
        record = record.with_fields(
            known_failure=known_failure_by_mark(self) or record.known_failure,
            known_growth=known_failure_by_mark(self.growth_item) or record.known_growth,
        )
        return CaseResult(record, reused)

    def runtest(self) -> None:
        [record] = self.assess_cases("case").records
        for name, field in _PROPERTY_FIELDS.items():
            value = getattr(record, field)
            if value is not None:
                self.user_properties.append((name, value))
        self.conclude(case_outcome_so_far(record))


class GrowthItem(TrialItem):
    """The item that fails if a sweep's growth is above `max_exponent`.

    The item runs each case of the sweep that this process has not run, so it works under xdist,
    shards and -k. It reports all the cases, so a red case fails the run even if its own item was
    not selected.
    """

    @classmethod
    def create(cls, parent: pytest.File, case_items: Sequence[CaseItem]) -> Self:
        """Return a new item of the file `parent`, for the sweep of these items' cases."""
        first = case_items[0].case.blank_record()
        item = cls._named(parent, growth_item_name(first))
        item.instance = growth_name(first)
        item.case_items = case_items
        for case_item in case_items:
            case_item.growth_item = item
        for mark in _marks_of_sweep(item.cases):
            item.add_marker(mark)
        return item

    def setup(self) -> None:
        if any(map(must_not_run, self.case_items)):
            pytest.skip("growth not judged: a mark skips one of its cases")

    def runtest(self) -> None:
        [sweep] = self.assess_cases("case of a sweep").sweeps
        if sweep.reports_no_count:
            # Another solver's sweep may yet excuse this, so it must not stop a run under -x.
            sweep = sweep._replace(growth=None)
        self.conclude(growth_outcome(sweep))


def _marks_of_sweep(cases: Sequence[Case]) -> list[str]:
    """Return the marks of a growth item, which `-m` must leave out with any case that it runs."""
    marks = {mark for case in cases for mark in case.marks}
    if not all("xfail" in case.marks for case in cases):
        marks.discard("xfail")  # a few wrong verdicts do not excuse the growth
    return sorted(marks)
