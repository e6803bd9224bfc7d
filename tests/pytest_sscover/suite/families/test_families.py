"""The built-in families give the formulas that they promise, and the same for each seed."""

import pytest
from pysat.solvers import Solver

from pytest_sscover.formulas.loaded import LoadedFormula
from pytest_sscover.suite.families import FAMILIES
from pytest_sscover.utils.bundled import solver

# Known-failure files hold such digests. One that changes here breaks every user's file.
PINNED = {
    "random-ksat": ({"variables": 20, "seed": 1}, "02b99b3bb80864f8"),
    "planted-ksat": ({"variables": 20, "k": 4, "ratio": 7.5, "seed": 2}, "e112bf725be94312"),
    "horn": ({"variables": 30, "seed": 3}, "fb90014b58e6eaf8"),
    "dual-horn": ({"variables": 30, "clauses": 50, "seed": 4}, "bf2b8a49fd9ba1b6"),
    "pigeonhole": ({"holes": 4}, "c8a59526385b9258"),
    "tseitin": ({"vertices": 8, "degree": 3, "seed": 5}, "74d08c2601362728"),
    "colouring": ({"vertices": 12, "seed": 2**70}, "aa9946131747ccec"),
    "queens": ({"size": 5}, "63f88ad574526340"),
    "restarts": ({"copies": 3}, "a7e39edcad6a8b23"),
    "ladder": ({"rungs": 5}, "0c0aa218573924fe"),
    "extensions": ({"rounds": 4}, "45f59917d501b8e8"),
    "few-models": ({"variables": 20, "seed": 6}, "2065b457e3ae8ea8"),
    "xor-chains": ({"variables": 12, "length": 5, "seed": 7}, "f6245b6fd45905d6"),
    "layered": ({"layers": 3, "width": 10, "seed": 8}, "86532b38e2e0a407"),
    "miter": ({"inputs": 5, "mutate": True, "seed": 9}, "c4d2a745eaf02d97"),
    "factoring": ({"bits": 5, "seed": 10}, "de80534585c08930"),
    "clause-pattern": ({"text": "(c[k]); each i: (-c[i] a[i+1..k])", "k": 5}, "475077f99621d06d"),
}


def build(family, **parameters):
    """Return the formula that a family gives for these parameters."""
    return solver.formula.as_formula(FAMILIES[family].build(**parameters))


def count_models(formula):
    with Solver(name="glucose4", bootstrap_with=formula.clauses) as reference:
        return sum(1 for _ in reference.enum_models())


@pytest.mark.parametrize("family", FAMILIES)
def test_a_seed_always_gives_the_same_formula(family):
    parameters, expected = PINNED[family]
    formula = build(family, **parameters)
    assert LoadedFormula(formula).digest() == expected
    assert sum(map(len, formula.clauses)) <= FAMILIES[family].build(**parameters).literals


@pytest.mark.parametrize(
    ("family", "parameters", "models"),
    [
        ("queens", {"size": 3}, 0),
        ("queens", {"size": 6}, 4),
        ("queens", {"size": 8}, 92),
        ("pigeonhole", {"holes": 3}, 0),
        ("pigeonhole", {"holes": 3, "pigeons": 3}, 6),
        ("colouring", {"vertices": 3, "ratio": 1}, 6),
        ("colouring", {"vertices": 4, "ratio": 1.5}, 0),
        ("tseitin", {"vertices": 6, "degree": 3}, 0),
        ("tseitin", {"vertices": 6, "degree": 3, "satisfiable": True}, 2 ** (9 - 6 + 1)),
        ("restarts", {"copies": 3}, 2**3),
        ("ladder", {"rungs": 4}, 0),
        ("extensions", {"rounds": 3}, 1),
    ],
    ids=str,
)
def test_an_encoding_has_the_models_that_its_problem_has(family, parameters, models):
    assert count_models(build(family, **parameters)) == models


@pytest.mark.parametrize("seed", range(5))
def test_the_random_families_have_their_shape(seed):
    uniform = build("random-ksat", variables=10, k=4, ratio=30, seed=seed)
    assert [len(set(map(abs, clause))) for clause in uniform.clauses] == [4] * 300
    assert count_models(uniform) == 0
    assert count_models(build("planted-ksat", variables=10, k=4, ratio=30, seed=seed)) > 0
    for family, sign in (("horn", 1), ("dual-horn", -1)):
        clauses = build(family, variables=50, seed=seed).clauses
        assert max(sum(sign * literal > 0 for literal in clause) for clause in clauses) == 1


@pytest.mark.parametrize("seed", range(5))
def test_the_families_with_a_hidden_model_have_few_others(seed):
    for k in (3, 4):
        assert 1 <= count_models(build("few-models", variables=25, k=k, seed=seed)) <= 4
    assert count_models(build("xor-chains", variables=15, seed=seed)) in (1, 2, 4, 8)
    # A product of two factors from 9 to 15 has no other such factors, but for their order.
    assert count_models(build("factoring", bits=4, seed=seed)) in (1, 2)


def test_a_miter_has_a_model_only_if_it_is_mutated():
    def seeds_with_a_model(**parameters):
        miters = {seed: build("miter", inputs=4, seed=seed, **parameters) for seed in range(10)}
        return [seed for seed, miter in miters.items() if count_models(miter)]

    assert seeds_with_a_model() == []
    assert len(seeds_with_a_model(mutate=True)) > 5


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("few-models", {"variables": 2, "k": 2, "ratio": 0}),
        ("xor-chains", {"variables": 3, "length": 3}),
        ("layered", {"layers": 1, "width": 1}),
        ("miter", {"inputs": 3, "gates": 1}),
        ("factoring", {"bits": 2}),
    ],
    ids=str,
)
def test_a_family_works_at_its_smallest(family, parameters):
    formula = build(family, **parameters)
    literals = sum(map(len, formula.clauses))
    assert literals > 0
    assert literals <= FAMILIES[family].build(**parameters).literals
