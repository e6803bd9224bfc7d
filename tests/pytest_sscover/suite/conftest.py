"""Fixtures for a solver in a git repository."""

import shutil
import subprocess
from contextlib import closing

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides


class Repository:
    """A user's git repository, whose manifest is tried against a revision without pytest.

    By custom, a solver's count is 100 in the commit and 200 in the working tree.
    """

    def __init__(self, bench, outside):
        self.bench = bench
        self.path = bench.path
        self.write = bench.write
        self.outside = outside
        """A folder outside the repository."""
        self.git("init")

    def git(self, *arguments, folder="."):
        """Run git in a folder of the repository, and return what it printed."""
        author = "-c", "user.name=test", "-c", "user.email=test@example.org"
        command = ["git", *author, "-c", "protocol.file.allow=always", *arguments]
        ended = subprocess.run(command, cwd=self.path / folder, check=True, capture_output=True)
        return ended.stdout.decode().strip()

    def commit(self, folder="."):
        """Commit all that is in a folder, which becomes a repository if it is none."""
        self.git("init", folder=folder)
        self.git("add", "--all", folder=folder)
        self.git("commit", "--allow-empty", "--message=a change", folder=folder)

    def solver(self, keys):
        """Write a manifest for one unsatisfiable formula and the solver `mine` with these keys."""
        self.bench.suite("unsat", settings=f"solver: {{name: mine, {keys}}}")

    def doubled(self, files, keys):
        """Commit the files, turn each 100 in them into 200, and write the manifest."""
        for name, text in files.items():
            self.write(name, text).chmod(0o755)
        self.commit()
        for name, text in files.items():
            self.write(name, text.replace("= 100", "= 200").replace("=100", "=200"))
        self.solver(keys)

    def overrides(self, against="HEAD", max_slowdown=0.02):
        """Return the options of a run, whose `builder` the caller must close."""
        return Overrides(self.path, against=against, max_slowdown=max_slowdown)

    def cases(self, overrides):
        """Return the manifest's cases, after building the solver and its twin."""
        return Suite(self.path / "my.suite.yaml", overrides).cases()

    def run(self, **options):
        """Try each case, and return the assessment."""
        overrides = self.overrides(**options)
        with closing(overrides.builder):
            return assess([self.bench.trial.run(case) for case in self.cases(overrides)])

    def counts(self, **options):
        """Try each case, and return the counts of the solvers and their twins, in order of name."""
        return [record.operations for record in self.run(**options).records]

    def report(self, **options):
        """Try each case, and return what pytest would print of them, as one line."""
        return " ".join(self.bench.report(*self.run(**options).records).split())


@pytest.fixture
def repository(bench, tmp_path_factory):
    if not shutil.which("git"):
        pytest.skip("needs git")
    return Repository(bench, tmp_path_factory.mktemp("outside"))
