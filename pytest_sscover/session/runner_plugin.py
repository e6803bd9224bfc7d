"""The plugin in each process that runs items: pytest's own process, or each xdist worker."""

import json
import os
from collections.abc import Generator, Iterable
from contextlib import nullcontext
from pathlib import Path

import pytest

from ..core.grouping import grouped
from ..core.record import Record
from ..storage.pending import Plan
from ..storage.results import parse_record
from ..suite.builds.builder import Builder
from ..suite.case import Case
from ..suite.overrides import Overrides
from ..trial.runner import CaseResult, Trial
from ..utils.text import printable
from .items import CaseItem, TrialItem
from .lazy_plugin import LazyPlugin
from .marks import undo_xfail
from .notes import Note, attach
from .planning import Planner


class RunnerPlugin(LazyPlugin):
    """The plugin that runs the cases. It is registered when the first case is collected."""

    name = "sscover-runner"

    def __init__(self, config: pytest.Config) -> None:
        super().__init__(config)
        self._notice: str | None = None
        """A line for the user that has yet to be shown."""
        self.in_other_shards: set[str] = set()
        """The ids of the selected items that are left to other shards."""
        self._selected: set[pytest.Item] = set()
        self.planner = Planner()
        self._plan: Plan | None = None
        """The plan of the run, until it has been sent to the process that writes the results."""
        self._sweep_results: dict[int, CaseResult] = {}
        """The results that a growth item will ask for again, by the `id()` of their case."""
        self._builder = Builder(
            getattr(config, "workerinput", {}).get("testrunuid"),
            dry=config.option.collectonly,
            announce=self._announce,
        )
        config.add_cleanup(self._builder.close)
        self.overrides = _overrides_from(config, self._builder)
        self._trial = Trial()
        config.add_cleanup(self._trial.close)
        self._earlier = grouped(self._earlier_records(), lambda record: record.portable_key)

    def _earlier_records(self) -> Iterable[Record]:
        """Return the records to resume from, which an xdist worker gets from the controller."""
        reporter = self._config.pluginmanager.get_plugin("sscover-reporter")
        if reporter:
            return list(reporter.earlier)
        worker_input = getattr(self._config, "workerinput", {})
        return map(parse_record, worker_input.get("sscover", ()))

    def _announce(self, line: str) -> None:
        """Show a line at once, although pytest captures what is printed as it collects."""
        terminal = self._config.pluginmanager.get_plugin("terminalreporter")
        capture = self._config.pluginmanager.get_plugin("capturemanager")
        if terminal:
            with capture.global_and_fixture_disabled() if capture else nullcontext():
                terminal.write_line(line)
                terminal.flush()

    def require_reference(self, case: Case) -> None:
        """Raise `UserError` if the case's reference cannot start, unless the run only collects."""
        if not self._config.option.collectonly:
            self._trial.require_reference(case.settings.reference)

    def run(self, case: Case) -> CaseResult:
        """Run the case, or reuse its record from this process or from an earlier run."""
        if id(case) in self._sweep_results:
            return self._sweep_results[id(case)]
        earlier = None  # without a results file, the record needs no fingerprint
        if self._config.option.sscover_results:
            earlier = self._earlier.get(case.blank_record().portable_key, [])
        record, reused = self._trial.run_or_reuse(case, earlier)
        required = self._config.option.sscover_require_verified
        result = CaseResult(record.with_fields(require_verified=required), reused)
        if case.max_exponent:
            self._sweep_results[id(case)] = result
        return result

    @pytest.hookimpl(trylast=True)  # after -k and before --lf, which must not see other shards
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> None:
        """Deselect the items of other shards, and prepare to run the rest."""
        if self._builder.is_used:
            # Restart the judge, which takes no fingerprint of a program built after its own start.
            self._trial.close()
        if config.option.sscover_shard:
            self._keep_own_shard(items, *config.option.sscover_shard)
        if config.option.sscover_resume:
            self._notice = _resume_notice(items)

    def _keep_own_shard(self, items: list[pytest.Item], shard: int, shards: int) -> None:
        """Deselect our items that are not in this shard, whose number is counted from 1."""
        deselected = dict.fromkeys(self.planner.deal(items, shard, shards))
        items[:] = [item for item in items if item not in deselected]
        self._config.hook.pytest_deselected(items=list(deselected))
        self.in_other_shards = {item.nodeid for item in deselected}
        worker_output = getattr(self._config, "workeroutput", {})
        worker_output["sscover_other_shards"] = bool(deselected)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        """Make the plan for the results file, now that every option has selected its items."""
        self._selected = set(session.items)
        if self._config.option.sscover_results:
            self._plan = self.planner.plan(session.items)

    def pytest_report_collectionfinish(self) -> list[str]:
        """Return any line for the user that pytest is to print after collection.

        An xdist worker has no terminal, and sends the line with its first report instead.
        """
        if hasattr(self._config, "workerinput") or not self._notice:
            return []
        notice = self._notice
        self._notice = None
        return [notice]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        """Attach the notes and the outcome of an item of ours to its report."""
        report = yield
        if not isinstance(item, TrialItem):
            return report
        undo_xfail(report, call)
        attach(self._notes_for(item, report), item.outcome, report)
        item.notes = ()
        item.outcome = None
        if isinstance(report.longrepr, tuple):
            # Make a skip point at the suite, and not at the line of sscover that raised it.
            _, _, reason = report.longrepr
            report.longrepr = str(item.path), 1, reason
        return report

    def opening_notes(self) -> list[Note]:
        """Return the notes that go with this process's first report, and later none."""
        notes = []
        if self._notice:
            notes.append(Note("notice", self._notice))
            self._notice = None
        if self._plan:
            notes.append(Note("plan", self._plan.to_json()))
            self._plan = None
        return notes

    def _notes_for(self, item: TrialItem, report: pytest.TestReport) -> list[Note]:
        """Return the notes to attach to the item's report."""
        notes = [
            note._replace(kind="case of another shard")
            if note.nodeid in self.in_other_shards
            else note
            for note in item.notes
        ]
        notes += self.opening_notes()
        if report.skipped and not item.notes:
            notes += [Note("settled", _blank_json(case)) for case in self._left_out(item)]
        begins = report.when == "setup" and report.passed
        if begins:
            notes.append(Note("limit", str(item.cases[0].settings.timeout)))
        if begins and isinstance(item, CaseItem):
            notes.append(Note("begun", _blank_json(item.case), item.nodeid))
        return notes

    def _left_out(self, skipped: TrialItem) -> list[Case]:
        """Return the cases of a skipped item, less those that their own items are to run."""
        return [
            item.case
            for item in skipped.case_items
            if item is skipped or item not in self._selected
        ]


def _blank_json(case: Case) -> str:
    """Return the case's blank record as JSON, without the fields that keep their defaults."""
    return json.dumps(case.blank_draft(), default=vars)


def _overrides_from(config: pytest.Config, builder: Builder) -> Overrides:
    option = config.option
    return Overrides(
        start=config.invocation_params.dir,
        solvers=tuple(dict.fromkeys(option.sscover_solver or ())),
        c=option.sscover_c,
        timeout=option.sscover_timeout,
        repeat=option.sscover_repeat,
        logs=option.sscover_logs and Path(os.path.expanduser(option.sscover_logs)),  # noqa: PTH111
        count=option.sscover_count,
        lenient=option.sscover_lenient,
        claims=option.sscover_claims,
        against=option.sscover_against,
        max_slowdown=option.sscover_max_slowdown,
        max_memory_growth=option.sscover_max_memory_growth,
        builder=builder,
    )


def _resume_notice(items: Iterable[pytest.Item]) -> str | None:
    """Return a line that names the solvers whose earlier records cannot be reused, or None."""
    cases = (item.cases[0] for item in items if isinstance(item, TrialItem))
    solvers = {case.solver for case in cases if not case.is_compared}
    names = sorted({solver.label for solver in solvers if not solver.resumable})
    if not names:
        return None
    return printable(
        f"sscover: {', '.join(names)} cannot be resumed. To allow that, add `depends:` to the "
        "solver in its manifest, with the other files that it uses, or [] for none."
    )
