"""A find is the solver's fault, keeps its bug while it shrinks, and can be run again."""

import re
import shutil

import pytest

import solver
from pytest_sscover.cli import fuzz as fuzz_command
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.stream import Draw

SOUND = """
import time
from pysat.solvers import Minisat22
def sound(clauses, meter):
    with Minisat22(bootstrap_with=clauses) as inner:
        return inner.get_model() if inner.solve() else None
def wide(clauses, width):
    return any(len(set(map(abs, clause))) >= width for clause in clauses)
"""


needs_cadical = pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")


@pytest.fixture
def fuzz(project, sscover):
    """Fuzzes a function with this body, in which `sound` is a right solver."""

    def run(body, *options, command="fuzz"):
        project.write("mine.py", f"{SOUND}def solve(clauses, meter):\n    {body}\n")
        out = "--out=out" if command == "fuzz" else "--out=out/small.cnf"
        return sscover(command, "--solver=mine:solve", out, "--seconds=300", *options)

    return run


@pytest.fixture
def fuzz_one_wide_clause(fuzz, monkeypatch):
    """Like `fuzz`, on one given formula. What random draws reach depends on the machine's speed."""

    def run(body, width, *options, soft_timeout=None):
        clause = tuple(range(1, width + 1))
        draw = Draw(FuzzInput((clause,)), "a test", soft_timeout)
        monkeypatch.setattr(fuzz_command, "exhaustive", lambda *_: [draw])
        return fuzz(body, "--exhaustive=0", *options)

    return run


def formulas(project, pattern="*.cnf"):
    paths = (project.path / "out").glob(pattern)
    return sorted((solver.read_dimacs(path).clauses for path in paths), key=len)


def widths(clauses):
    return list(map(len, clauses))


def shell_solver(project, script, more=""):
    project.write("s.sh", script)
    entry = f'{{name: mine, command: [sh, s.sh, "{{cnf}}"], {more}}}'
    project.write("m.yaml", f"solver: {entry}")
    return "--manifest=m.yaml", "--out=out", "--seconds=300"


def test_a_trivial_failure_is_reported_once_and_hides_no_other(project, fuzz):
    body = "return None if not clauses or wide(clauses, 10) else sound(clauses, meter)"
    assert fuzz(body, "--finds=2")[0] == 1
    trivial, real = formulas(project)
    assert (trivial, widths(real)) == ((), [10])
    [as_found] = formulas(project, "as-found/*.cnf")
    assert len(as_found) > 1
    project.run("out").assert_outcomes(failed=2)


FLAKY = (
    "runs = open('runs', 'a'); runs.write('.'); n = runs.tell(); runs.close()\n"
    "    return None if n % 3 == 1 and clauses else sound(clauses, meter)"
)


def test_a_failure_that_does_not_repeat_is_called_that(project, fuzz):
    status, printed, _ = fuzz(FLAKY, "--finds=1")
    assert status == 1
    assert re.search(r"not repeatable \(failed [34] of 10 runs\)", printed)
    assert "changed the verdict" not in printed
    assert (len(formulas(project)), len(formulas(project, "not-repeatable/*.cnf"))) == (0, 1)


def test_a_solver_may_run_out_of_stack_on_many_variables(fuzz_one_wide_clause):
    body = (
        "if any(abs(x) > 300 for clause in clauses for x in clause): raise RecursionError\n"
        "    return sound(clauses, meter)"
    )
    status, printed, _ = fuzz_one_wide_clause(body, 301)
    assert status == 0
    assert "On 1 of them it gave no answer" in printed


@pytest.mark.parametrize(("allow", "status"), [("", 1), ("allow: unknown", 0)])
def test_giving_up_on_a_tiny_formula_is_a_find_unless_allowed(project, sscover, allow, status):
    options = shell_solver(project, "echo s UNKNOWN", allow)
    assert sscover("fuzz", *options, "--exhaustive=0")[0] == status


@needs_cadical
def test_a_bad_proof_of_a_right_verdict_is_a_find(project, sscover):
    command = """sh -c 'echo 0 > "$1"; exec cadical -q "$0"' {cnf} {proof}"""
    sscover("fuzz", f"--command={command}", "--out=out", "--finds=1", "--variables=3")
    project.run("out")
    assert list(project.faults().values()) == [["bad-proof"]]


def test_one_bug_is_one_find_with_its_text_and_how_often_it_was_met(project, fuzz):
    body = (
        "assert len(clauses) != 2, clauses\n"
        "    assert not wide(clauses, 3), f'{len(clauses)} clauses'\n"
        "    return sound(clauses, meter)"
    )
    printed = fuzz(body, "--exhaustive=3")[1]
    assert len(formulas(project)) == 2
    met = re.findall(r"Met (\d+) times: AssertionError: (.*) \(.*mine.py:(\d+)\)", printed)
    assert [(times, line) for times, _, line in met] == [("92", "10"), ("8", "11")]
    assert met[1][1] == "1 clauses"
