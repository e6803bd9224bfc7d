"""A solver is never blamed for an argument of ours."""

import shutil
from pathlib import Path

import pytest

from pytest_sscover.adapters.catalogue import PROGRAMS
from pytest_sscover.process.command_line import CommandLine


@pytest.mark.parametrize(
    ("words", "more", "expected"),
    [
        (["{options}", "{cnf}"], [], ["f"]),
        (["{options}", "{cnf}"], ["-a", "b c"], ["-a", "b c", "f"]),
        (["-c", "mine {options} {cnf}"], [], ["-c", "mine  f"]),
        (["-c", "mine {options} {cnf}"], ["b c"], ["-c", "mine 'b c' f"]),
        (["-c", "mine ${options}"], [], ["-c", "mine ${options}"]),
        (["-c", "cnf={cnf}; mine ${cnf}"], [], ["-c", "cnf=f; mine ${cnf}"]),
        (["", "{cnf}"], [], ["", "f"]),
    ],
)
def test_options_with_no_options_is_no_argument(words, more, expected):
    line = CommandLine(("sh", *words), Path(), Path("sh"))
    line = line.with_arguments(more) if more else line
    assert line.filled({"cnf": "f"}) == ["sh", *expected]


@pytest.mark.parametrize(
    ("name", "theirs", "left"),
    [
        ("cryptominisat5", "--verb 2", "{cnf}"),
        ("cryptominisat5", "--verb=2", "{cnf}"),
        ("cryptominisat5", "--verbstat 2", "--verb 0 {cnf}"),
        ("minisat", "-luby -verb=2", "{cnf} {result}"),
        ("cadical", "--verbose=2", "{cnf}"),
        ("cadical", "--seed=2", "-q {cnf}"),
        ("picosat", "-v", "{cnf}"),
    ],
)
def test_our_arguments_give_way(name, theirs, left):
    program = PROGRAMS[name]
    assert program.giving_way(program.arguments(quiet=True), theirs.split()) == left.split()


@pytest.mark.skipif(not shutil.which("cryptominisat5"), reason="needs cryptominisat5")
def test_cryptominisat_gets_its_verbosity_once(project):
    entry = "{name: cryptominisat5, proof: true, vary: [['', --verb 0, --verb=1]]}"
    project.suite("unsat", settings=f"solver: {entry}")
    project.run().assert_outcomes(passed=3)
    project.run("--sscover-solver=cryptominisat5 --verb 2").assert_outcomes(passed=1)
