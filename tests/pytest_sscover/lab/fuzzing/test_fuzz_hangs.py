"""The fuzzer tells a solver that hangs from one that is merely slow."""

import itertools
import math
import re
from types import SimpleNamespace

from pytest_sscover.lab.formulas import highest_variable
from pytest_sscover.lab.shrinking import input_shrinker


def hang_on_a_clause_of_13(clauses):
    """The seconds that a solver takes if it hangs on any clause of 13 variables or more."""
    is_wide = any(len(set(map(abs, clause))) >= 13 for clause in clauses)
    return math.inf if is_wide else 0.001


def test_a_hang_on_a_tiny_formula_is_a_find(fuzz, shell_solver):
    mine = shell_solver('grep -q "cnf 0 0" "$1" && exec sleep 600; exit 10', "model: false")
    output = fuzz(mine, "--finds=1", "--timeout=0.1").output
    assert output.startswith("timeout, 0 literals: ")


def test_a_hang_on_an_easy_formula_is_a_find_even_if_that_is_not_tiny(fuzz, simulate, finds):
    simulate(seconds=hang_on_a_clause_of_13)
    output = fuzz("--solver=ssc", "--finds=1", "--timeout=0.8").output
    assert output.startswith("timeout")
    [[clause]] = finds()
    assert len(clause) == 13


def test_a_hang_is_a_find_however_slow_the_machine(fuzz, simulate, finds, monkeypatch):
    """To the shrinker, each look at the clock finds it a day later."""
    simulate(seconds=hang_on_a_clause_of_13)
    clock = SimpleNamespace(monotonic=itertools.count(step=86_400).__next__)
    monkeypatch.setattr(input_shrinker, "time", clock)
    output = fuzz("--solver=ssc", "--finds=1", "--timeout=0.8").output
    assert output.startswith("timeout")
    [[clause]] = finds()
    assert len(clause) == 13


def test_a_slow_solver_is_not_blamed_for_what_is_hard_for_it(fuzz_one_wide_clause, simulate):
    simulate(seconds=lambda clauses: 2 ** (highest_variable(clauses) - 24))
    result = fuzz_one_wide_clause(32, "--timeout=2", soft_timeout=0.1)
    assert result.status == 0
    assert "may be merely hard" in result.output


def test_shrinking_one_find_leaves_most_of_the_run(fuzz_these, simulate):
    """Each run takes a second, and the solver is wrong only while no clause is dropped."""
    simulate(seconds=lambda _: 1, says_sat=lambda clauses: len(clauses) < 100)
    stubborn = [(variable, variable + 1) for variable in range(1, 101)]
    output = fuzz_these([stubborn, *[[(1,)]] * 300], "--seconds=300").output
    assert "not fully shrunk" in output
    assert int(re.search(r"Tried (\d+) formulas", output)[1]) > 150
    assert "To shrink further: sscover shrink out/false-unsat-" in output


def test_a_failure_that_did_not_repeat_hides_no_find_that_is_hard_to_shrink(fuzz_these, simulate):
    answers_to_the_unit = itertools.chain([False], itertools.repeat(True))

    def says_sat(clauses):
        return next(answers_to_the_unit) if clauses == ((7,),) else len(clauses) < 100

    simulate(seconds=lambda _: 1, says_sat=says_sat)
    stubborn = [(variable, variable + 1) for variable in range(1, 101)]
    output = fuzz_these([[(7,)], stubborn], "--seconds=300").output
    assert "not repeatable" in output
    assert "not fully shrunk" in output
