import json
import shutil
import subprocess
import sys
import textwrap
from functools import cache

# pytester forgets what an in-process run imports, and numpy cannot be imported twice.
import matplotlib.backends.backend_pdf
import matplotlib.backends.backend_svg
import matplotlib.figure  # noqa: F401
import pytest

import pytest_sscover.report.figures
import pytest_sscover.report.terminal
import pytest_sscover.session.collectors
import pytest_sscover.session.reporter_plugin  # noqa: F401
from pytest_sscover.cli import main

FORMULAS = {
    "right": "p cnf 2 2\n1 2 0\n-1 -2 0\n",
    "wrong": "p cnf 3 4\n3 0\n1 2 0\n-1 -2 0\n-2 -3 0\n",
    "unsat": "p cnf 1 2\n1 0\n-1 0\n",
}


class Project:
    """A user's folder."""

    def __init__(self, pytester):
        self.pytester = pytester
        self.path = pytester.path

    def write(self, name, text):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    def formulas(self, *names):
        return [self.write(f"{name}.cnf", FORMULAS[name]) for name in names]

    def suite(self, *names, settings=""):
        self.formulas(*names)
        return self.write("my.suite.yaml", f'files: "*.cnf"\n{textwrap.dedent(settings)}\n')

    def script(self, code):
        """A command in Python, as a manifest would give it."""
        self.write("script.py", code)
        return json.dumps([sys.executable, "-S", "script.py", "{cnf}"])

    def run(self, *options):
        return self.pytester.runpytest("--sscover-results=results.jsonl", *options)

    def records(self, name="results.jsonl"):
        return list(map(json.loads, (self.path / name).read_text().splitlines()))

    def faults(self):
        return {record["instance"]: record["faults"] for record in self.records()}

    def faults_by_solver(self):
        return {record["solver"]: record["faults"] for record in self.records()}


@pytest.fixture
def project(pytester, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    return Project(pytester)


@pytest.fixture
def sscover(project, capsys):
    """Runs the command in the project, and gives its exit status, output and errors."""

    def run(*arguments):
        capsys.readouterr()
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def tiny_library(data, tmp_path_factory):
    """Builds a small IPASIR library, with the faults that are named, and gives its path."""
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")

    @cache
    def build(*faults, flags=()):
        path = tmp_path_factory.mktemp("library") / "libtiny.so"
        options = "-shared", "-fPIC", *flags, *(f"-D{fault}" for fault in faults)
        subprocess.run(["cc", *options, data / "incremental" / "tiny.c", "-o", path], check=True)
        return path

    return build
