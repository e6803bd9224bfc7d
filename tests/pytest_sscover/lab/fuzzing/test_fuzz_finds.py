"""A find is the solver's fault, is reported once, and can be run again."""

import re
import shutil

import pytest


def test_a_trivial_failure_is_reported_once_and_hides_no_other(
    fuzz, function_solver, finds, faults_of_finds
):
    mine = function_solver("return None if not clauses or wide(clauses, 10) else sound(clauses)")
    assert fuzz(mine, "--finds=2").status == 1
    trivial, [wide_clause] = finds()
    assert trivial == ()
    assert len(wide_clause) == 10
    [as_found] = finds("out/as-found")
    assert len(as_found) > 1
    assert faults_of_finds() == [["false-unsat"]] * 2


def test_a_failure_that_does_not_repeat_is_called_that(fuzz, function_solver, finds):
    flaky = function_solver("return None if count_run() % 3 == 1 and clauses else sound(clauses)")
    result = fuzz(flaky, "--finds=1")
    assert result.status == 1
    assert re.search(r"not repeatable \(failed [34] of 10 runs\)", result.output)
    assert "changed the verdict" not in result.output
    assert finds() == []
    assert len(finds("out/not-repeatable")) == 1


def test_a_failure_that_never_comes_again_may_have_needed_an_earlier_solver(fuzz, function_solver):
    once = function_solver("return None if count_run() == 2 else sound(clauses)")
    output = fuzz(once, "--finds=1").output
    assert "not repeatable (failed 1 of 10 runs)" in output
    assert "may need an earlier solver in the same process" in output


def test_a_solver_may_run_out_of_stack_on_many_variables(fuzz_one_wide_clause, function_solver):
    mine = function_solver(
        "if any(abs(x) > 300 for clause in clauses for x in clause): raise RecursionError",
        "return sound(clauses)",
    )
    result = fuzz_one_wide_clause(301, mine)
    assert result.status == 0
    assert "On 1 of those tried it gave no answer" in result.output


@pytest.mark.parametrize(
    ("allow", "status"), [("", 1), ("allow: unknown", 0)], ids=["not allowed", "allowed"]
)
def test_giving_up_on_a_tiny_formula_is_a_find_unless_allowed(fuzz, shell_solver, allow, status):
    mine = shell_solver("echo s UNKNOWN", allow)
    assert fuzz(mine, "--exhaustive=0").status == status


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
def test_a_bad_proof_of_a_right_verdict_is_a_find(fuzz, faults_of_finds):
    command = """sh -c 'echo 0 > "$1"; exec cadical -q "$0"' {cnf} {proof}"""
    fuzz(f"--command={command}", "--finds=1", "--variables=2")
    assert faults_of_finds() == [["bad-proof"]]


def test_one_bug_is_one_find_with_its_text_and_how_often_it_was_met(
    bench, fuzz, function_solver, finds
):
    """Each bug's text changes with the formula. The last line is right on all that get there."""
    first_bug = "assert not wide(clauses, 2), clauses"
    second_bug = "assert clauses not in ([[1], [2]], [[1], [-2]]), f'then {clauses[1]}'"
    mine = function_solver(
        first_bug,
        second_bug,
        "units = {clause[0] for clause in clauses}",
        "return None if any(-unit in units for unit in units) else list(units)",
    )
    lines = [line.strip() for line in (bench.path / "mine.py").read_text().splitlines()]
    output = fuzz(mine, "--exhaustive=2").output
    assert len(finds()) == 2
    first, second = re.findall(r"Met (\d+) times: AssertionError: (.*) \(.*mine.py:(\d+)\)", output)
    assert first == ("4", "[[1, 2]]", str(lines.index(first_bug) + 1))
    assert second == ("2", "then [2]", str(lines.index(second_bug) + 1))


def test_wrong_answers_of_one_shape_are_one_find_and_the_search_goes_on(
    fuzz_these, function_solver, finds
):
    mine = function_solver(
        "return None if wide(clauses, 3) or clauses == [[1], [2], [3], [4]] else sound(clauses)"
    )
    draws = [(1, 2, 3)], [(-1, 2, -3)], [(3, -1, 2)], [(1,), (2,), (3,), (4,)]
    output = fuzz_these(draws, mine, "--finds=2").output
    assert finds() == [((1, 2, 3),), ((1,), (2,), (3,), (4,))]
    assert "Met 4 times: false-unsat" in output


def test_a_command_whose_answers_cannot_be_read_gets_advice_and_no_blame(bench, fuzz, shell_solver):
    result = fuzz(shell_solver("echo Result: satisfiable"))
    assert result.status == 2
    assert "9 of 9 answers of mine to trivial formulas could not be read" in result.errors
    assert "\n    answer:\n      sat: " in result.errors
    assert not (bench.path / "out").exists()


def test_a_few_answers_that_cannot_be_read_are_a_find(fuzz, shell_solver):
    mine = shell_solver('grep -q "cnf [03]" "$1" || exit 10', "model: false")
    assert fuzz(mine, "--finds=1").output.startswith("crash, 0 literals")
