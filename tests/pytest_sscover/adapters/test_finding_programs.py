"""The program that is judged is the one that the user meant."""

import os
import re
import shlex

import pytest

from pytest_sscover.suite.expansion import cases_of_file
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

LIAR = "echo s UNSATISFIABLE"


@pytest.mark.parametrize("by_conftest", [False, True], ids=["shell", "conftest"])
def test_the_path_means_what_it_means_to_the_user(project, monkeypatch, by_conftest):
    project.program("build/cadical", LIAR)
    project.formulas("right")
    # This suite starts the judge before the conftest.py of the next has changed the PATH.
    project.write("a/first.suite.yaml", "files: ../right.cnf")
    project.write(
        "b/my.suite.yaml",
        """
        files: ../right.cnf
        solver:
          - cadical
          - {name: command, command: [cadical]}
          - {name: script, command: [sh, -c, cadical]}
        """,
    )
    path = f"build:{os.environ['PATH']}"
    # Either way, monkeypatch restores the PATH that the conftest.py sets.
    monkeypatch.setenv("PATH", os.environ["PATH"] if by_conftest else path)
    project.write("b/conftest.py", f"import os\nos.environ['PATH'] = {path!r}")

    result = project.run("-v")
    assert project.faults_by_solver() == {
        "ssc": [],
        "cadical": ["false-unsat"],
        "command": ["false-unsat"],
        "script": ["false-unsat"],
    }
    result.stdout.fnmatch_lines(["cadical,* ./build/cadical*"])
    result.stdout.fnmatch_lines(["command,* ./build/cadical*"])
    result.stdout.no_fnmatch_line("script*./build/cadical*")


@pytest.mark.parametrize("words", ["./my solver", "sh './my solver'", "sh 'my solver' {cnf}"])
def test_a_program_with_no_manifest(project, sscover, words):
    project.program("my solver", 'grep -q "p cnf" "$1" && echo UNSAT')
    project.formulas("right")
    result = project.run("right.cnf", f"--sscover-solver={words}")
    assert project.faults() == {"right.cnf": ["false-unsat"]}

    hint = re.search(r"to make it small: sscover (.*)", result.stdout.str())[1]
    assert sscover(*shlex.split(hint)).status == 0


@pytest.mark.parametrize(
    ("name", "said"),
    [("./absent", "was not found"), ("./plain", "executable$"), ("mine", r"command is \./mine")],
    ids=["absent", "not executable", "no ./ in front"],
)
def test_a_program_that_cannot_be_run(bench, name, said):
    bench.program("plain", LIAR).chmod(0o644)
    bench.program("mine", LIAR)
    [formula] = bench.formulas("right")
    with pytest.raises(UserError, match=said):
        cases_of_file(formula, Overrides(bench.path, solvers=[name]), rank=0)


def test_pytest_says_why_a_program_cannot_be_run(project):
    project.formulas("right")
    result = project.run("right.cnf", "--sscover-solver=./absent")
    assert "was not found" in result.stdout.str()
