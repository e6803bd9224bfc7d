import re
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("formula", "options", "status", "said"),
    [
        ("right", [], 10, "s SATISFIABLE\nv -1 2\nv 0"),
        ("unsat", [], 20, "s UNSATISFIABLE"),
        ("wrong", [], 10, "the two disagree.*\ns SATISFIABLE\nv 1 -2 3\n"),
        ("wrong", ["--unchecked"], 20, "may be wrong\ns UNSATISFIABLE"),
        ("wrong", ["--engine=ssc-backtrack"], 10, "v 1 -2 3"),
        ("unsat", ["--early-exit"], 20, "the two disagree"),
    ],
)
def test_solve(project, sscover, formula, options, status, said):
    found, printed, _ = sscover("solve", *project.formulas(formula), *options)
    assert (found, bool(re.search(said, printed))) == (status, True)
    assert ("reference" in printed) == ("disagree" in said)


def test_solve_says_unknown_rather_than_guess(project, sscover):
    for holes, status, said in (
        (3, 20, "the two agree\ns UNSATISFIABLE\n"),
        (14, 0, "s UNKNOWN\n"),
    ):
        sscover("generate", "pigeonhole", f"holes={holes}", "--out=f.cnf")
        found, printed, _ = sscover("solve", "f.cnf", "--timeout=1")
        assert (found, printed.endswith(said)) == (status, True)


def test_solve_reads_standard_input():
    command = [sys.executable, "-m", "pytest_sscover", "solve"]
    assert subprocess.run(command, input=b"p cnf 1 1\n1 0\n", capture_output=True).returncode == 10
    refused = subprocess.run(command, input=b"p cnf 1 2\n1 0\n", capture_output=True)
    assert (refused.returncode, refused.stderr.startswith(b"sscover: error: <stdin>, line 1")) == (
        2,
        True,
    )


@pytest.mark.parametrize(
    ("formula", "options", "status", "said"),
    [
        ("wrong", [], 10, r"clause 3, .*says sat: the algorithm's model is wrong.*v 1 -2 3\n"),
        ("unsat", [], 20, r"clause 2, .*says unsat: the two disagree"),
        ("wrong", ["--unchecked"], 10, r"clause 3, .*with that bad model\ns SATISFIABLE\nv 1 2 3"),
    ],
)
def test_solve_says_that_a_model_is_bad(project, sscover, formula, options, status, said):
    found, printed, _ = sscover("solve", *project.formulas(formula), "--early-exit", *options)
    assert re.search(f"its model is bad: the model does not satisfy {said}", printed, re.DOTALL)
    assert (found, "two agree" in printed) == (status, False)


def test_solve_says_that_an_unproved_model_is_sound(project, sscover):
    printed = sscover("solve", project.write("f.cnf", "1 0"), "--early-exit")[1]
    assert "unproved" in printed
    assert "satisfies every clause\ns SATISFIABLE" in printed
