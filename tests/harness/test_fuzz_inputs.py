"""What the fuzzer draws, and when: no solver of a user's runs here."""

import io
from itertools import islice
from random import Random

import pytest
from pysat.solvers import Minisat22

import solver
from pytest_sscover.lab import schedule, shapes
from pytest_sscover.lab.edge_cases import CONTROL, TRAITS
from pytest_sscover.lab.formulas import frozen, highest_variable
from pytest_sscover.lab.fuzz_input import Specimen
from pytest_sscover.lab.generators import GENERATORS
from pytest_sscover.lab.mutations import TWISTS
from pytest_sscover.lab.spelling import QUIRKS
from pytest_sscover.lab.stream import RandomDraws, Variation

PLANTED = {
    "3-SAT": shapes.few_models(3),
    **{
        shape.__name__: shape
        for shape in (
            shapes.implications,
            shapes.bounds,
            shapes.circuit,
            shapes.factoring,
            shapes.xor_chains,
            shapes.choices,
            shapes.exact_cover,
            shapes.wide,
        )
    },
}


def simulated(monkeypatch, cost, seconds, seed=0, variables=None):
    """The draws of a run in which a rung takes `cost(rung)` seconds."""
    now = [0.0]
    monkeypatch.setattr(schedule.time, "monotonic", lambda: now[0])
    draws = RandomDraws(seed, variables, Variation(), timeout=10)
    for number, rung in draws.schedule:
        if now[0] > seconds:
            return
        yield draws, number, rung
        spent = min(cost(rung), draws.schedule.patience(rung))
        now[0] += spent
        draws.schedule.charge(rung, spent)


@pytest.mark.parametrize("name", PLANTED)
def test_the_planted_model_survives_every_twist(name):
    for seed, twist in enumerate(TWISTS):
        clauses = list(map(list, PLANTED[name](Random(seed), 40)))
        before = frozen(clauses)
        twist(Random(seed), clauses, highest_variable(clauses))
        assert frozen(clauses) != before
        assert all(max(clause) > 0 for clause in clauses)


def test_a_formula_can_take_hundreds_of_conflicts_and_have_one_model():
    conflicts, unique = [], 0
    for seed in range(9):
        with Minisat22(bootstrap_with=shapes.few_models(3)(Random(seed), 150)) as minisat:
            assert minisat.solve()
            conflicts.append(minisat.accum_stats()["conflicts"])
            minisat.add_clause(range(-150, 0))
            unique += not minisat.solve()
    assert sorted(conflicts)[4] > 200
    assert unique > 4


def test_the_sizes_follow_the_solver(monkeypatch):
    def largest(cost):
        rungs = [rung for _, _, rung in simulated(monkeypatch, cost, seconds=30)]
        assert {rung.generator for rung in rungs} == set(GENERATORS)
        assert sum(rung.size <= 12 for rung in rungs[len(rungs) // 2 :]) > len(rungs) / 20
        return max(rung.size for rung in rungs if rung.generator.name == "3-SAT")

    assert 12 < largest(lambda rung: 0.002 + 2 ** min(rung.size / 3, 20) / 2000) < 45
    assert largest(lambda rung: 0.005 + 2 ** min(rung.size / 20, 20) / 50_000) > 200


def test_timing_only_skips_formulas(monkeypatch):
    def run(cost, seed):
        made = islice(simulated(monkeypatch, cost, 30, seed), 150)
        return {(n, rung.name): draws.draw(n, rung).specimen for draws, n, rung in made}

    quick, slow = run(lambda _: 0.001, 1), run(lambda rung: rung.size / 1000, 1)
    shared = [place for place in quick if place in slow]
    assert 50 < len(shared) < len(quick)
    assert shared == [place for place in slow if place in quick]
    assert all(quick[place] == slow[place] for place in shared)
    assert run(lambda _: 0.001, 2) != quick


@pytest.mark.parametrize("limit", [1, 2, 5, 10, 13, 21, 50])
def test_a_limit_on_the_variables_is_obeyed_and_reached(monkeypatch, limit):
    run = simulated(monkeypatch, lambda _: 0.001, 0.3, variables=limit)
    made = filter(None, (draws.draw(number, rung) for draws, number, rung in run))
    assert max(draw.specimen.variables for draw in made) == limit


@pytest.mark.parametrize("quirks", [*((quirk,) for quirk in QUIRKS), QUIRKS], ids=" and ".join)
def test_a_spelling_changes_the_text_and_not_the_formula(quirks):
    plain = Specimen(((1, -2), (), (3,)), unused=2)
    text = Specimen(plain.clauses, plain.unused, quirks).text()
    assert text != plain.text() == "p cnf 5 3\n1 -2 0\n0\n3 0\n"
    assert solver.read_dimacs(io.BytesIO(text.encode())) == solver.Formula(plain.clauses, 5)


@pytest.mark.parametrize("trait", TRAITS, ids=lambda trait: trait.name)
def test_a_trait_is_shown_by_its_example_and_not_by_the_control(trait):
    assert (trait.shown_by(trait.example), trait.shown_by(CONTROL)) == (True, False)
