import pytest

import solver
from pytest_sscover.lab.formula_shrinker import FormulaShrinker
from pytest_sscover.lab.formulas import literal_count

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


def formulas(project, pattern="*.cnf"):
    paths = (project.path / "out").glob(pattern)
    return sorted((solver.read_dimacs(path).clauses for path in paths), key=len)


def widths(clauses):
    return list(map(len, clauses))


def test_shrink_does_not_slide_to_a_trivial_formula(project, fuzz):
    project.write("f.cnf", "1 2 0 3 4 5 6 7 0 -1 3 0")
    body = "return None if wide(clauses, 4) or 2 > min(map(len, clauses), default=0) else [1, 2, 3]"
    printed = fuzz(body, "f.cnf", command="shrink")[1]
    assert list(map(widths, formulas(project))) == [[4]]
    assert "trivial formula, with no clauses" in printed
    assert "trivial formula, with a unit clause" in printed


@pytest.mark.parametrize("other", ["1 / 0", "[][0]"], ids=["another type", "another line"])
def test_shrink_keeps_the_same_crash(project, fuzz, other):
    project.write("f.cnf", "1 2 0 3 4 5 6 7 0 -1 3 0")
    body = f"wide(clauses, 4) and [][0]\n    wide(clauses, 3) and {other}\n    return None"
    fuzz(body, "f.cnf", command="shrink")
    assert list(map(widths, formulas(project))) == [[4]]


def test_a_large_formula_shrinks_in_few_runs(project, sscover, fuzz):
    sscover("generate", "few-models", "variables=300", "ratio=3", "--out=big.cnf")
    wanted = solver.read_dimacs(project.path / "big.cnf").clauses[100::300]
    missed = f"set({wanted}) <= set(map(tuple, clauses))"
    body = f"open('runs', 'a').write('.'); return None if {missed} else []"
    fuzz(body, "big.cnf", command="shrink")
    assert formulas(project) == [wanted]
    assert len((project.path / "runs").read_text()) < 400


FLAKY = (
    "runs = open('runs', 'a'); runs.write('.'); n = runs.tell(); runs.close()\n"
    "    return None if n % 3 == 1 and clauses else sound(clauses, meter)"
)


def test_shrink_refuses_a_failure_that_does_not_repeat(project, fuzz):
    status, _, errors = fuzz(FLAKY, *project.formulas("right"), command="shrink")
    assert (status, "not repeatable" in errors, formulas(project)) == (1, True, [])


def finds(project, folder="out"):
    return [
        solver.read_dimacs(path).clauses for path in sorted((project.path / folder).glob("*.cnf"))
    ]


def test_the_shrinker_reaches_the_minimum_and_reports_each_step():
    def has_a_negative_pair(clauses):
        return any(len({x for x in clause if x < 0}) >= 2 for clause in clauses)

    steps = []
    best = FormulaShrinker(
        ((5, 6), (-7, 8, -9), (1,)), has_a_negative_pair, improved=steps.append
    ).run()
    assert best == steps[-1] == ((-1, -2),)
    assert all(map(has_a_negative_pair, steps))


def test_shrink(project, sscover):
    sscover("generate", "queens", "size=5", "--out=big.cnf")
    assert sscover("shrink", "big.cnf", "--out=out/small.cnf")[0] == 0
    [small] = finds(project)
    assert literal_count(small) == 7
    assert solver.solve(small, "ssc-backtrack").satisfiable != solver.solve(small).satisfiable
    assert (
        "Time ran out" in sscover("shrink", "big.cnf", "--out=out/small.cnf", "--seconds=1e-9")[1]
    )
    assert finds(project) == [solver.read_dimacs(project.path / "big.cnf").clauses]


def test_shrink_refuses_a_passing_formula_and_keeps_its_input(project, sscover):
    project.formulas("right", "wrong")
    assert sscover("shrink", "right.cnf", "--out=small.cnf")[0] == 1
    assert sscover("shrink", "wrong.cnf", "--out=./wrong.cnf")[0] == 2
    assert not (project.path / "small.cnf").exists()
