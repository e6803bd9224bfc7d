"""What the fuzzer draws, and when: no solver of a user's runs here."""

import io
from itertools import islice
from random import Random
from types import SimpleNamespace

import pytest
from pysat.solvers import Minisat22

import solver
from pytest_sscover.lab.edge_cases import CONTROL, EDGE_CASES
from pytest_sscover.lab.formulas import disguises, frozen, highest_variable
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.fuzzing import formula_generators, schedule
from pytest_sscover.lab.fuzzing.draws import RandomDraws
from pytest_sscover.lab.fuzzing.generators import GENERATORS
from pytest_sscover.lab.fuzzing.mutations import MUTATIONS
from pytest_sscover.lab.fuzzing.small_formulas import every_formula, random_small_formula
from pytest_sscover.lab.fuzzing.variation import Variation
from pytest_sscover.lab.spelling import SPELLINGS

PLANTED = {
    "3-SAT": formula_generators.few_models(3),
    **{
        generate.__name__: generate
        for generate in (
            formula_generators.implications,
            formula_generators.bounds,
            formula_generators.circuit,
            formula_generators.factoring,
            formula_generators.xor_chains,
            formula_generators.choices,
            formula_generators.exact_cover,
            formula_generators.wide,
        )
    },
}


def simulated(monkeypatch, cost, seconds, seed=0, variables=None):
    """Yield the draws, round and level of each step of a run. A level takes `cost(level)` s."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(schedule.time, "monotonic", lambda: clock.now)
    draws = RandomDraws(seed, variables, Variation(), timeout=10)
    for number, level in draws.schedule:
        if clock.now > seconds:
            return
        yield draws, number, level
        spent = min(cost(level), draws.schedule.soft_timeout(level))
        clock.now += spent
        draws.schedule.charge(level, spent)


@pytest.mark.parametrize("name", PLANTED)
def test_the_planted_model_survives_every_mutation(name):
    for seed, mutation in enumerate(MUTATIONS):
        clauses = list(map(list, PLANTED[name](Random(seed), 40)))
        before = frozen(clauses)
        mutation(Random(seed), clauses, highest_variable(clauses))
        assert frozen(clauses) != before
        assert [clause for clause in clauses if max(clause) < 0] == []


def test_a_formula_can_take_hundreds_of_conflicts_and_have_one_model():
    conflicts, unique = [], 0
    for seed in range(9):
        with Minisat22(
            bootstrap_with=formula_generators.few_models(3)(Random(seed), 150)
        ) as minisat:
            assert minisat.solve()
            conflicts.append(minisat.accum_stats()["conflicts"])
            minisat.add_clause(range(-150, 0))
            unique += not minisat.solve()
    assert sorted(conflicts)[4] > 200
    assert unique > 4


def test_the_sizes_follow_the_solver(monkeypatch):
    def largest(cost):
        levels = [level for _, _, level in simulated(monkeypatch, cost, seconds=30)]
        assert {level.generator for level in levels} == set(GENERATORS)
        small_late_draws = sum(level.size <= 12 for level in levels[len(levels) // 2 :])
        assert small_late_draws > len(levels) / 20
        return max(level.size for level in levels if level.generator.name == "3-SAT")

    assert 12 < largest(lambda level: 0.002 + 2 ** min(level.size / 3, 20) / 2000) < 45
    assert largest(lambda level: 0.005 + 2 ** min(level.size / 20, 20) / 50_000) > 200


def test_timing_only_skips_formulas(monkeypatch):
    def run(cost, seed):
        made = islice(simulated(monkeypatch, cost, 30, seed), 150)
        return {(n, level.name): draws.draw(n, level).fuzz_input for draws, n, level in made}

    quick, slow = run(lambda _: 0.001, 1), run(lambda level: level.size / 1000, 1)
    shared = [place for place in quick if place in slow]
    assert 50 < len(shared) < len(quick)
    assert shared == [place for place in slow if place in quick]
    for place in shared:
        assert quick[place] == slow[place]
    assert run(lambda _: 0.001, 2) != quick


@pytest.mark.parametrize("limit", [1, 2, 5, 10, 13, 21, 50])
def test_a_limit_on_the_variables_is_obeyed_and_reached(monkeypatch, limit):
    run = simulated(monkeypatch, lambda _: 0.001, 0.3, variables=limit)
    made = filter(None, (draws.draw(number, level) for draws, number, level in run))
    assert max(draw.fuzz_input.variables for draw in made) == limit


@pytest.mark.parametrize(
    "spellings", [*((name,) for name in SPELLINGS), SPELLINGS], ids=" and ".join
)
def test_a_spelling_changes_the_text_and_not_the_formula(spellings):
    plain = FuzzInput(((1, -2), (), (3,)), unused=2)
    text = FuzzInput(plain.clauses, plain.unused, spellings).text()
    assert text != plain.text()
    assert plain.text() == "p cnf 5 3\n1 -2 0\n0\n3 0\n"
    assert solver.read_dimacs(io.BytesIO(text.encode())) == solver.Formula(plain.clauses, 5)


@pytest.mark.parametrize("edge_case", EDGE_CASES, ids=lambda edge_case: edge_case.name)
def test_an_edge_case_is_shown_by_its_example_and_not_by_the_control(edge_case):
    assert edge_case.is_present_in(edge_case.example)
    assert not edge_case.is_present_in(CONTROL)


def test_every_formula_is_met_once():
    formulas = list(every_formula(max_size=3, max_variables=3))
    # By N: 1; 2; 4 on one variable and 4 + 8 on two; 8, then 32 + 48, then 8 + 48 + 48.
    assert len(formulas) == 1 + 2 + 16 + 192
    assert len(set(formulas)) == len(formulas)


def test_a_disguise_differs_but_keeps_the_truth():
    rng, differing = Random(0), set()
    for _ in range(100):
        clauses = random_small_formula(rng, max_variables=6)
        truth = solver.solve(clauses, "ssc-backtrack").satisfiable
        for how, other in disguises(clauses, rng).items():
            assert solver.solve(other, "ssc-backtrack").satisfiable == truth
            if other != clauses:
                differing.add(how)
    assert differing == {"renamed", "flipped", "reordered"}
