"""The state of a process that runs items: pytest's own, or each xdist worker."""

from collections.abc import Generator, Iterable

import pytest

from ..core.grouping import grouped
from ..core.record import Record
from ..core.results import parse_record
from ..suite.case import Case
from ..suite.manifest import Overrides
from ..trial.runner import CaseResult
from .head_start import trial_of
from .items import CaseItem, TrialItem
from .notes import Note

_NAME = "sscover-runner"


class RunnerPlugin:
    """Registered as a plugin when the first suite is collected."""

    def __init__(self, config: pytest.Config) -> None:
        option = config.option
        self._config = config
        self._kept: dict[int, CaseResult] = {}
        self.overrides = Overrides(
            start=config.invocation_params.dir,
            solvers=tuple(dict.fromkeys(option.sscover_solver or ())),
            c=option.sscover_c,
            timeout=option.sscover_timeout,
            lenient=option.sscover_lenient,
            claims=option.sscover_claims,
        )
        self._trial = trial_of(config)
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
                Note(item.kind, item.record.to_json(), item.reused).attach_to(report)
                item.record = None
            if isinstance(report.longrepr, tuple):  # a skip points at the suite, not at our source
                report.longrepr = str(item.path), 1, report.longrepr[2]
        return report
