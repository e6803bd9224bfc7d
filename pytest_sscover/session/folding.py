"""Folding of the failures that share a cause into one entry of pytest's terminal summary."""

from collections.abc import Generator, Hashable, Mapping, Sequence
from copy import copy
from typing import Any

import pytest

from ..analysis.causes import Cause
from ..report.failure_message import folded_message


class Folding:
    """The plugin that shows pytest's terminal reporter only one failed report for each cause.

    The terminal reporter prints its sections in a wrapper around `pytest_terminal_summary`. This
    plugin has a wrapper outside the reporter's, which folds the reports, and a wrapper inside,
    which unfolds them. So other plugins and pytest's closing line still see every report.
    """

    def __init__(self, causes: Sequence[Cause], nodeids: Mapping[Hashable, str]) -> None:
        """Choose which failed reports to hide.

        `nodeids` has the id of each case's item, by the key of the case's record.
        """
        self._cause_by_nodeid = {
            nodeids[cause.smallest.key]: cause for cause in causes if cause.others
        }
        self._hidden_nodeids = {nodeids[record.key] for cause in causes for record in cause.others}
        self._all_failed: list[pytest.TestReport] = []

    @pytest.hookimpl(wrapper=True, tryfirst=True, specname="pytest_terminal_summary")
    def pytest_fold(self, terminalreporter: Any) -> Generator[None]:
        """Leave one failed report for each cause while pytest's terminal reporter prints."""
        failed = terminalreporter.stats.get("failed", [])
        self._all_failed = list(failed)
        failed[:] = self._folded()
        try:
            yield
        finally:
            failed[:] = self._all_failed

    @pytest.hookimpl(wrapper=True, trylast=True, specname="pytest_terminal_summary")
    def pytest_unfold(self, terminalreporter: Any) -> Generator[None]:
        """Restore every failed report for as long as other plugins write their summaries."""
        failed = terminalreporter.stats.get("failed", [])
        failed[:] = self._all_failed
        try:
            yield
        finally:
            failed[:] = self._folded()

    def _folded(self) -> list[pytest.TestReport]:
        """Return a copy of one failed report per cause, with a message for all that share it."""
        reports = [
            copy(report) for report in self._all_failed if report.nodeid not in self._hidden_nodeids
        ]
        for report in reports:
            cause = self._cause_by_nodeid.get(report.nodeid)
            if cause:
                report.longrepr = folded_message(cause, str(report.longrepr))
        return reports
