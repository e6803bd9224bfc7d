"""The state of the process that receives every report: results, known failures and the summary."""

import os
import sys
from functools import partial
from pathlib import Path
from typing import Any

import pytest

from ..core.errors import UserError
from ..core.grouping import grouped
from ..core.outputs import PAGE, Output, check_distinct
from ..core.record import Record
from ..core.results import ResultsFile
from ..core.text import plural, printable
from ..report.page import html_page, require_libraries
from ..suite.known import known_path, update_known
from .record_collector import RecordCollector


class ReporterPlugin:
    """Opened before the run if there is a file to write, so that a bad path fails at once."""

    def __init__(self, config: pytest.Config) -> None:
        self._option = option = config.option
        self._start = config.invocation_params.dir
        self._collector = RecordCollector(self._store)
        self._messages: list[str] = []
        self._results = self._html = None
        self._failed = False
        try:
            if option.sscover_resume and not option.sscover_results:
                raise UserError("--sscover-resume needs --sscover-results FILE to resume from")
            if option.sscover_html:
                require_libraries()
                self._html = Output(self._path(option.sscover_html), PAGE)
            if option.sscover_results:
                path = self._path(option.sscover_results)
                self._results = ResultsFile(path, self._start, resume=option.sscover_resume)
                check_distinct([self._html, self._results.output])
        except UserError as error:
            raise pytest.UsageError(printable(str(error))) from None
        self.earlier = self._results.earlier if self._results else []

    def _path(self, name: str) -> Path:
        return self._start / os.path.expanduser(name)  # noqa: PTH111 - this never raises

    def add(self, report: pytest.TestReport) -> None:
        try:
            self._collector.add(report)
        except UserError as error:
            pytest.exit(printable(str(error)), pytest.ExitCode.USAGE_ERROR)

    def _store(self, record: Record) -> None:
        if self._results:
            self._results.add(record)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """An xdist worker may be on a machine that does not have the results file."""
        node.workerinput["sscover"] = [record.to_json() for record in self.earlier]

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        close = partial(self._close_collector, session)
        self._failed = session.exitstatus != pytest.ExitCode.OK
        for write in (close, self._finish_results, self._record_known_failures, self._write_html):
            try:
                write()
            except UserError as error:
                self._messages.append(f"ERROR: {error}")
                session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def _close_collector(self, session: pytest.Session) -> None:
        self._collector.close()
        finished = session.exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
        narrowed = any(getattr(self._option, name, None) for name in ("keyword", "markexpr", "lf"))
        empty_shard = self._option.sscover_shard and finished and not narrowed
        if self._collector.cases:
            if (left := session.testscollected - len(self._collector.finished_tests)) > 0:
                tests = plural(session.testscollected, "test")
                self._messages.append(f"The run was cut short: {left:,} of {tests} did not finish.")
        elif not empty_shard and (self._results or self._html):
            # A typo must not wipe the files of the last run. An empty shard is no typo.
            self._results = self._html = None
            self._messages.append("No case ran, so no results or report were written.")

    def _finish_results(self) -> None:
        if self._results:
            self._results.finish()
            self._messages.append(f"Results: {self._option.sscover_results}")
            if self._option.sscover_resume:
                reused = plural(len(self._collector.reused), "record")
                self._messages[-1] += f" ({reused} reused)"

    def _record_known_failures(self) -> None:
        if not self._option.sscover_record:
            return
        if any(
            record.failures and not record.manifest for record in self._collector.cases.values()
        ):
            self._messages.append("Known failures need a manifest: `sscover init` writes one.")
        records = (
            r
            for r in (*self._collector.cases.values(), *self._collector.growth.values())
            if r.manifest
        )
        for manifest, own in sorted(grouped(records, lambda record: record.manifest).items()):
            path = known_path(Path(manifest))
            if changed := update_known(self._start / path, str(path), own):
                self._messages.append(f"Known failures: {plural(changed, 'change')} to {path}")

    def _write_html(self) -> None:
        if self._html:
            page = html_page(
                list(self._collector.cases.values()),
                growth=list(self._collector.growth.values()),
                failed=self._failed,
            )
            self._html.write([page])
            self._messages.append(f"Report: {self._option.sscover_html}")

    def pytest_terminal_summary(self, terminalreporter: Any, config: pytest.Config) -> None:
        if not self._collector.cases and not self._messages:
            return
        terminalreporter.section("sscover")
        writer = config.get_terminal_writer()
        if self._collector.cases:
            from ..report.terminal import render

            text = render(
                list(self._collector.cases.values()),
                width=writer.fullwidth,
                colour=writer.hasmarkup,
                claims=self._option.sscover_claims,
                verbose=self._option.verbose > 0,
                growth=list(self._collector.growth.values()),
                failed=self._failed,
            )
            # Left to pytest, one character that the log cannot encode would escape every line end.
            encoding = sys.stdout.encoding or "utf-8"
            writer.line(text.encode(encoding, "backslashreplace").decode(encoding))
        for message in self._messages:
            writer.line(printable(message))
