"""Telling failures with one cause once, in pytest's own sections of the terminal summary."""

from collections.abc import Generator, Hashable, Mapping, Sequence
from copy import copy
from typing import Any

import pytest

from ..analysis.causes import Cause
from ..report.failure_message import folded_message


class Folding:
    """The plugin that shows pytest's terminal reporter one report for each cause.

    That reporter prints its sections in a wrapper around `pytest_terminal_summary`. We wrap it from
    both sides, so that other plugins and the closing line still see every report.
    """

    def __init__(self, causes: Sequence[Cause], nodeids: Mapping[Hashable, str]) -> None:
        """`nodeids` has the id of each case's item, by the key of its record."""
        self._shown = {nodeids[cause.smallest.key]: cause for cause in causes if cause.others}
        self._hidden = {nodeids[record.key] for cause in causes for record in cause.others}
        self._all: list[pytest.TestReport] = []

    @pytest.hookimpl(wrapper=True, tryfirst=True, specname="pytest_terminal_summary")
    def pytest_fold(self, terminalreporter: Any) -> Generator[None]:
        failed = terminalreporter.stats.get("failed", [])
        self._all = list(failed)
        failed[:] = self._folded()
        try:
            yield
        finally:
            failed[:] = self._all

    @pytest.hookimpl(wrapper=True, trylast=True, specname="pytest_terminal_summary")
    def pytest_unfold(self, terminalreporter: Any) -> Generator[None]:
        failed = terminalreporter.stats.get("failed", [])
        failed[:] = self._all
        try:
            yield
        finally:
            failed[:] = self._folded()

    def _folded(self) -> list[pytest.TestReport]:
        reports = [copy(report) for report in self._all if report.nodeid not in self._hidden]
        for report in reports:
            if cause := self._shown.get(report.nodeid):
                report.longrepr = folded_message(cause, str(report.longrepr))
        return reports
