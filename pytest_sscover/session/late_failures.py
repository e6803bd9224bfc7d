"""The failures that show only once all of a run's records are held against each other."""

from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

import pytest

from ..analysis.cross_check import contradictions, cross_checked
from ..core.record import Record
from ..paper.background import SSC
from ..report.failure_message import contradiction, failure_message
from ..suite.known import KnownFailures, held_against_known, known_path, read_known
from .items import is_recording
from .record_collector import RecordCollector


def cross_check(
    collector: RecordCollector, earlier: Iterable[Record], config: pytest.Config
) -> Iterator[tuple[str, str]]:
    """Amend each record that another refutes. Yields an item's id and why it fails."""

    @cache
    def known_failures(manifest: str) -> KnownFailures:
        if config.option.sscover_strict or not manifest:
            return {}
        path = known_path(Path(manifest))
        return read_known(config.invocation_params.dir / path, str(path))

    refuted = set()
    for checked in cross_checked(collector.cases.values(), earlier):
        if checked is not (before := collector.cases[checked.key]):
            known, recording = known_failures(checked.manifest), is_recording(config)
            record, changed = held_against_known(checked, known, recording=recording)
            collector.amend(record)
            if record.red and record.failures != before.failures:
                refuted.add(record.digest)
                yield collector.nodeids[record.key], failure_message(record, SSC, changed)
    witnesses = (r for r in collector.cases.values() if r.digest in refuted and r.right)
    _keep_evidence_for_lf((collector.nodeids[record.key] for record in witnesses), config)
    for disagreeing in contradictions(collector.cases.values()):
        for record in disagreeing:
            yield collector.nodeids[record.key], contradiction(disagreeing)


def _keep_evidence_for_lf(witnesses: Iterable[str], config: pytest.Config) -> None:
    """Under --lf the refuted case would run alone, and be merely unverified."""
    if last_failed := config.pluginmanager.get_plugin("lfplugin"):
        last_failed.lastfailed |= dict.fromkeys(witnesses, True)


def report_failure(session: pytest.Session, nodeid: str, complaint: str) -> None:
    """Report it as pytest would, so that the terminal, JUnit and the exit status all have it."""
    path, _, name = nodeid.partition("::")
    report = pytest.TestReport(nodeid, (path, 0, name), {}, "failed", complaint, "call")
    session.config.hook.pytest_runtest_logreport(report=report)
    if session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
