"""A fixture that runs `sscover` commands with the judge that tests share, to save its start."""

import contextlib
from importlib import import_module
from typing import NamedTuple

import pytest

from pytest_sscover.cli import main

MODULES_THAT_START_A_JUDGE = [
    import_module(f"pytest_sscover.{name}")
    for name in ("cli.explain", "cli.generate", "cli.solve", "lab.probe", "lab.tryout")
]


class CommandResult(NamedTuple):
    """How an `sscover` command ended, and what it printed."""

    status: int
    output: str
    errors: str


class BorrowedTrial(contextlib.AbstractContextManager):
    """A trial whose judge stays alive when the borrower closes it."""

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
    """Runs a command in the bench's folder, and gives its exit status, output and errors.

    The judge has a working folder of its own, so a file that the judge or a solver in Python
    opens needs its full path. A test that also has `project` gains nothing: use `sscover` there.
    """
    trial.start()
    monkeypatch.chdir(bench.path)
    for module in MODULES_THAT_START_A_JUDGE:
        monkeypatch.setattr(module, "Trial", lambda **_: BorrowedTrial(trial))

    def run(*arguments):
        capsys.readouterr()
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return CommandResult(status, *capsys.readouterr())

    return run
