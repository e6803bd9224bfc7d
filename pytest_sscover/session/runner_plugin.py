"""The state of a process that runs items: pytest's own, or each xdist worker."""

from collections.abc import Generator, Iterable

import pytest

from ..core.case import Case
from ..core.record import Record
from ..core.results import parse_record
from ..suite.manifest import Overrides
from .head_start import trial_of
from .items import CaseItem, TrialItem
from .notes import Note

_NAME = "sscover-runner"


class RunnerPlugin:
    """Registered as a plugin when the first suite is collected."""

    def __init__(self, config: pytest.Config) -> None:
        option = config.option
        self._config = config
        self._kept: dict[int, Record] = {}
        self._reused: set[int] = set()
        self.overrides = Overrides(
            start=config.invocation_params.dir,
            solvers=tuple(dict.fromkeys(option.sscover_solver or ())),
            c=option.sscover_c,
            timeout=option.sscover_timeout,
            lenient=option.sscover_lenient,
            maxsat=option.sscover_claims,
        )
        self._trial = trial_of(config)
        if option.sscover_results:
            self._trial.resume_from(self._earlier_records())

    @classmethod
    def of(cls, config: pytest.Config) -> "RunnerPlugin":
        if not isinstance(runner := config.pluginmanager.get_plugin(_NAME), RunnerPlugin):
            config.pluginmanager.register(runner := cls(config), _NAME)
        return runner

    def _earlier_records(self) -> Iterable[Record]:
        if reporter := self._config.pluginmanager.get_plugin("sscover-reporter"):
            return list(reporter.earlier)
        return map(parse_record, getattr(self._config, "workerinput", {}).get("sscover", ()))

    def require_reference(self, case: Case) -> None:
        if not self._config.option.collectonly:
            self._trial.require_reference(case.settings.reference)

    def run(self, case: Case) -> Record:
        if kept := self._kept.get(id(case)):
            return kept
        record = self._trial.run(case)
        if self._trial.reused:
            self._reused.add(id(case))
        if case.max_exponent:
            self._kept[id(case)] = record  # its sweep's item will ask again
        return record

    @pytest.hookimpl(tryfirst=True)  # so that --lf does not count on another shard's failure
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> None:
        if not config.option.sscover_shard:
            return
        shard, shards = config.option.sscover_shard
        others = {
            item: None
            for item in items
            if isinstance(item, TrialItem) and item.rank % shards != shard - 1
        }
        items[:] = [item for item in items if item not in others]
        config.hook.pytest_deselected(items=list(others))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if isinstance(item, CaseItem) and call.when == "setup" and report.passed:
            Note("begun", item.cases[0].blank_record().to_json()).attach_to(report)
        elif isinstance(item, TrialItem) and call.when == "call":
            if item.record:
                reused = id(item.cases[0]) in self._reused
                Note(item.kind, item.record.to_json(), reused).attach_to(report)
                item.record = None
            if isinstance(report.longrepr, tuple):  # a skip points at the suite, not at our source
                report.longrepr = str(item.path), 1, report.longrepr[2]
        return report
