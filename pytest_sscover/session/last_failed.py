"""Corrections to pytest's list of last failures, so that --lf can reproduce each failure."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, Literal

import pytest

from ..analysis.assessment import Assessment
from ..core.record import Record
from .items import gate_id


def correct_last_failed(
    config: pytest.Config, assessment: Assessment, nodeids: Mapping[Hashable, str]
) -> None:
    """Make --lf rerun all the cases that a failure rests on, though they passed themselves.

    A gate has no item that could pass in a later run, so its own id is taken off the list.
    """
    lf_plugin = config.pluginmanager.get_plugin("lfplugin")
    if not lf_plugin:
        return
    for gate in assessment.gates:
        _tell(lf_plugin, gate_id(gate, nodeids), "passed")
        if gate.red:
            for record in (*gate.cases, *gate.baseline_cases):
                _tell(lf_plugin, nodeids[record.key], "failed")
    for record in _evidence_for_failures(assessment.records):
        _tell(lf_plugin, nodeids[record.key], "failed")


def _evidence_for_failures(records: Sequence[Record]) -> Iterator[Record]:
    """Yield each case that gave the true verdict for a failing case, which alone is unverified."""
    settled_digests = {record.digest for record in records if record.red and record.settled}
    for record in records:
        if record.digest in settled_digests and record.truth and not record.settled:
            yield record


def _tell(lf_plugin: Any, nodeid: str, outcome: Literal["passed", "failed"]) -> None:
    """Give the --lf plugin a report, since the type of its keys depends on pytest's version."""
    report = pytest.TestReport(nodeid, (nodeid, 0, ""), {}, outcome, longrepr=None, when="call")
    lf_plugin.pytest_runtest_logreport(report)
