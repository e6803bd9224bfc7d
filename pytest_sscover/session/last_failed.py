"""Additions to pytest's list of last failures, so that --lf can reproduce each failure."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

import pytest

from ..analysis.assessment import Assessment
from ..core.record import Record


def keep_evidence_for_lf(
    config: pytest.Config, records: Sequence[Record], nodeids: Mapping[Hashable, str]
) -> None:
    """Have --lf run the cases that settled a red one, which would be merely unverified alone."""
    needed = {record.digest for record in records if record.red and record.settled}
    witnesses = (r for r in records if r.digest in needed and r.truth and not r.settled)
    if last_failed := config.pluginmanager.get_plugin("lfplugin"):
        last_failed.lastfailed |= {nodeids[record.key]: True for record in witnesses}


def rerun_contests_with_lf(
    config: pytest.Config,
    assessment: Assessment,
    failures: Iterable[str],
    nodeids: Mapping[Hashable, str],
) -> None:
    """Have --lf run both sides of a red contest, in place of its `failures`, which are no items."""
    if not (last_failed := config.pluginmanager.get_plugin("lfplugin")):
        return
    for nodeid in failures:
        last_failed.lastfailed.pop(nodeid, None)
    for contest in assessment.contests:
        if contest.exceeded or contest.unchecked:
            cases = *contest.cases, *contest.baseline_cases
            last_failed.lastfailed |= {nodeids[record.key]: True for record in cases}
