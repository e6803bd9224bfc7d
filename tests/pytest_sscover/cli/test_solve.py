"""`sscover solve` prints an `s` line that is true, even where SSC is wrong."""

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
    ids=["sat", "proved unsat", "wrong no", "unchecked", "backtracking", "wrong yes"],
)
def test_its_verdict_and_status(bench, quick_sscover, formula, options, status, said):
    result = quick_sscover("solve", *bench.formulas(formula), *options)
    assert result.status == status
    assert re.search(said, result.output)
    if "disagree" in said:
        assert "reference" in result.output
    else:
        assert "reference" not in result.output


@pytest.mark.parametrize(
    ("holes", "options", "status", "ending"),
    [(3, [], 20, "the two agree\ns UNSATISFIABLE\n"), (14, ["--timeout=0.1"], 0, "s UNKNOWN\n")],
    ids=["confirmed", "too hard"],
)
def test_solve_says_unknown_rather_than_guess(quick_sscover, holes, options, status, ending):
    quick_sscover("generate", "pigeonhole", f"holes={holes}", "--out=f.cnf")
    result = quick_sscover("solve", "f.cnf", *options)
    assert result.status == status
    assert result.output.endswith(ending)


def solve_standard_input(content):
    command = [sys.executable, "-m", "pytest_sscover", "solve"]
    return subprocess.run(command, input=content, capture_output=True)


def test_solve_reads_standard_input():
    assert solve_standard_input(b"p cnf 1 1\n1 0\n").returncode == 10


def test_an_error_in_standard_input_names_its_line():
    refused = solve_standard_input(b"p cnf 1 2\n1 0\n")
    assert refused.returncode == 2
    assert refused.stderr.startswith(b"sscover: error: <stdin>, line 1")


@pytest.mark.parametrize(
    ("formula", "options", "status", "said"),
    [
        ("wrong", [], 10, r"clause 3, .*says sat: the algorithm's model is wrong.*v 1 -2 3\n"),
        ("unsat", [], 20, r"clause 2, .*says unsat: the two disagree"),
        ("wrong", ["--unchecked"], 10, r"clause 3, .*with that bad model\ns SATISFIABLE\nv 1 2 3"),
    ],
    ids=["satisfiable", "unsatisfiable", "unchecked"],
)
def test_solve_says_that_a_model_is_bad(bench, quick_sscover, formula, options, status, said):
    result = quick_sscover("solve", *bench.formulas(formula), "--early-exit", *options)
    assert result.status == status
    assert re.search(f"(?s)its model is bad: the model does not satisfy {said}", result.output)
    assert "two agree" not in result.output


def test_solve_says_that_an_unproved_model_is_sound(bench, quick_sscover):
    output = quick_sscover("solve", bench.write("f.cnf", "1 0"), "--early-exit").output
    assert "unproved" in output
    assert "satisfies every clause\ns SATISFIABLE" in output


def test_solve_asks_a_judge_of_its_own_to_mend_a_wrong_no(project, sscover):
    assert sscover("solve", *project.formulas("wrong")).status == 10
