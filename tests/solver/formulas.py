"""Formulas and oracles for the solver's tests."""

import random
from itertools import product

from pysat.solvers import Solver

SEVEN_LITERALS = [[3], [1, 2], [-1, -2], [-2, -3]]
EVERY_READING = [[-1, -2], [-2, -3], [-5, -6], [1, 3, -4], [4, -5], [6], [2, 5]]
NO_CHOICE = [[3], [1, -2, -3], [2, 4], [1, -4], [-4]]
NINE_LITERALS = [[2], [1, 3], [-1, -2, 4], [1, -2, -3]]
SIXTEEN_LITERALS = [[1, -3, -4, 5], [-1, -2, 5], [1, 4], [3, -4, 6], [-3, -5], [2], [-6]]

_VALUES = {
    "order": ("ascending", "descending"),
    "alpha": (0, 1),
    "revive": (False, True),
    "early_exit": (False, True),
    "rescan": (False, True),
    "per_parent": (False, True),
}
EVERY_SETTING = [dict(zip(_VALUES, values, strict=True)) for values in product(*_VALUES.values())]


def random_formulas(seed, count, max_variables=12):
    """Yield small formulas of mixed widths, with repeated literals and tautologies among them."""
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(1, max_variables)
        widths = rng.choices((1, 2, 3, 4), weights=(1, 4, 5, 1), k=rng.randint(1, 3 * n))
        yield [[rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(k)] for k in widths]


def is_satisfiable(clauses):
    with Solver(name="cadical195", bootstrap_with=clauses) as reference:
        return reference.solve()


def satisfies(model, clauses):
    return not any(map(set(model).isdisjoint, clauses))


def restarts(k):
    """A formula with k clauses to defer and then k choices, which `rescan` makes dear."""
    deferred = [c for a in range(1, 3 * k, 3) for c in ([a], [a + 1], [-a, -a - 1, a + 2])]
    return deferred + [c for d in range(3 * k + 1, 5 * k, 2) for c in ([d, d + 1], [-d, -d - 1])]


def ladder(k):
    """A formula in which each of k variables implies that one of the later ones is true."""
    return [[1], *([-i, *range(i + 1, k + 1)] for i in range(1, k + 1))]


def extensions(rounds, units):
    """A formula that takes so many rounds of extension, padded with so many unit clauses."""
    links = ([-1, -i, i + 1] for i in range(2, rounds + 2))
    return [[1], [2], *links, *([rounds + 3 + unit] for unit in range(units))]
