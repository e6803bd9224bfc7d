"""Fixtures that try the harness as a user would.

`bench` tries a manifest's cases, and `quick_sscover` runs a command, both with a judge that is
already running. `sscover` and `project` run a command and a whole pytest session with a judge of
their own, which takes most of a second to start.
"""

import ctypes
import json
import shutil
import subprocess
import sys
import textwrap
from contextlib import AbstractContextManager, closing
from functools import cache, partial
from typing import NamedTuple

# pytester forgets what an in-process run imports, and numpy cannot be imported twice.
import matplotlib.backends.backend_pdf
import matplotlib.backends.backend_svg
import matplotlib.figure  # noqa: F401
import pytest

import pytest_sscover.report.figures
import pytest_sscover.session.collectors
import pytest_sscover.session.reporter_plugin  # noqa: F401
from pytest_sscover.analysis.assessment import assess
from pytest_sscover.cli import explain, generate, init_attempts, main, solve
from pytest_sscover.lab import probe
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.failure_message import failure_message
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.report.terminal import render
from pytest_sscover.session import runner_plugin
from pytest_sscover.storage.results import results_lines
from pytest_sscover.suite.builds.builder import Builder
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.trial.runner import Trial

MODULES_THAT_START_A_JUDGE = (explain, generate, solve, probe, init_attempts)

# SSC is right on "right", whose models are 1 -2 and -1 2. It misses the one model of "wrong".
FORMULAS = {
    "right": "p cnf 2 2\n1 2 0\n-1 -2 0\n",
    "wrong": "p cnf 3 4\n3 0\n1 2 0\n-1 -2 0\n-2 -3 0\n",
    "unsat": "p cnf 1 2\n1 0\n-1 0\n",
}


class Folder:
    """A user's folder, with ways to fill it."""

    def __init__(self, path):
        self.path = path

    def write(self, name, text):
        """Write the text without its indentation, and return the file's path."""
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    def program(self, name, script):
        """Write an executable shell script, and return its path."""
        path = self.write(name, f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return path

    def results(self, name, *records):
        """Write the records as a results file, and return its name."""
        self.write(name, "".join(results_lines(records)))
        return name

    def formulas(self, *names):
        """Write each named formula of `FORMULAS` to NAME.cnf, and return the paths."""
        return [self.write(f"{name}.cnf", FORMULAS[name]) for name in names]

    def suite(self, *names, settings=""):
        """Write the named formulas, and a manifest for all the folder's .cnf files."""
        self.formulas(*names)
        return self.write("my.suite.yaml", f'files: "*.cnf"\n{textwrap.dedent(settings)}\n')

    def script(self, code):
        """Write a Python script, and return the command that runs it, as a manifest gives it."""
        self.write("script.py", code)
        return json.dumps([sys.executable, "-S", "script.py", "{cnf}"])


class Bench(Folder):
    """A user's folder whose manifest is tried without pytest, by a judge that tests share.

    The judge keeps a function's host from run to run, so it does not see an edit to the module.
    """

    def __init__(self, path, trial):
        super().__init__(path)
        self.trial = trial

    def records(self, manifest="my.suite.yaml", **overrides):
        """Try each case, and return the assessed records, sorted. No known failure is applied."""
        suite = Suite(self.path / manifest, Overrides(self.path, **overrides))
        return assess([self.trial.run(case) for case in suite.cases()]).records

    def record(self, **overrides):
        """Try the suite's only case, and return its assessed record."""
        [record] = self.records(**overrides)
        return record

    def faults(self, **overrides):
        """Try each case of the suite's only solver, and return the faults by instance."""
        return {record.instance: list(record.faults) for record in self.records(**overrides)}

    def report(self, *records):
        """Return what pytest prints of assessed records: each failure, and then the summary."""
        failures = [failure_message(record, SSC) for record in records if record.red]
        summary = render(Summary(assess(records), SSC), width=80, colour=False)
        return "\n".join([*failures, summary])


class Project(Folder):
    """A user's folder, in which whole pytest sessions run."""

    def __init__(self, pytester):
        super().__init__(pytester.path)
        self.pytester = pytester

    def run(self, *options):
        """Run pytest in this process, with results.jsonl as its results file."""
        return self.pytester.runpytest("--sscover-results=results.jsonl", *options)

    def records(self, name="results.jsonl"):
        """Return the records of a results file, as dictionaries."""
        lines = (self.path / name).read_text().splitlines()
        return [json.loads(line) for line in lines]

    def faults(self):
        """Return the faults in results.jsonl, by instance."""
        return {record["instance"]: record["faults"] for record in self.records()}

    def faults_by_solver(self):
        """Return the faults in results.jsonl, by solver."""
        return {record["solver"]: record["faults"] for record in self.records()}


class CommandResult(NamedTuple):
    """How an `sscover` command ended, and what it printed."""

    status: int
    output: str
    errors: str


@pytest.fixture(scope="session")
def trial():
    """A trial that all tests share. Its judge restarts if a test changes the environment."""
    with Trial(remember=False) as shared:
        yield shared


@pytest.fixture
def bench(tmp_path, trial):
    return Bench(tmp_path, trial)


@pytest.fixture
def builder():
    with closing(Builder()) as opened:
        yield opened


@pytest.fixture
def project(pytester, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    return Project(pytester)


def run_sscover(capsys, *arguments):
    """Run an `sscover` command in this process, and return its `CommandResult`."""
    capsys.readouterr()
    try:
        status = main(list(map(str, arguments)))
    except SystemExit as stop:
        status = stop.code
    return CommandResult(status, *capsys.readouterr())


@pytest.fixture
def sscover(project, capsys):
    """A function that runs `sscover` in the project, and returns a `CommandResult`."""
    return partial(run_sscover, capsys)


class BorrowedTrial(AbstractContextManager):
    """A trial whose judge stays alive when the borrower closes the trial."""

    def __init__(self, trial):
        self._trial = trial

    def __getattr__(self, name):
        return getattr(self._trial, name)

    def __exit__(self, *_):
        pass

    def close(self):
        pass


@pytest.fixture
def quick_sscover(bench, trial, monkeypatch, capsys):
    """A function that runs `sscover` in the bench's folder, with the judge that tests share.

    The judge has a working folder of its own, so a file that the judge or a solver in Python
    opens needs its full path. A test that also has `project` gains nothing: use `sscover` there.
    """
    trial.start()
    monkeypatch.chdir(bench.path)
    for module in MODULES_THAT_START_A_JUDGE:
        monkeypatch.setattr(module, "Trial", lambda **_: BorrowedTrial(trial))
    return partial(run_sscover, capsys)


@pytest.fixture
def one_judge(monkeypatch):
    """A trial that a test's pytest sessions share, since starting a judge is most of their time.

    The judge does not see an edit to a solver's files until this trial's `close` is called. The
    workers of xdist start their own.
    """
    with Trial(remember=False) as shared:
        monkeypatch.setattr(runner_plugin, "Trial", lambda: BorrowedTrial(shared))
        yield shared


@pytest.fixture(scope="session")
def tiny_library(data, tmp_path_factory):
    """A function that builds a small IPASIR library with the named faults, and gives its path."""
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")

    @cache
    def build(*faults, flags=()):
        path = tmp_path_factory.mktemp("library") / "libtiny.so"
        options = "-shared", "-fPIC", *flags, *(f"-D{fault}" for fault in faults)
        subprocess.run(["cc", *options, data / "incremental" / "tiny.c", "-o", path], check=True)
        return path

    return build


@pytest.fixture(scope="session")
def landlock():
    """Skip the test unless the kernel has Landlock. It is asked directly, and not by our code."""
    if sys.platform != "linux" or ctypes.CDLL(None).syscall(444, None, 0, 1) < 0:
        pytest.skip("needs Landlock")
