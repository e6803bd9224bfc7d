"""The state of a process that runs items: pytest's own, or each xdist worker."""

import os
from collections.abc import Generator, Iterable
from contextlib import nullcontext
from pathlib import Path

import pytest

from ..core.grouping import grouped
from ..core.record import Record
from ..core.text import printable
from ..storage.results import parse_record
from ..suite.case import Case
from ..suite.overrides import Overrides
from ..suite.workshop import Workshop
from ..trial.runner import CaseResult, Trial
from .items import CaseItem, TrialItem
from .notes import Note, attach

_NAME = "sscover-runner"


class RunnerPlugin:
    """The plugin that runs the cases. It is registered when the first suite is collected."""

    def __init__(self, config: pytest.Config) -> None:
        option = config.option
        self._config = config
        self._notice: str | None = None
        self.in_other_shards: set[str] = set()
        """The ids of the selected items that are left to them."""
        self._kept: dict[int, CaseResult] = {}
        self._workshop = Workshop(
            getattr(config, "workerinput", {}).get("testrunuid"),
            dry=option.collectonly,
            announce=self._announce,
        )
        config.add_cleanup(self._workshop.close)
        self.overrides = Overrides(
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
            workshop=self._workshop,
        )
        self._trial = Trial()
        config.add_cleanup(self._trial.close)
        self._earlier = grouped(self._earlier_records(), lambda record: record.name)

    @classmethod
    def of(cls, config: pytest.Config) -> "RunnerPlugin":
        if not isinstance(runner := config.pluginmanager.get_plugin(_NAME), RunnerPlugin):
            config.pluginmanager.register(runner := cls(config), _NAME)
        return runner

    def _earlier_records(self) -> Iterable[Record]:
        if reporter := self._config.pluginmanager.get_plugin("sscover-reporter"):
            return list(reporter.earlier)
        return map(parse_record, getattr(self._config, "workerinput", {}).get("sscover", ()))

    def _announce(self, line: str) -> None:
        """Show a line at once, although pytest captures what is printed as it collects."""
        terminal = self._config.pluginmanager.get_plugin("terminalreporter")
        capture = self._config.pluginmanager.get_plugin("capturemanager")
        if terminal:
            with capture.global_and_fixture_disabled() if capture else nullcontext():
                terminal.write_line(line)
                terminal.flush()

    def require_reference(self, case: Case) -> None:
        if not self._config.option.collectonly:
            self._trial.require_reference(case.settings.reference)

    def run(self, case: Case) -> CaseResult:
        if kept := self._kept.get(id(case)):
            return kept
        stored = self._config.option.sscover_results
        earlier = self._earlier.get(case.blank_record().name, []) if stored else None
        result = self._trial.run_or_reuse(case, earlier)
        if case.max_exponent:
            self._kept[id(case)] = result  # its sweep's item will ask again
        return result

    @pytest.hookimpl(trylast=True)  # after -k and before --lf, which must not see other shards
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> None:
        if self._workshop.is_used:
            self._trial.close()  # a judge would not resume a program that is younger than itself
        if config.option.sscover_shard:
            self._keep_own_shard(items, *config.option.sscover_shard)
        if config.option.sscover_resume:
            self._notice = _resume_notice(items)

    def _keep_own_shard(self, items: list[pytest.Item], shard: int, shards: int) -> None:
        others = {
            item: None
            for item in items
            if isinstance(item, TrialItem) and item.rank % shards != shard - 1
        }
        items[:] = [item for item in items if item not in others]
        self._config.hook.pytest_deselected(items=list(others))
        self.in_other_shards = {item.nodeid for item in others}
        getattr(self._config, "workeroutput", {})["sscover_other_shards"] = bool(others)

    def pytest_report_collectionfinish(self) -> list[str]:
        """An xdist worker has no terminal, so there the notice rides on the first report."""
        if hasattr(self._config, "workerinput") or not self._notice:
            return []
        notice, self._notice = self._notice, None
        return [notice]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if not isinstance(item, TrialItem):
            return report
        notes = [
            note._replace(kind="case of another shard")
            if note.nodeid in self.in_other_shards
            else note
            for note in item.notes
        ]
        if self._notice:
            notes.append(Note("notice", self._notice))
            self._notice = None
        begins = call.when == "setup" and report.passed
        if begins:
            notes.append(Note("limit", str(item.cases[0].settings.timeout)))
        if begins and isinstance(item, CaseItem):
            notes.append(Note("begun", item.cases[0].blank_record().to_json(), item.nodeid))
        attach(notes, item.outcome, report)
        item.notes, item.outcome = (), None
        if call.when == "call" and isinstance(report.longrepr, tuple):
            report.longrepr = str(item.path), 1, report.longrepr[2]  # a skip points at the suite
        return report


def _resume_notice(items: Iterable[pytest.Item]) -> str | None:
    cases = (item.cases[0] for item in items if isinstance(item, TrialItem))
    solvers = {case.solver for case in cases if not case.takes_turns}
    if not (names := sorted({solver.label for solver in solvers if not solver.resumable})):
        return None
    return printable(
        f"sscover: {', '.join(names)} cannot be resumed. To allow that, add `depends:` to the "
        "solver in its manifest, with the other files that it uses, or [] for none."
    )
