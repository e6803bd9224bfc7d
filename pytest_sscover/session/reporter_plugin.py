"""The plugin that receives every report, and writes the results, known failures and summary."""

import os
import sys
import traceback
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import pytest

from ..analysis.assessment import Assessment
from ..analysis.breakdown import unknown_parameter_message
from ..analysis.causes import causes
from ..analysis.disturbances import crowding_warnings
from ..core.grouping import grouped
from ..core.record import Record
from ..paper.background import SSC
from ..report.html import html_page, require_libraries
from ..report.parts.summary import Summary
from ..storage.files import check_writable
from ..storage.outputs import PAGE, Output, check_distinct
from ..storage.pending import Plan
from ..storage.results import parse_record
from ..storage.results_file import ResultsFile, lock_results
from ..suite.known import known_path, update_known
from ..utils.errors import UserError
from ..utils.machine import usable_cores
from ..utils.text import plural, printable
from .folding import Folding
from .items import failed_gates, outcomes_by_item
from .last_failed import correct_last_failed
from .live_line import LiveLine, is_terminal
from .notes import notes_on
from .outcomes import Outcome, assess_in_run, outcome_of_checks
from .record_collector import RecordCollector
from .revisions import Revisions

_NOT_A_FAILURE = (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)


class ReporterPlugin:
    """The plugin that receives the records, has them assessed together, and writes them out.

    If there is a file to write, the plugin is created before the run, so a bad path fails at once.
    """

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._option = config.option
        self._verbose = config.getoption("verbose", default=0) > 0  # absent under -p no:terminal
        self._start = config.invocation_params.dir
        self._collector = RecordCollector(self._store)
        self._assessment = Assessment([], [])
        self._revisions = Revisions(config)
        config.pluginmanager.register(self._revisions, "sscover-revisions")
        self._messages: list[str] = []
        """The lines to print at the end of the terminal summary."""
        self._results: ResultsFile | None = None
        self._html: Output | None = None
        self._shown_notices: set[str] = set()
        # Not a cached property: pytest 8 reads every attribute of a plugin as it is registered.
        self._summary = cache(self._summarise)
        self._failed = False
        self._workers_have_other_shards = False
        try:
            self._open_outputs()
        except UserError as error:
            raise pytest.UsageError(printable(str(error))) from None
        self.earlier: Sequence[Record] = self._results.earlier if self._results else []
        """The records of earlier runs, which this run may resume from."""
        self._live_line = None
        if config.pluginmanager.has_plugin("terminalreporter") and is_terminal():
            self._live_line = LiveLine(config.get_terminal_writer().fullwidth)
            config.pluginmanager.register(self._live_line, "sscover-live-line")

    def _open_outputs(self) -> None:
        """Check each file and folder that the options name for output, or raise `UserError`."""
        option = self._option
        if option.sscover_resume and not option.sscover_results:
            raise UserError("--sscover-resume needs --sscover-results FILE to resume from")
        if option.sscover_html:
            require_libraries()
            self._html = Output(self._path(option.sscover_html), PAGE)
        if option.sscover_logs:
            check_writable(self._path(option.sscover_logs) / ".log")
        if option.sscover_results:
            path = self._path(option.sscover_results)
            self._config.add_cleanup(lock_results(path).close)
            self._results = ResultsFile(path, self._start, resume=option.sscover_resume)
            check_distinct([self._html, self._results.output])

    def _path(self, name: str) -> Path:
        return self._start / os.path.expanduser(name)  # noqa: PTH111 - this never raises

    def add(self, report: pytest.TestReport) -> None:
        """Take in a report: show its lines for the user, and store its records."""
        for note in notes_on(report):
            if note.kind == "notice":
                self._show_once(note.text)
            elif note.kind == "plan" and self._results:
                self._results.expect(Plan.from_json(note.text))
            elif note.kind == "settled" and self._results:
                self._results.settle(parse_record(note.text).key)
        if self._live_line:
            self._live_line.add(report)
        self._revisions.add(report)
        try:
            self._collector.add(report)
        except UserError as error:
            pytest.exit(printable(str(error)), pytest.ExitCode.USAGE_ERROR)

    def _show_once(self, notice: str) -> None:
        """Print a line for the user, unless another xdist worker has sent the same one."""
        if notice in self._shown_notices:
            return
        self._shown_notices.add(notice)
        terminal = self._config.pluginmanager.get_plugin("terminalreporter")
        if terminal:
            terminal.write_line(notice)

    def _store(self, record: Record) -> None:
        if self._results:
            self._results.add(record)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """Send the earlier records to an xdist worker, whose machine may lack the results file."""
        node.workerinput["sscover"] = [record.to_json() for record in self.earlier]

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        """Learn whether a finished xdist worker left items to other shards."""
        worker_output = getattr(node, "workeroutput", {})
        self._workers_have_other_shards |= worker_output.get("sscover_other_shards", False)

    @pytest.hookimpl(tryfirst=True)  # so that JUnit and --lf learn of a revised outcome
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """Assess all the records, and write each output, even if an earlier output fails."""
        steps = (
            partial(self._judge_together, session),
            partial(self._note_what_ran, session),
            self._note_unknown_parameter,
            self._finish_results,
            self._record_known_failures,
            self._write_html,
            self._call_record_hook,
        )
        for step in steps:
            try:
                step()
            except UserError as error:
                self._messages.append(f"ERROR: {error}")
                session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def _judge_together(self, session: pytest.Session) -> None:
        """Judge all the records together, and correct pytest's reports and the results to match."""
        collector = self._collector
        collector.close()
        self._assessment = self._assess()
        records = self._assessment.records
        outcomes = outcomes_by_item(self._assessment, collector.nodeids)
        outcomes |= self._outcomes_of_tests()
        for nodeid in collector.cut_short:
            outcomes.pop(nodeid, None)
        gate_failures = failed_gates(self._assessment, collector.nodeids)
        self._revisions.revise(session, outcomes | gate_failures)
        correct_last_failed(self._config, self._assessment, collector.nodeids)
        for record in records:
            collector.amend(record)
        if not self._verbose:
            self._fold_failures()

    def _outcomes_of_tests(self) -> dict[str, Outcome]:
        """Return each outcome that the fixture's records give to a test that has not failed."""
        collector = self._collector
        checked = (record for record in self._assessment.records if record.from_fixture)
        by_test = grouped(checked, lambda record: collector.nodeids[record.key])
        return {
            nodeid: outcome
            for nodeid, records in by_test.items()
            if nodeid not in collector.failed_tests and (outcome := outcome_of_checks(records))
        }

    def _assess(self) -> Assessment:
        """Judge all collected records, and return the assessment of this shard's cases alone."""
        collector = self._collector
        # The cases of other shards ran for a sweep, without their baselines.
        of_other_shards = (replace(record, gates=()) for record in collector.of_other_shards)
        records = [*collector.cases.values(), *of_other_shards]
        assessment = assess_in_run(self._config, records, evidence=self.earlier)
        of_this_shard = [record for record in assessment.records if record.key in collector.cases]
        return replace(assessment, records=of_this_shard)

    def _fold_failures(self) -> None:
        """Have the terminal summary show only one failure for each cause."""
        nodeids = self._collector.nodeids
        ended = (
            record
            for record in self._assessment.records
            if nodeids[record.key] not in self._collector.cut_short
            and not record.from_fixture  # a test's failure is its own to tell
        )
        folding = Folding(causes(ended), nodeids)
        self._config.pluginmanager.register(folding, "sscover-folding")

    def _note_what_ran(self, session: pytest.Session) -> None:
        """Keep the old output files if the run has nothing new, and let an empty shard pass."""
        has_other_shards = self._has_other_shards()
        if has_other_shards and session.exitstatus == pytest.ExitCode.NO_TESTS_COLLECTED:
            session.exitstatus = pytest.ExitCode.OK
        self._failed = session.exitstatus != pytest.ExitCode.OK
        is_filtered = any(
            getattr(self._option, name, None) for name in ("keyword", "markexpr", "lf")
        )
        is_empty_shard = has_other_shards and not (self._failed or is_filtered)
        if self._collector.cases:
            self._note_unfinished_tests(session)
            stopped = session.exitstatus == pytest.ExitCode.INTERRUPTED
            if stopped and self._results and self._results.holds_only_old_results:
                self._cancel_outputs("No case ended, so the earlier results are left as they were.")
        elif not is_empty_shard and (self._results or self._html):
            had_nothing_to_do = session.exitstatus in _NOT_A_FAILURE
            if had_nothing_to_do and self._results:
                self._results.leave_alone()
            # A typo must not wipe the files of the last run. An empty shard is no typo.
            self._cancel_outputs("No case ran, so no results or report were written.")

    def _has_other_shards(self) -> bool:
        """Return whether the run is split into shards, and left a selected test to another."""
        runner = self._config.pluginmanager.get_plugin("sscover-runner")
        return bool(runner.in_other_shards) if runner else self._workers_have_other_shards

    def _note_unfinished_tests(self, session: pytest.Session) -> None:
        unfinished = session.testscollected - len(self._collector.finished_tests)
        if unfinished > 0:
            tests = plural(session.testscollected, "test")
            self._messages.append(
                f"The run was cut short: {unfinished:,} of {tests} did not finish."
            )

    def _note_unknown_parameter(self) -> None:
        """Say if --sscover-by has no table to give. That is no error, since a shard may lack it."""
        cause = unknown_parameter_message(self._option.sscover_by, self._assessment.records)
        if cause:
            self._messages.append(f"--sscover-by gives no table: {cause}")

    def _cancel_outputs(self, message: str) -> None:
        """Leave the results file and the HTML report unwritten, and tell the user why."""
        self._results = None
        self._html = None
        self._messages.append(message)

    def _finish_results(self) -> None:
        if not self._results:
            return
        self._results.finish()
        message = f"Results: {self._option.sscover_results}"
        if self._option.sscover_resume:
            reused = plural(len(self._collector.reused), "record")
            message += f" ({reused} reused)"
        self._messages.append(message)

    def _record_known_failures(self) -> None:
        """Under --sscover-record, update the known-failure file of each manifest that ran."""
        if not self._option.sscover_record:
            return
        cases = self._assessment.records
        if any(record.failures and not record.manifest for record in cases):
            self._messages.append("Known failures need a manifest: `sscover init` writes one.")
        records = (record for record in (*cases, *self._assessment.growth) if record.manifest)
        by_manifest = grouped(records, lambda record: record.manifest)
        for manifest in sorted(by_manifest):
            path = known_path(Path(manifest))
            changes = update_known(self._start / path, str(path), by_manifest[manifest])
            if changes:
                self._messages.append(f"Known failures: {plural(changes, 'change')} to {path}")

    def _summarise(self) -> Summary:
        return Summary(
            self._assessment,
            SSC,
            verbose=self._verbose,
            failed=self._failed,
            warnings=list(crowding_warnings(self._local_workers(), usable_cores())),
            by=self._option.sscover_by,
        )

    def _local_workers(self) -> int:
        """Return the number of processes that run items on this machine."""
        xdist = self._config.pluginmanager.get_plugin("dsession")
        return sum(bool(spec.popen) for spec in xdist.nodemanager.specs) if xdist else 1

    def _write_html(self) -> None:
        if self._html:
            self._html.write([html_page(self._summary())])
            self._messages.append(f"Report: {self._option.sscover_html}")

    def _call_record_hook(self) -> None:
        """Give each record to the user's hooks, whose failure must not cost the run's summary."""
        try:
            for record in self._assessment.records:
                self._config.hook.pytest_sscover_record(record=record)
        except (Exception, pytest.fail.Exception) as error:  # noqa: BLE001
            place = traceback.extract_tb(error.__traceback__)[-1]
            cause = f"{place.filename}, line {place.lineno}: {type(error).__name__}: {error}"
            raise UserError(f"the hook pytest_sscover_record failed at {cause}") from None

    def pytest_terminal_summary(self, terminalreporter: Any, config: pytest.Config) -> None:
        """Print sscover's section: the summary of the cases, and then the run's messages."""
        if not self._collector.cases and not self._messages:
            return
        terminalreporter.section("sscover")
        writer = config.get_terminal_writer()
        if self._collector.cases:
            from ..report.terminal import render

            text = render(
                self._summary(),
                width=writer.fullwidth,
                colour=writer.hasmarkup,
                claims=self._option.sscover_claims,
            )
            # If stdout cannot encode one character, pytest escapes the whole text, newlines too.
            encoding = sys.stdout.encoding or "utf-8"
            writer.line(text.encode(encoding, "backslashreplace").decode(encoding))
        for message in self._messages:
            writer.line(printable(message))
