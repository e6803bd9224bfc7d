"""The hooks and options. Everything else is imported only once a suite or an option needs it."""

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from .core.errors import UserError
from .core.names import DIMACS_NAME, MANIFEST_SUFFIXES
from .core.values import positive_argument

if TYPE_CHECKING:
    from .session.ledger import Ledger


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("sscover", "SAT solvers on trial").addoption
    add("--sscover-results", metavar="FILE", help="Write one JSON line per case, as it ends.")
    add(
        "--sscover-resume",
        action="store_true",
        help="Reuse the unchanged records in the results file.",
    )
    add("--sscover-html", metavar="FILE", help="Write a self-contained report.")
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
        help="Fail a case that neither the reference nor a certificate settles.",
    )
    add(
        "--sscover-shard",
        metavar="I/N",
        type=_shard,
        help="Run the I-th of N shares of the formulas.",
    )
    add(
        "--sscover-solver",
        metavar="NAME",
        action="append",
        help="Override the manifests' solvers with an engine, a solver such as cadical, one that "
        "they define, or module:function. Repeat it for a side-by-side.",
    )
    add("--sscover-c", metavar="C", type=positive_argument, help="Override c in the bound c*N^3.")
    add(
        "--sscover-timeout",
        metavar="S",
        type=positive_argument,
        help="Override the timeout, in seconds.",
    )
    add(
        "--sscover-lenient",
        action="store_true",
        help="Accept fewer clauses than a header declares.",
    )


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(
            f"expected I/N with I from 1 to N, such as 2/8, found {text!r}"
        )
    return int(match[1]), int(match[2])


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    is_manifest = file_path.name.endswith(MANIFEST_SUFFIXES)
    # A DIMACS file is collected only by name: in a folder, it is for a manifest to claim.
    if not is_manifest and not (
        parent.session.isinitpath(file_path) and DIMACS_NAME.fullmatch(file_path.name)
    ):
        return None
    try:
        from .session.collectors import DimacsFile, ManifestFile
    except UserError as error:
        raise pytest.UsageError(str(error)) from None
    return (ManifestFile if is_manifest else DimacsFile).from_parent(parent, path=file_path)


def pytest_sessionstart(session: pytest.Session) -> None:
    config = session.config
    if not hasattr(config, "workerinput") and not config.option.collectonly:
        config.pluginmanager.register(_Listener(config), "sscover-listener")


class _Listener:
    """Waits for the first record. Under xdist this process collects nothing, so it cannot know."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._ledger: Ledger | None = None
        option = config.option
        if option.sscover_results or option.sscover_html or option.sscover_resume:
            self._open_ledger()

    def _open_ledger(self) -> "Ledger":
        from .session.ledger import Ledger

        self._ledger = Ledger(self._config)
        self._config.pluginmanager.register(self._ledger, "sscover-ledger")
        return self._ledger

    @pytest.hookimpl(tryfirst=True)  # so that a case is on disk before it is shown as done
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if hasattr(report, "sscover"):
            (self._ledger or self._open_ledger()).add(report.sscover)
