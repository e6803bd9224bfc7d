"""What a whole run of `sscover fuzz` finds, when it stops, and what it says at the end."""

import pytest

import solver
from pytest_sscover.lab.formulas import literal_count


@pytest.mark.usefixtures("counted_draws")
def test_pytest_fails_on_what_fuzz_has_found(project, sscover):
    result = sscover("fuzz", "--seed=1", "--variables=5", "--finds=1", "--seconds=100000")
    assert result.status == 1
    assert "To run the finds: pytest fuzz\n" in result.output
    project.run("fuzz").assert_outcomes(failed=1)
    assert list(project.faults().values()) == [["false-unsat"]]


@pytest.mark.parametrize("options", [[], ["--no-reference"]], ids=["reference", "no-reference"])
def test_fuzz_finds_a_small_wrong_no_and_writes_a_suite(fuzz, finds, faults_of_finds, options):
    result = fuzz("--seed=1", "--variables=5", "--finds=2", *options)
    assert result.status == 1
    assert min(map(literal_count, finds())) == 7
    assert "changed the verdict" in result.output
    assert faults_of_finds() == [["false-unsat"]] * 2


def test_fuzz_is_seeded(fuzz, simulate, finds):
    simulate(says_sat=lambda clauses: solver.solve(clauses).satisfiable)
    for folder, seed in (("first", 5), ("again", 5), ("other", 6)):
        fuzz(f"--seed={seed}", f"--out={folder}", "--finds=2")
    assert finds("again") == finds("first")
    assert finds("other") != finds("first")


def test_fuzz_stops_when_its_time_is_up(quick_sscover):
    assert quick_sscover("fuzz", "--solver=ssc-backtrack", "--seconds=0.1").status == 0


def test_fuzz_finds_nothing_in_a_right_solver(bench, fuzz, counted_draws):
    counted_draws.most = 150
    result = fuzz("--solver=ssc-backtrack", "--variables=20")
    assert result.status == 0
    assert list((bench.path / "out").iterdir()) == []


def test_a_function_that_cannot_be_imported_is_an_error_and_no_find(bench, fuzz):
    bench.write("mine.py", "def refuse(clauses, meter): pass")
    result = fuzz("--solver=mine:refuze")
    assert result.status == 2
    assert "could not be imported: AttributeError" in result.errors


def test_a_find_names_the_exception(fuzz, function_solver):
    mine = function_solver("clauses or 1 / 0")
    assert "ZeroDivisionError" in fuzz(mine, "--finds=1").output


def test_fuzz_counts_the_verdicts_that_nothing_confirmed(fuzz, function_solver):
    always_unsat = function_solver("return None")
    output = fuzz(always_unsat, "--no-reference", "--exhaustive=1").output
    assert "On 3 of those tried, no reference confirmed" in output


def test_an_exhaustive_run_says_that_it_tried_every_formula(quick_sscover):
    result = quick_sscover("fuzz", "--exhaustive=3", "--variables=2")
    assert result.status == 0
    assert "That was every formula" in result.output


def test_an_exhaustive_run_finds_the_smallest_failure(fuzz, finds):
    fuzz("--exhaustive=2", "--early-exit")
    assert finds() == [((1,), (-1,))]
