"""From a manifest, or a single DIMACS file, to items."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence

import pytest

from ..core.case import Case
from ..core.errors import UserError
from ..core.text import printable
from ..suite.known import KnownFailures, known_path, read_known
from ..suite.manifest import Suite, cases_of_file
from .bench import Bench
from .items import CaseItem, GrowthItem


class _CaseFile(pytest.File):
    def read(self, bench: Bench) -> tuple[Sequence[Case], KnownFailures]:
        raise NotImplementedError

    def collect(self) -> Iterator[pytest.Item]:
        try:
            bench = Bench.of(self.config)
            cases, known = self.read(bench)
        except UserError as error:
            raise self.CollectError(printable(str(error))) from None
        sweeps = defaultdict(list)
        for case in cases:
            yield CaseItem.create(self, bench, known, case.instance, [case])
            if case.max_exponent:
                sweeps[case.sweep, case.max_exponent, case.solver.label].append(case)
        for (sweep, limit, _), members in sweeps.items():
            yield GrowthItem.create(
                self, bench, known, f"growth-of-{sweep}-within-{limit:g}", members
            )


class ManifestFile(_CaseFile):
    def read(self, bench: Bench) -> tuple[Sequence[Case], KnownFailures]:
        suite = Suite(self.path, bench.overrides)
        cases = suite.cases()
        try:
            bench.require_reference(cases[0])
        except UserError as error:
            raise suite.mistake("reference", error) from None
        if self.config.option.sscover_strict:
            return cases, {}
        path = known_path(self.path)
        return cases, read_known(path, os.path.relpath(path, bench.overrides.start))


class DimacsFile(_CaseFile):
    def read(self, bench: Bench) -> tuple[Sequence[Case], KnownFailures]:
        cases = cases_of_file(self.path, bench.overrides)
        bench.require_reference(cases[0])
        return cases, {}
