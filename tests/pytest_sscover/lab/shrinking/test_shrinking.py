"""Shrinking makes a failing formula small, and keeps the same bug."""

import pytest

import solver
from pytest_sscover.lab.formulas import literal_count
from pytest_sscover.lab.shrinking.formula_shrinker import FormulaShrinker


@pytest.fixture
def shrink(quick_sscover):
    """Runs `sscover shrink` into the folder `out`, with time enough on any machine."""
    return lambda *options: quick_sscover(
        "shrink", "--out=out/small.cnf", "--seconds=100000", *options
    )


@pytest.fixture
def generated(bench, quick_sscover):
    """Writes a formula of a family, and gives its path."""

    def write(*arguments):
        quick_sscover("generate", *arguments, "--out=big.cnf")
        return bench.path / "big.cnf"

    return write


def test_the_shrinker_reaches_the_minimum():
    def has_a_negative_pair(clauses):
        return any(len({x for x in clause if x < 0}) >= 2 for clause in clauses)

    clauses = (5, 6), (-7, 8, -9), (1,)
    assert FormulaShrinker(clauses, has_a_negative_pair).run() == ((-1, -2),)


def test_a_wrong_no_of_ssc_shrinks_to_seven_literals(shrink, generated, finds):
    assert shrink(generated("queens", "size=5")).status == 0
    [small] = finds()
    assert literal_count(small) == 7
    assert solver.solve(small, "ssc-backtrack").satisfiable != solver.solve(small).satisfiable


def test_with_no_time_the_best_so_far_is_the_input(bench, shrink, generated, finds):
    earlier_result = bench.write("out/small.cnf", "p cnf 1 1\n1 0\n")
    big = generated("queens", "size=5")
    assert "Time ran out" in shrink(big, "--seconds=1e-9").output
    assert solver.read_dimacs(earlier_result).clauses == solver.read_dimacs(big).clauses
    assert len(finds()) == 1


def test_shrink_does_not_slide_to_a_trivial_formula(bench, shrink, function_solver, finds):
    formula = bench.write("f.cnf", "1 2 0 3 4 5 6 7 0 -1 3 0")
    mine = function_solver(
        "is_trivial = min(map(len, clauses), default=0) < 2",
        "return None if wide(clauses, 4) or is_trivial else [1, 2, 3]",
    )
    output = shrink(formula, mine).output
    [[clause]] = finds()
    assert len(clause) == 4
    assert "trivial formula, with no clauses" in output
    assert "trivial formula, with a unit clause" in output


@pytest.mark.parametrize("other_crash", ["1 / 0", "[][0]"], ids=["another type", "another line"])
def test_shrink_keeps_the_same_crash(bench, shrink, function_solver, finds, other_crash):
    formula = bench.write("f.cnf", "1 2 3 4 5 0")
    mine = function_solver(
        "wide(clauses, 4) and [][0]",
        f"clauses == [[1, 2, 3]] and {other_crash}",
        "return None",
    )
    shrink(formula, mine)
    [[clause]] = finds()
    assert len(clause) == 4


def test_a_large_formula_shrinks_in_few_runs(bench, shrink, generated, function_solver, finds):
    big = generated("few-models", "variables=300", "ratio=3")
    culprits = solver.read_dimacs(big).clauses[100::300]
    mine = function_solver(
        "count_run()", f"return None if set({culprits}) <= set(map(tuple, clauses)) else []"
    )
    shrink(big, mine)
    assert finds() == [culprits]
    runs = len((bench.path / "runs").read_text())
    assert runs < 400


def test_shrink_refuses_a_failure_that_does_not_repeat(bench, shrink, function_solver, finds):
    flaky = function_solver("return None if count_run() % 3 == 1 and clauses else sound(clauses)")
    result = shrink(*bench.formulas("right"), flaky)
    assert result.status == 1
    assert "not repeatable" in result.errors
    assert finds() == []


def test_shrink_refuses_a_formula_that_passes(bench, shrink, finds):
    assert shrink(*bench.formulas("right")).status == 1
    assert finds() == []


def test_shrink_never_writes_over_its_input(bench, shrink):
    bench.formulas("wrong")
    assert shrink("wrong.cnf", "--out=./wrong.cnf").status == 2
