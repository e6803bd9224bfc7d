"""The state of the process that receives every report: results, known failures and the summary."""

import os
import sys
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import pytest

from ..analysis.assessment import Assessment
from ..analysis.causes import causes
from ..analysis.disturbances import crowding
from ..core.errors import UserError
from ..core.grouping import grouped
from ..core.machine import usable_cores
from ..core.record import Record
from ..core.text import plural, printable
from ..paper.background import SSC
from ..report.html import html_page, require_libraries
from ..report.parts.summary import Summary
from ..storage.files import check_writable
from ..storage.outputs import PAGE, Output, check_distinct
from ..storage.results_file import ResultsFile, lock_results
from ..suite.known import known_path, update_known
from .folding import Folding
from .items import failed_contests, outcomes_by_item
from .last_failed import keep_evidence_for_lf, rerun_contests_with_lf
from .live_line import LiveLine, is_terminal
from .notes import notes_on
from .outcomes import assess_in_run
from .record_collector import RecordCollector
from .revisions import Revisions


class ReporterPlugin:
    """The plugin that receives the records, has them assessed together, and writes them out.

    It is opened before the run if there is a file to write, so that a bad path fails at once.
    """

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._option = option = config.option
        self._start = config.invocation_params.dir
        self._collector = RecordCollector(self._store)
        self._assessment = Assessment([], [])
        self._revisions = Revisions(config)
        config.pluginmanager.register(self._revisions, "sscover-revisions")
        self._messages: list[str] = []
        self._results = self._html = None
        self._notices: set[str] = set()
        # Not a cached property: pytest 8 reads every attribute of a plugin as it is registered.
        self._summary = cache(self._summarise)
        self._failed = self._has_other_shards = False
        try:
            if option.sscover_resume and not option.sscover_results:
                raise UserError("--sscover-resume needs --sscover-results FILE to resume from")
            if option.sscover_html:
                require_libraries()
                self._html = Output(self._path(option.sscover_html), PAGE)
            if option.sscover_logs:
                check_writable(self._path(option.sscover_logs) / ".log")
            if option.sscover_results:
                path = self._path(option.sscover_results)
                config.add_cleanup(lock_results(path).close)
                self._results = ResultsFile(path, self._start, resume=option.sscover_resume)
                check_distinct([self._html, self._results.output])
        except UserError as error:
            raise pytest.UsageError(printable(str(error))) from None
        self.earlier = self._results.earlier if self._results else []
        self._live_line = None
        if config.pluginmanager.has_plugin("terminalreporter") and is_terminal():
            self._live_line = LiveLine(config.get_terminal_writer().fullwidth)
            config.pluginmanager.register(self._live_line, "sscover-live-line")

    def _path(self, name: str) -> Path:
        return self._start / os.path.expanduser(name)  # noqa: PTH111 - this never raises

    def add(self, report: pytest.TestReport) -> None:
        for note in notes_on(report):
            if note.kind == "notice" and note.text not in self._notices:
                self._notices.add(note.text)
                if terminal := self._config.pluginmanager.get_plugin("terminalreporter"):
                    terminal.write_line(note.text)
        if self._live_line:
            self._live_line.add(report)
        self._revisions.add(report)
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

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        told = getattr(node, "workeroutput", {})
        self._has_other_shards |= told.get("sscover_other_shards", False)

    @pytest.hookimpl(tryfirst=True)  # so that JUnit and --lf learn of a revised outcome
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        closing = partial(self._judge_together, session), partial(self._note_what_ran, session)
        for step in (*closing, self._finish_results, self._record_known_failures, self._write_html):
            try:
                step()
            except UserError as error:
                self._messages.append(f"ERROR: {error}")
                session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def _judge_together(self, session: pytest.Session) -> None:
        collector = self._collector
        collector.close()
        # These ran for a sweep, without their baselines.
        of_other_shards = (replace(record, gates=()) for record in collector.of_other_shards)
        records = [*collector.cases.values(), *of_other_shards]
        whole = assess_in_run(self._config, records, evidence=self.earlier)
        own = [record for record in whole.records if record.key in collector.cases]
        self._assessment = replace(whole, records=own)
        outcomes = outcomes_by_item(self._assessment, collector.nodeids)
        for nodeid in collector.cut_short:
            outcomes.pop(nodeid, None)
        slowdowns = failed_contests(self._assessment, collector.nodeids)
        self._revisions.revise(session, outcomes | slowdowns)
        rerun_contests_with_lf(self._config, self._assessment, slowdowns, collector.nodeids)
        keep_evidence_for_lf(self._config, own, collector.nodeids)
        for record in own:
            collector.amend(record)
        if self._option.verbose <= 0:
            ended = (r for r in own if collector.nodeids[r.key] not in collector.cut_short)
            folding = Folding(causes(ended), collector.nodeids)
            self._config.pluginmanager.register(folding, "sscover-folding")

    def _note_what_ran(self, session: pytest.Session) -> None:
        runner = self._config.pluginmanager.get_plugin("sscover-runner")
        has_other_shards = bool(runner.in_other_shards) if runner else self._has_other_shards
        if has_other_shards and session.exitstatus == pytest.ExitCode.NO_TESTS_COLLECTED:
            session.exitstatus = pytest.ExitCode.OK
        self._failed = session.exitstatus != pytest.ExitCode.OK
        narrowed = any(getattr(self._option, name, None) for name in ("keyword", "markexpr", "lf"))
        empty_shard = has_other_shards and not (self._failed or narrowed)
        if self._collector.cases:
            if (left := session.testscollected - len(self._collector.finished_tests)) > 0:
                tests = plural(session.testscollected, "test")
                self._messages.append(f"The run was cut short: {left:,} of {tests} did not finish.")
            stopped = session.exitstatus == pytest.ExitCode.INTERRUPTED
            if stopped and self._results and self._results.holds_only_old_results:
                self._results = self._html = None
                self._messages.append(
                    "No case ended, so the earlier results are left as they were."
                )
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
        cases = self._assessment.records
        if any(record.failures and not record.manifest for record in cases):
            self._messages.append("Known failures need a manifest: `sscover init` writes one.")
        records = (r for r in (*cases, *self._assessment.growth) if r.manifest)
        for manifest, own in sorted(grouped(records, lambda record: record.manifest).items()):
            path = known_path(Path(manifest))
            if changed := update_known(self._start / path, str(path), own):
                self._messages.append(f"Known failures: {plural(changed, 'change')} to {path}")

    def _summarise(self) -> Summary:
        return Summary(
            self._assessment,
            SSC,
            verbose=self._option.verbose > 0,
            failed=self._failed,
            warnings=list(crowding(self._local_workers(), usable_cores())),
        )

    def _local_workers(self) -> int:
        xdist = self._config.pluginmanager.get_plugin("dsession")
        return sum(bool(spec.popen) for spec in xdist.nodemanager.specs) if xdist else 1

    def _write_html(self) -> None:
        if self._html:
            self._html.write([html_page(self._summary())])
            self._messages.append(f"Report: {self._option.sscover_html}")

    def pytest_terminal_summary(self, terminalreporter: Any, config: pytest.Config) -> None:
        if not self._collector.cases and not self._messages:
            return
        terminalreporter.section("sscover")
        writer = config.get_terminal_writer()
        if self._collector.cases:
            from ..report.terminal import render

            width, colour, claims = writer.fullwidth, writer.hasmarkup, self._option.sscover_claims
            text = render(self._summary(), width=width, colour=colour, claims=claims)
            # Left to pytest, one character that the log cannot encode would escape every line end.
            encoding = sys.stdout.encoding or "utf-8"
            writer.line(text.encode(encoding, "backslashreplace").decode(encoding))
        for message in self._messages:
            writer.line(printable(message))
