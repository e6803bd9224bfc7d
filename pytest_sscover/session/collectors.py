"""From a manifest, or a single DIMACS file, to items."""

import os
from collections.abc import Iterator, Sequence

import pytest

from ..analysis.sweeps import growth_name
from ..core.errors import UserError
from ..core.grouping import grouped
from ..core.names import is_manifest
from ..core.text import printable
from ..suite.case import Case
from ..suite.known import KnownFailures, known_path, read_known
from ..suite.logs import check_replaceable
from ..suite.manifest import Suite, cases_of_file
from .items import CaseItem, GrowthItem, TrialItem, case_item_name, growth_item_name
from .runner_plugin import RunnerPlugin


class _CaseFile(pytest.File):
    """A file that gives cases."""

    def read(self, runner: RunnerPlugin) -> tuple[Sequence[Case], KnownFailures]:
        raise NotImplementedError

    def first_rank(self) -> int:
        """Where its formulas start to be dealt, so that small suites do not all fall to one shard.

        It must not depend on what else is collected, which --lf changes.
        """
        raise NotImplementedError

    def collect(self) -> list[TrialItem]:
        try:
            runner = RunnerPlugin.of(self.config)
            cases, known = self.read(runner)
            for case in cases:
                check_replaceable(case)
        except UserError as error:
            raise self.CollectError(printable(str(error))) from None
        items = [
            kind.create(self, name, runner.run, known, instance, members)
            for kind, name, instance, members in _plan(cases)
        ]
        if self.config.option.sscover_shard:
            # Dealt by formula, so that its solvers share one run of the reference.
            instances = sorted({item.instance for item in items})
            ranks = {name: rank for rank, name in enumerate(instances, self.first_rank())}
            for item in items:
                item.rank = ranks[item.instance]
        return items


def _plan(cases: Sequence[Case]) -> Iterator[tuple[type[TrialItem], str, str, Sequence[Case]]]:
    """Each item's class, name, instance and cases."""
    for case in cases:
        yield CaseItem, case_item_name(case.blank_record()), case.instance, [case]
    limited = (case for case in cases if case.max_exponent)
    for members in grouped(limited, lambda case: case.growth_key).values():
        first = members[0].blank_record()
        yield GrowthItem, growth_item_name(first), growth_name(first), members


class ManifestFile(_CaseFile):
    """The collector of a manifest."""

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
        return cases, read_known(path, os.path.relpath(path, runner.overrides.start))

    def first_rank(self) -> int:
        names = (path.name for path in self.path.parent.iterdir())
        return sum(is_manifest(name) and name < self.path.name for name in names)


class DimacsFile(_CaseFile):
    """The collector of a DIMACS file that the command line names."""

    rank = 0
    """Among the files that the command line names."""

    def read(self, runner: RunnerPlugin) -> tuple[Sequence[Case], KnownFailures]:
        cases = cases_of_file(self.path, runner.overrides, self.rank)
        runner.require_reference(cases[0])
        return cases, {}

    def first_rank(self) -> int:
        return self.rank
