"""The fixture `sscover`, with which a test of the user's own runs a case on a formula."""

import os
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pytest

from ..core.record import XFAIL, Record
from ..suite.case import Case, FileSource, Source
from ..suite.expansion import Suite
from ..suite.instances import Instance
from ..suite.listings import Listing
from ..suite.manifests.keywords import Keywords
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.text import printable
from .lazy_plugin import LazyPlugin
from .notes import Note, attach
from .outcomes import Outcome, assess_in_run, case_outcome_so_far
from .runner_plugin import RunnerPlugin

_Formula = solver.formula.FormulaLike | str | os.PathLike[str]


class FormulaChecker:
    """The value of the fixture `sscover`."""

    def __init__(self, config: pytest.Config, running_test: Callable[[], pytest.Item]) -> None:
        self._plugin = CheckPlugin.of(config)
        self._running_test = running_test

    def check(self, formula: _Formula, /, **keys: object) -> Record:
        """Run a case on the formula, fail the test if the case fails, and return the record.

        If the keys make several cases, all of them run, and the first one's record is returned.

        Args:
            formula: Clauses, or the path of a DIMACS or iCNF file.
            keys: The keys of a manifest, such as `solver` and `c`. A path in them is relative to
                the test's file.

        Raises:
            ValueError: A key has a mistake.
        """
        __tracebackhide__ = True
        try:
            records = self._plugin.run(self._running_test(), formula, keys)
        except UserError as error:
            raise ValueError(printable(str(error))) from None
        outcomes = map(case_outcome_so_far, records)
        failures = [outcome.text for outcome in outcomes if outcome.kind == "failed"]
        if failures:
            pytest.fail("\n\n".join(failures))
        return records[0]


@dataclass
class _Checks:
    """What one test has checked so far."""

    count: int = 0
    has_failed: bool = False
    unreported: list[tuple[Record, bool]] = field(default_factory=list)
    """The records that wait for the test's next report, each with whether it was reused."""


_CHECKS = pytest.StashKey[_Checks]()


class CheckPlugin(LazyPlugin):
    """The plugin that runs the cases of the fixture, and has a test's reports carry them."""

    name = "sscover-checks"

    def __init__(self, config: pytest.Config) -> None:
        super().__init__(config)
        self._runner = RunnerPlugin.of(config)

    def expect(self, test: pytest.Item) -> None:
        """Prepare for a collected test that uses the fixture."""
        test.stash[_CHECKS] = _Checks()
        self._runner.planner.tests[test] = _stand_in(test).key
        _lift_deadline(test)

    def run(self, test: pytest.Item, formula: _Formula, keys: dict[str, object]) -> list[Record]:
        """Run the cases of one check in a test, and return their assessed records."""
        checks = test.stash.setdefault(_CHECKS, _Checks())
        checks.count += 1
        cases = self._cases(test, checks.count, formula, keys)
        results = [self._runner.run(case) for case in cases]
        # A reused record may have been excused by a mark that its test no longer has.
        records = (replace(record, from_fixture=True, known_failure=None) for record, _ in results)
        assessment = assess_in_run(self._config, records)
        assessed = {record.key: record for record in assessment.records}
        checks.unreported += [(assessed[record.key], reused) for record, reused in results]
        return [assessed[case.key] for case in cases]

    def _cases(
        self, test: pytest.Item, number: int, formula: _Formula, keys: dict[str, object]
    ) -> Sequence[Case]:
        """Return the cases of a test's check with this number, those of any baseline last."""
        suite = Suite(test.path, self._runner.overrides, Keywords(keys))
        stand_in = _stand_in(test)
        name = stand_in.instance if number == 1 else f"{stand_in.instance}#{number}"
        instance = Instance(name, _source(formula, lenient=suite.lenient))
        # With no manifest on record, no report suggests a command that would read one.
        cases = [
            replace(case, suite=stand_in.suite, manifest="")
            for case in suite.cases([Listing(instance)])
        ]
        return sorted(cases, key=lambda case: (case.run, case.is_baseline))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        """Attach the records of a test's checks to its report, and say if they are all there."""
        report = yield
        checks = item.stash.get(_CHECKS, None)
        if not checks:
            return report
        notes = self._runner.opening_notes()
        for record, reused in checks.unreported:
            if case_outcome_so_far(record).kind == "failed":
                checks.has_failed = True
                if not report.failed:  # the test has a mark `xfail`, or has caught the failure
                    record = replace(record, known_failure=XFAIL)
            notes.append(Note("case", record.to_json(), item.nodeid, reused))
        checks.unreported = []

        is_over = report.when == "call" or report.skipped
        # A test that failed for a reason of its own may have had more formulas to check.
        if is_over and (checks.has_failed or not report.failed):
            notes.append(Note("settled", _stand_in(item).to_json()))
        attach(notes, Outcome(report.outcome) if report.when == "call" else None, report)
        return report


def _source(formula: _Formula, *, lenient: bool) -> Source:
    if isinstance(formula, str | os.PathLike):
        return FileSource(Path(formula).absolute(), os.fspath(formula), lenient)
    return solver.formula.as_formula(formula)


def _stand_in(test: pytest.Item) -> Record:
    """Return the blank record that stands for a test's cases until the test has ended.

    The test's file is their suite, and the test's name is that of their formula.
    """
    path, _, name = printable(test.nodeid).partition("::")
    return Record(suite=path or test.path.name, instance=name, solver="sscover.check", faults=())


def _lift_deadline(test: pytest.Item) -> None:
    """Switch off Hypothesis's deadline for a test, since its first check must start the solver.

    Hypothesis would call that example flaky, and has no public way to stop its clock.
    """
    function = getattr(test, "function", None)
    settings = getattr(function, "_hypothesis_internal_use_settings", None)
    if settings:
        vars(function)["_hypothesis_internal_use_settings"] = type(settings)(
            settings, deadline=None
        )
