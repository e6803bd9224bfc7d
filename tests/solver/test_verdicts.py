"""The verdicts of each engine: where SSC is right, where it is wrong, and what it proves."""

import json
import random
from itertools import permutations

import pytest
from formulas import (
    EVERY_READING,
    EVERY_SETTING,
    NO_CHOICE,
    SEVEN_LITERALS,
    is_satisfiable,
    random_formulas,
    satisfies,
)

from solver import Reason, solve

VECTOR_OPTIONS = {
    "default": {},
    "descending": {"order": "descending"},
    "alpha1": {"alpha": 1},
    "revive": {"revive": True},
    "early_exit": {"early_exit": True},
}


@pytest.mark.parametrize("engine", ["ssc", "ssc-literal"])
@pytest.mark.parametrize("name", VECTOR_OPTIONS)
def test_vectors(data, engine, name):
    vectors = list(map(json.loads, (data / "vectors.jsonl").read_text().splitlines()))
    assert vectors
    for vector in vectors:
        true = solve(vector["clauses"], engine, **VECTOR_OPTIONS[name]).true_variables
        answer = None if true is None else sorted(true)
        assert answer == vector[name], vector["clauses"]


@pytest.mark.parametrize(
    ("clauses", "reason", "proved"),
    [
        (SEVEN_LITERALS, Reason("compatibility", 3, 4), False),
        (NO_CHOICE, Reason("compatibility", 3, 2), False),
        ([[1], [2], [-1, -2]], Reason("compatibility", 2, 3), True),
        ([[1], [-1]], Reason("cleaning", 1, 1), True),
        ([[1], []], Reason("empty-clause", None, 2), True),
        ([[5, -5], [70], [-70, 9], [-9]], Reason("cleaning", 9, 2), True),
    ],
    ids=[
        "seven literals",
        "no choice",
        "proved in compatibility",
        "cleaning",
        "empty clause",
        "sparse numbers",
    ],
)
def test_a_no_gives_its_reason_in_the_formulas_own_numbers(clauses, reason, proved):
    result = solve(clauses)
    assert result.reason == reason
    assert result.proved == proved
    assert result.satisfiable is False
    assert result.model is None
    assert result.true_variables is None
    assert f"clause {reason.clause}" in str(reason)


def test_one_formula_defeats_all_eight_readings():
    readings = [s for s in EVERY_SETTING if not (s["early_exit"] or s["rescan"] or s["per_parent"])]
    assert is_satisfiable(EVERY_READING)
    assert len(readings) == 8
    for reading in readings:
        assert not solve(EVERY_READING, **reading).satisfiable, reading


def test_the_formula_with_no_choice_depends_on_the_order_of_its_clauses():
    verdicts = [solve(order).satisfiable for order in permutations(NO_CHOICE)]
    assert sum(verdicts) == 60
    assert len(verdicts) == 120


def test_early_exit_says_a_wrong_yes_and_does_not_call_it_proved():
    result = solve([[1], [-1]], early_exit=True)
    assert result.satisfiable is True
    assert result.proved is False


def test_a_proved_verdict_is_true():
    outcomes = set()
    for number, clauses in enumerate(random_formulas(seed=1, count=2000)):
        result = solve(clauses, **EVERY_SETTING[number % len(EVERY_SETTING)])
        if result.satisfiable:
            right = satisfies(result.model, clauses)
        else:
            right = not is_satisfiable(clauses)
        if result.proved:
            assert right, clauses
            outcomes.add("proved")
        else:
            outcomes.add("unproved and right" if right else "unproved and wrong")
    assert outcomes == {"proved", "unproved and right", "unproved and wrong"}


@pytest.mark.parametrize("sign", [1, -1], ids=["horn", "dual-horn"])
def test_exact_on_horn_formulas(sign):
    rng, verdicts = random.Random(2), set()
    for _ in range(1000):
        bodies = [rng.sample(range(1, 9), rng.randint(1, 3)) for _ in range(rng.randint(1, 16))]
        clauses = [
            [sign * rng.choice((1, 1, -1)) * head, *(-sign * v for v in body)]
            for head, *body in bodies
        ]
        truth = is_satisfiable(clauses)
        assert solve(clauses).satisfiable == truth, clauses
        verdicts.add(truth)
    assert verdicts == {True, False}


def test_backtracking_always_agrees_with_the_reference():
    repaired = 0
    for number, clauses in enumerate(random_formulas(seed=3, count=2000)):
        result = solve(clauses, "ssc-backtrack", **EVERY_SETTING[number % len(EVERY_SETTING)])
        assert result.satisfiable == is_satisfiable(clauses), clauses
        assert result.proved is True, clauses
        if result.satisfiable:
            assert satisfies(result.model, clauses)
            repaired += not solve(clauses).satisfiable
    assert repaired > 20


@pytest.mark.parametrize("engine", ["ssc", "ssc-backtrack"])
def test_long_chains_need_no_recursion(engine):
    n = 50_000
    implications = [[1], *([-v, v + 1] for v in range(1, n))]
    choices = [clause for v in range(1, 6000, 2) for clause in ([v, v + 1], [-v, -v - 1])]
    assert len(solve(implications, engine).true_variables) == n
    assert not solve([*implications, [-n]], engine).satisfiable
    assert satisfies(solve(choices, engine).model, choices)
