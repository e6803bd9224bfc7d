"""A solver is never blamed for an argument of ours."""

import shutil
from pathlib import Path

import pytest

from pytest_sscover.adapters.catalogue import PROGRAMS
from pytest_sscover.process.command_line import CommandLine


@pytest.mark.parametrize(
    ("words", "options", "expected"),
    [
        pytest.param(["{options}", "{cnf}"], [], ["f"], id="none"),
        pytest.param(["{options}", "{cnf}"], ["-a", "b c"], ["-a", "b c", "f"], id="two"),
        pytest.param(["-c", "mine {options} {cnf}"], [], ["-c", "mine  f"], id="none in a script"),
        pytest.param(
            ["-c", "mine {options} {cnf}"], ["b c"], ["-c", "mine 'b c' f"], id="quoted in a script"
        ),
        pytest.param(
            ["-c", "mine ${options}"], [], ["-c", "mine ${options}"], id="the shell's options"
        ),
        pytest.param(
            ["-c", "cnf={cnf}; mine ${cnf}"], [], ["-c", "cnf=f; mine ${cnf}"], id="the shell's cnf"
        ),
        pytest.param(["", "{cnf}"], [], ["", "f"], id="empty word"),
    ],
)
def test_options_with_no_options_is_no_argument(words, options, expected):
    line = CommandLine(("sh", *words), Path(), Path("sh"))
    if options:
        line = line.with_arguments(options)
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
    ours = program.arguments(quiet=True)
    assert program.without_overridden(ours, theirs.split()) == left.split()


@pytest.mark.skipif(not shutil.which("cryptominisat5"), reason="needs cryptominisat5")
def test_cryptominisat_gets_its_verbosity_once(bench):
    entry = "{name: cryptominisat5, proof: true, vary: [['', --verb 0, --verb=1]]}"
    bench.suite("unsat", settings=f"solver: {entry}")
    assert [record.faults for record in bench.records()] == [(), (), ()]
    assert bench.record(solvers=["cryptominisat5 --verb 2"]).faults == ()


@pytest.mark.parametrize(
    ("name", "plain", "counted"),
    [
        ("cadical", "--plain {cnf}", "-q --plain {cnf}"),
        ("cadical", "-v {cnf}", "-v {cnf}"),
        ("minisat", "-verb=1 -luby {cnf}", "-verb=0 -luby {cnf}"),
        ("minisat", "-verb=2 {cnf}", "-verb=2 {cnf}"),
    ],
)
def test_the_counted_run_is_quiet_unless_the_user_chose(name, plain, counted):
    assert PROGRAMS[name].quietened(plain.split()) == counted.split()
