"""The pytest plugin's entry point: its options, its fixture, and the hooks that load the rest.

Pytest imports this module in every run, so everything else is imported only once a suite or an
option needs it.
"""

import argparse
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from .utils.errors import UserError
from .utils.file_names import CASE_FILE_NAME, is_manifest
from .utils.parsing import as_argument, positive_argument, repeat_argument, slowdown
from .utils.text import printable

if TYPE_CHECKING:
    from .core.record import Record
    from .session.checking import FormulaChecker
    from .session.reporter_plugin import ReporterPlugin

_RUNNING_TEST = pytest.StashKey[pytest.Item]()


class Hooks:
    """The hooks that a conftest.py or another plugin may implement."""

    @pytest.hookspec
    def pytest_sscover_record(self, record: "Record") -> None:
        """Receive the final record of a case, once for each case, at the end of the run.

        Under xdist, the hook is called only in the process that the user started.
        """


def pytest_addhooks(pluginmanager: pytest.PytestPluginManager) -> None:
    """Declare sscover's hooks."""
    pluginmanager.add_hookspecs(Hooks)


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add the --sscover options."""
    add = parser.getgroup("sscover", "SAT solvers on trial").addoption
    add(
        "--sscover-results",
        metavar="FILE",
        help="Write each case's record to FILE, as a line of JSON, as soon as the case ends.",
    )
    add(
        "--sscover-resume",
        action="store_true",
        help="Reuse a case's record from the file of --sscover-results, if its formula, solver "
        "and settings have not changed.",
    )
    add("--sscover-html", metavar="FILE", help="Write a report to FILE, as one HTML page.")
    add(
        "--sscover-logs",
        metavar="DIR",
        help="Save what the solver prints in DIR, up to 8 MB for each case.",
    )
    add(
        "--sscover-by",
        metavar="PARAMETER",
        action="append",
        default=[],
        help="Add a table to the summary, with a row for each value of this parameter of a "
        "family, such as ratio. Repeat the option for more tables.",
    )
    add(
        "--sscover-claims",
        action="store_true",
        help="Add a table to the summary that checks each claim of the paper on SSC.",
    )
    add(
        "--sscover-record",
        action="store_true",
        help="Update the known failures, in NAME.known.yaml beside each manifest, to match the "
        "cases that ran. A known failure does not fail the run.",
    )
    add(
        "--sscover-strict",
        action="store_true",
        help="Ignore the known failures in NAME.known.yaml, so that they fail the run.",
    )
    add(
        "--sscover-require-verified",
        action="store_true",
        help="Fail a case whose verdict could not be verified, or whose proof was not checked.",
    )
    add(
        "--sscover-shard",
        metavar="I/N",
        type=_shard,
        help="Split the formulas into N shards, and run only shard I, such as 2/8.",
    )
    add(
        "--sscover-solver",
        metavar="NAME",
        action="append",
        help="Run this solver in place of the manifests' solvers. NAME is an engine such as ssc, "
        "a solver such as cadical, a solver that a manifest defines, a Python function as "
        "module:function, or a program such as ./mine. Repeat the option to compare solvers.",
    )
    add(
        "--sscover-against",
        metavar="REV",
        action=_GivenOnce,
        help="Compare each solver of your own with its twin, which is the same solver as it was "
        "at the git revision REV.",
    )
    add(
        "--sscover-max-slowdown",
        metavar="P",
        type=as_argument(slowdown),
        help="Fail the gate if a solver's count, or else its time, is shown to be more than P "
        "above its baseline's. P is a percentage, such as 2%%. The baseline is the solver's twin, "
        "or the `baseline` in its manifest.",
    )
    add(
        "--sscover-max-memory-growth",
        metavar="P",
        type=as_argument(slowdown),
        help="Fail the gate if a solver's peak memory is shown to be more than P above its "
        "baseline's. P is a percentage, such as 20%%.",
    )
    add(
        "--sscover-c",
        metavar="C",
        type=positive_argument,
        help="Override the constant c in the bound on each case's count, which is c*N^3 by "
        "default for a formula of N literals.",
    )
    add(
        "--sscover-timeout",
        metavar="S",
        type=positive_argument,
        help="Give the solver S seconds in each case, in place of the manifest's timeout.",
    )
    add(
        "--sscover-count",
        choices=("reported", "instructions"),
        help="Choose what a case's count is: the operations that the solver reports, or its "
        "machine instructions, which Valgrind counts.",
    )
    add(
        "--sscover-repeat",
        metavar="K",
        type=repeat_argument,
        help="Run each solver K times on each formula.",
    )
    add(
        "--sscover-lenient",
        action="store_true",
        help="Accept a DIMACS file that has fewer clauses than its header declares.",
    )


class _GivenOnce(argparse.Action):
    """The action of an option that is an error if it is given a second time."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        earlier = getattr(namespace, self.dest, None)
        if earlier is not None:
            raise argparse.ArgumentError(self, f"given twice, as {earlier!r} and {values!r}")
        setattr(namespace, self.dest, values)


def _shard(text: str) -> tuple[int, int]:
    """Parse `I/N` into a plain tuple, which xdist can send to its workers."""
    match = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(
            f"expected I/N with I from 1 to N, such as 2/8, found {text!r}"
        )
    return int(match[1]), int(match[2])


@pytest.fixture(scope="session")  # since Hypothesis refuses a fixture of each test's own
def sscover(_sscover_checker: "FormulaChecker") -> "FormulaChecker":
    """Give `check(clauses_or_path, **keys)`, which runs a case as a manifest would."""
    return _sscover_checker


@pytest.fixture(scope="session")
def _sscover_checker(pytestconfig: pytest.Config) -> "FormulaChecker":
    """Make the fixture's value. This name tells our fixture from a user's own `sscover`."""
    from .session.checking import FormulaChecker

    return FormulaChecker(pytestconfig, running_test=lambda: pytestconfig.stash[_RUNNING_TEST])


def pytest_itemcollected(item: pytest.Item) -> None:
    """Prepare for a test that uses the fixture."""
    if "_sscover_checker" in getattr(item, "fixturenames", ()):
        from .session.checking import CheckPlugin

        CheckPlugin.of(item.config).expect(item)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    """Note which test runs, for the fixture, which outlives it."""
    item.config.stash[_RUNNING_TEST] = item


def pytest_sessionstart(session: pytest.Session) -> None:
    """Register the plugins that this process needs, and heed --cache-clear."""
    config = session.config
    config.pluginmanager.register(_CaseFileFinder(config), "sscover-finder")
    gate_options = "sscover_against", "sscover_max_slowdown", "sscover_max_memory_growth"
    if any(config.getoption(name) is not None for name in gate_options):
        from .session import gate_check

        config.pluginmanager.register(gate_check, "sscover-gate-check")
    if hasattr(config, "workerinput"):
        return
    if config.getoption("cacheclear", default=False) and os.name == "posix":
        from .suite.builds.copies import cache_folder, remove_copies

        remove_copies(cache_folder())
    if not config.option.collectonly:
        config.pluginmanager.register(_ReportListener(config), "sscover-listener")


class _CaseFileFinder:
    """The plugin that collects manifests, and the DIMACS files that the command line names."""

    def __init__(self, config: pytest.Config) -> None:
        start = config.invocation_params.dir
        path_of = {argument: Path(os.path.normpath(start / argument)) for argument in config.args}
        argument_paths = set(path_of.values())
        named_files = _case_files_among(argument_paths)
        self._ranks = {path: rank for rank, path in enumerate(named_files)}
        """The position of each named manifest and DIMACS file, in sorted order."""
        self._uncollected = set(named_files)
        # Given a folder and a file in it, pytest 9 drops the file and pytest 8 the folder. We drop
        # the file, and recognise it when the folder is collected.
        nested = {path for path in named_files if not argument_paths.isdisjoint(path.parents)}
        config.args[:] = [argument for argument in config.args if path_of[argument] not in nested]

    def pytest_collect_file(
        self, file_path: Path, parent: pytest.Collector
    ) -> pytest.Collector | None:
        """Return a collector for any manifest, and for a DIMACS file that was named."""
        if not (is_manifest(file_path.name) or file_path in self._ranks):
            return None
        try:
            from .session.collectors import DimacsFile, ManifestFile
        except UserError as error:
            raise pytest.UsageError(str(error)) from None
        self._uncollected.discard(file_path)
        if is_manifest(file_path.name):
            return ManifestFile.from_parent(parent, path=file_path)
        collector = DimacsFile.from_parent(parent, path=file_path)
        collector.rank = self._ranks[file_path]
        return collector

    def pytest_collection_modifyitems(self, config: pytest.Config) -> None:
        """Report a collection error for each named file that pytest has passed over."""
        for path in sorted(self._uncollected):
            name = printable(os.path.relpath(path, config.invocation_params.dir))
            cause = f"{name} is inside another argument, where pytest ignores it; run it by itself"
            report = pytest.CollectReport(name, "failed", cause, [])
            config.hook.pytest_collectreport(report=report)


def _case_files_among(arguments: Iterable[Path]) -> list[Path]:
    """Return the sorted manifests and DIMACS files that pytest's arguments name, if they exist."""
    paths = {Path(str(argument).partition("::")[0]) for argument in arguments}
    candidates = (
        path for path in paths if is_manifest(path.name) or CASE_FILE_NAME.fullmatch(path.name)
    )
    return sorted(filter(os.path.isfile, candidates))


class _ReportListener:
    """The plugin that passes reports to the `ReporterPlugin`, which is created on demand.

    The reporter is created at once if an option needs it, and otherwise at the first report of a
    case. Under xdist, the controller has no other way to learn that the run has suites.
    """

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._reporter: ReporterPlugin | None = None
        option = config.option
        has_outputs = option.sscover_results or option.sscover_html
        if has_outputs or option.sscover_resume or option.sscover_shard:
            self._open_reporter()

    def _open_reporter(self) -> None:
        from .session.reporter_plugin import ReporterPlugin

        self._reporter = ReporterPlugin(self._config)
        self._config.pluginmanager.register(self._reporter, "sscover-reporter")

    @pytest.hookimpl(tryfirst=True)  # so that a case is on disk before it is shown as done
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        """Pass the report to the reporter, and create the reporter for the first case."""
        if not self._reporter and hasattr(report, "sscover"):
            self._open_reporter()
        if self._reporter:
            self._reporter.add(report)
