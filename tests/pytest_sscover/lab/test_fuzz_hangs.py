import itertools
from types import SimpleNamespace

import pytest

import solver
from pytest_sscover.cli import fuzz as fuzz_command
from pytest_sscover.lab import input_shrinker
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


def test_a_hang_on_an_easy_formula_is_a_find_even_if_that_is_not_tiny(project, fuzz):
    body = "wide(clauses, 13) and time.sleep(60); return sound(clauses, meter)"
    assert fuzz(body, "--finds=1", "--timeout=0.8")[1].startswith("timeout")
    assert list(map(widths, formulas(project))) == [[13]]


def test_a_hang_is_a_find_however_slow_the_machine(project, fuzz, monkeypatch):
    """To the shrinker, each look at the clock finds it a second later."""
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr(input_shrinker, "time", clock)
    body = "wide(clauses, 13) and time.sleep(60); return sound(clauses, meter)"
    assert fuzz(body, "--finds=1", "--timeout=0.8")[1].startswith("timeout")
    assert list(map(widths, formulas(project))) == [[13]]


def test_a_hang_on_a_tiny_formula_is_a_find(project, fuzz):
    body = "clauses or time.sleep(60); return sound(clauses, meter)"
    assert fuzz(body, "--finds=1", "--timeout=0.2")[1].startswith("timeout, 0 literals: ")


def test_a_slow_solver_is_not_blamed_for_what_is_hard_for_it(fuzz_one_wide_clause):
    size = "max((abs(x) for clause in clauses for x in clause), default=0)"
    body = f"time.sleep(min(2 ** min({size} - 24, 9), 60)); return sound(clauses, meter)"
    status, printed, _ = fuzz_one_wide_clause(body, 32, "--timeout=2", soft_timeout=0.1)
    assert status == 0
    assert "may be merely hard" in printed
