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
    add("--sscover-results", metavar="FILE", help="Write one JSON line per case, as it ends.")
    add(
        "--sscover-resume",
        action="store_true",
        help="Reuse the unchanged records in the results file.",
    )
    add("--sscover-html", metavar="FILE", help="Write a self-contained report.")
    add("--sscover-logs", metavar="DIR", help="Keep what each run prints, up to 8 MB.")
    add(
        "--sscover-by",
        metavar="PARAMETER",
        action="append",
        default=[],
        help="Print a row for each value of this parameter of a family. Repeatable.",
    )
    add("--sscover-claims", action="store_true", help="Print a row for each claim of the paper.")
    add(
        "--sscover-record",
        action="store_true",
        help="Rewrite NAME.known.yaml for the cases that ran.",
    )
    add("--sscover-strict", action="store_true", help="Ignore the known-failure files.")
    add(
        "--sscover-require-verified",
        action="store_true",
        help="Fail a case that nothing settles, or whose proof was left unchecked.",
    )
    add(
        "--sscover-shard",
        metavar="I/N",
        type=_shard,
        help="Run the I-th of N shards of the formulas.",
    )
    add(
        "--sscover-solver",
        metavar="NAME",
        action="append",
        help="Override the manifests' solvers with an engine, a solver such as cadical, one that "
        "they define, module:function, or a program such as ./mine. Repeat it for a side-by-side.",
    )
    add(
        "--sscover-against",
        metavar="REV",
        action=_GivenOnce,
        help="Run each solver of your own beside its twin from this git revision.",
    )
    add(
        "--sscover-max-slowdown",
        metavar="P",
        type=as_argument(slowdown),
        help="Fail a solver that is shown to cost over this much more than its baseline, as 2%%.",
    )
    add(
        "--sscover-max-memory-growth",
        metavar="P",
        type=as_argument(slowdown),
        help="Fail a solver that is shown to take over this much more memory than its baseline.",
    )
    add("--sscover-c", metavar="C", type=positive_argument, help="Override c in the bound.")
    add(
        "--sscover-timeout",
        metavar="S",
        type=positive_argument,
        help="Override the timeout, in seconds.",
    )
    add(
        "--sscover-count",
        choices=("reported", "instructions"),
        help="Take the solver's own count of operations, or count its instructions with Valgrind.",
    )
    add("--sscover-repeat", metavar="K", type=repeat_argument, help="Run each case K times.")
    add(
        "--sscover-lenient",
        action="store_true",
        help="Accept fewer clauses than a header declares.",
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
    """Give `check(clauses_or_path, **keys)`, which tries a solver as a manifest's case would."""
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
