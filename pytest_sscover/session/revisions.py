"""Correcting the outcomes that pytest has reported, once all the run's records are in.

A test ends before the later cases have run, and those may refute or confirm its solver's answer.
pytest cannot take a report back. So we send a new one, and strike the old one from the terminal's
counts, from the exit status and from the JUnit file.
"""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

from ..storage.files import replacing
from .notes import outcome_on
from .outcomes import Outcome

# The attribute of <testsuite> that counts each kind of child of a <testcase>.
_JUNIT_TOTALS = {"failure": "failures", "skipped": "skipped", "error": "errors"}


class Revisions:
    """The plugin that remembers the reported outcomes of sscover's items, and can replace them."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._reports: dict[str, list[pytest.TestReport]] = defaultdict(list)
        """The reports that carry an outcome, by the id of their item."""
        self._withdrawn: set[int] = set()
        """The `id()` of each report that has been replaced."""
        self._revised_count = 0

    def add(self, report: pytest.TestReport) -> None:
        """Remember the report, if it carries the outcome of one of sscover's items."""
        is_final = report.passed or report.failed or report.skipped  # a "rerun" is none of these
        if outcome_on(report) and is_final:
            self._reports[report.nodeid].append(report)

    def revise(self, session: pytest.Session, outcomes: Mapping[str, Outcome]) -> None:
        """Report each final outcome that differs from the reported one, and fix the exit status.

        An item that did not run is reported only if its final outcome is a failure.
        """
        failures_before = session.testsfailed
        collected = session.testscollected
        for nodeid, outcome in outcomes.items():
            earlier = self._reports[nodeid]
            if any(outcome_on(report) == outcome for report in earlier):
                continue
            if earlier or outcome.kind == "failed":
                if not earlier:  # as for a gate, which would take the progress past 100%
                    session.testscollected += 1
                self._withdraw(session, earlier)
                self._report(nodeid, outcome, earlier[-1] if earlier else None)
        session.testscollected = collected
        if session.testsfailed and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        all_withdrawn = failures_before and not (session.testsfailed or session.shouldfail)
        if all_withdrawn and session.exitstatus == pytest.ExitCode.TESTS_FAILED:
            session.exitstatus = pytest.ExitCode.OK

    def _withdraw(self, session: pytest.Session, reports: Sequence[pytest.TestReport]) -> None:
        session.testsfailed -= sum(report.failed for report in reports)
        self._withdrawn.update(id(report) for report in reports)

    def _report(self, nodeid: str, outcome: Outcome, earlier: pytest.TestReport | None) -> None:
        """Send pytest a new call report and teardown report, modelled on any `earlier` report."""
        path, _, name = nodeid.partition("::")
        shared: dict[str, Any] = {
            "nodeid": nodeid,
            "location": earlier.location if earlier else (path, 0, name),
            "keywords": {},
            "user_properties": earlier.user_properties if earlier else [],
        }
        outcome_fields = _outcome_fields(outcome, str(self._config.rootpath / path))
        duration = earlier.duration if earlier else 0
        call = pytest.TestReport(**shared, **outcome_fields, when="call", duration=duration)
        teardown = pytest.TestReport(**shared, outcome="passed", longrepr=None, when="teardown")
        terminal = self._config.pluginmanager.get_plugin("terminalreporter")
        if terminal and not self._revised_count:
            terminal.line("")  # the last line of the progress is full
        for report in (call, teardown):
            self._config.hook.pytest_runtest_logreport(report=report)
        self._revised_count += 1

    @pytest.hookimpl(trylast=True)  # once the JUnit file is written, and before the summary
    def pytest_sessionfinish(self) -> None:
        """Remove each replaced report from the terminal's counts and from the JUnit file."""
        if not self._withdrawn:
            return
        terminal = self._config.pluginmanager.get_plugin("terminalreporter")
        if terminal:
            for category, reports in list(terminal.stats.items()):
                reports[:] = [report for report in reports if id(report) not in self._withdrawn]
                if not reports:
                    del terminal.stats[category]
        junit_option = getattr(self._config.option, "xmlpath", None)
        if junit_option:
            path = Path(os.path.expandvars(junit_option)).expanduser()
            _remove_from_junit(self._config.invocation_params.dir / path, self._revised_count)


def _outcome_fields(outcome: Outcome, path: str) -> dict[str, Any]:
    """Return the fields of a `TestReport` that express the outcome."""
    match outcome.kind:
        case "xfailed":
            return {"outcome": "skipped", "longrepr": outcome.text, "wasxfail": outcome.text}
        case "skipped":
            return {"outcome": "skipped", "longrepr": (path, 1, f"Skipped: {outcome.text}")}
        case _:
            return {"outcome": outcome.kind, "longrepr": outcome.text or None}


def _remove_from_junit(path: Path, revised_count: int) -> None:
    """Remove from a JUnit file each test case that one of the last `revised_count` replaces."""
    if not path.is_file():  # a pipe cannot be read back
        return
    tree = ElementTree.parse(path)
    suite = next(tree.iter("testsuite"))
    cases = suite.findall("testcase")
    revised_names = {_name(case) for case in cases[-revised_count:]}
    for case in cases[:-revised_count]:
        if _name(case) in revised_names:
            _remove(case, suite)
    with replacing(path) as draft:
        tree.write(draft, encoding="utf-8", xml_declaration=True)


def _remove(case: ElementTree.Element, suite: ElementTree.Element) -> None:
    """Remove a <testcase> from a JUnit <testsuite>, and from that element's totals."""
    suite.remove(case)
    outcome_totals = [_JUNIT_TOTALS[child.tag] for child in case if child.tag in _JUNIT_TOTALS]
    for total in ("tests", *outcome_totals):
        count = int(suite.attrib[total])
        suite.set(total, str(count - 1))


def _name(case: ElementTree.Element) -> tuple[str | None, str | None]:
    return case.get("classname"), case.get("name")
