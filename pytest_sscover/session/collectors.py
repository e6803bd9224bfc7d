"""The collectors that turn a manifest, or a single DIMACS file, into items."""

import os
from collections.abc import Iterator, Sequence

import pytest

from ..core.grouping import grouped
from ..suite.case import Case
from ..suite.expansion import Suite, cases_of_file
from ..suite.known import KnownFailures, known_path, read_known, with_known_sweeps
from ..trial.logs import check_replaceable
from ..utils.errors import UserError
from ..utils.file_names import is_manifest
from ..utils.text import printable
from .items import CaseItem, GrowthItem, TrialItem
from .runner_plugin import RunnerPlugin


class _CaseFile(pytest.File):
    """The base class for the collector of a file that holds cases."""

    def read(self, runner: RunnerPlugin) -> tuple[Sequence[Case], KnownFailures]:
        """Return the file's cases and their known failures, or raise `UserError`."""
        raise NotImplementedError

    def first_rank(self) -> int:
        """Return the number from which this file's formulas are counted, to deal them to shards.

        Files start at different numbers, so that small suites do not all fall to one shard. The
        number must not depend on what else is collected, which --lf changes.
        """
        raise NotImplementedError

    def collect(self) -> list[TrialItem]:
        runner = RunnerPlugin.of(self.config)
        try:
            cases, known = self.read(runner)
            for case in cases:
                check_replaceable(case)
        except UserError as error:
            # pytest may go on, as it does under xdist, so the results must tell of the gap.
            runner.planner.unread.add(os.path.relpath(self.path, runner.overrides.start))
            raise self.CollectError(printable(str(error))) from None
        runner.planner.collected += cases
        self._register_marks(cases)
        items = list(self._items(cases, known, runner))
        if self.config.option.sscover_shard:
            self._assign_ranks(items)
        return items

    def _register_marks(self, cases: Sequence[Case]) -> None:
        """Declare the cases' marks to pytest, which otherwise takes them for misspellings."""
        for mark in sorted({mark for case in cases for mark in case.marks}):
            self.config.addinivalue_line("markers", f"{mark}: a mark of a manifest")

    def _items(
        self, cases: Sequence[Case], known: KnownFailures, runner: RunnerPlugin
    ) -> Iterator[TrialItem]:
        """Yield an item for each case, and then for each limit on growth."""
        case_items = [CaseItem.create(self, case, runner.run, known) for case in cases]
        yield from case_items
        limited = (item for item in case_items if item.case.max_exponent)
        for sweep_items in grouped(limited, lambda item: item.case.growth_key).values():
            yield GrowthItem.create(self, sweep_items)

    def _assign_ranks(self, items: Sequence[TrialItem]) -> None:
        """Rank the items by formula, so that a formula's cases fall to the same shard.

        They can then share one run of the reference.
        """
        instances = sorted({item.instance for item in items})
        ranks = {name: rank for rank, name in enumerate(instances, self.first_rank())}
        for item in items:
            item.rank = ranks[item.instance]


class ManifestFile(_CaseFile):
    """The collector of a manifest, whose known failures apply unless --sscover-strict is given."""

    def read(self, runner: RunnerPlugin) -> tuple[Sequence[Case], KnownFailures]:
        suite = Suite(self.path, runner.overrides)
        cases = suite.cases()
        try:
            runner.require_reference(cases[0])
        except UserError as error:
            raise suite.mistake("reference", error) from None
        if self.config.option.sscover_strict:
            return cases, {}
        path = known_path(self.path)
        shown_as = os.path.relpath(path, runner.overrides.start)
        known = read_known(path, shown_as)
        if known and not self.config.option.sscover_record:
            cases = with_known_sweeps(cases, known)
        return cases, known

    def first_rank(self) -> int:
        names = (path.name for path in self.path.parent.iterdir())
        return sum(is_manifest(name) and name < self.path.name for name in names)


class DimacsFile(_CaseFile):
    """The collector of a DIMACS file that the command line names."""

    rank = 0
    """The file's position among the sorted files that the command line names."""

    def read(self, runner: RunnerPlugin) -> tuple[Sequence[Case], KnownFailures]:
        cases = cases_of_file(self.path, runner.overrides, self.rank)
        runner.require_reference(cases[0])
        return cases, {}

    def first_rank(self) -> int:
        return self.rank
