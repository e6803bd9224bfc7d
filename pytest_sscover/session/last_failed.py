"""Additions to pytest's list of last failures, so that --lf can reproduce each failure."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

import pytest

from ..analysis.assessment import Assessment
from ..core.record import Record


def keep_evidence_for_lf(
    config: pytest.Config, records: Sequence[Record], nodeids: Mapping[Hashable, str]
) -> None:
    """Make --lf also rerun each case whose answer gave the true verdict for a failing case.

    Run alone, the failing case would be merely unverified.
    """
    lf_plugin = config.pluginmanager.get_plugin("lfplugin")
    if not lf_plugin:
        return
    settled_digests = {record.digest for record in records if record.red and record.settled}
    for record in records:
        if record.digest in settled_digests and record.truth and not record.settled:
            lf_plugin.lastfailed[nodeids[record.key]] = True


def rerun_contests_with_lf(
    config: pytest.Config,
    assessment: Assessment,
    contest_ids: Iterable[str],
    nodeids: Mapping[Hashable, str],
) -> None:
    """Make --lf rerun the cases of both solvers in each failed comparison with a baseline.

    `contest_ids` are the ids under which the comparisons were reported. They belong to no item, so
    they are taken off the list.
    """
    lf_plugin = config.pluginmanager.get_plugin("lfplugin")
    if not lf_plugin:
        return
    for nodeid in contest_ids:
        lf_plugin.lastfailed.pop(nodeid, None)
    for contest in assessment.contests:
        if contest.exceeded or contest.unchecked:
            for record in (*contest.cases, *contest.baseline_cases):
                lf_plugin.lastfailed[nodeids[record.key]] = True
