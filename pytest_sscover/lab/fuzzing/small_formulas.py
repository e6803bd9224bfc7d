"""Small formulas, drawn at random from the families, or listed exhaustively."""

import random
from collections.abc import Iterator
from itertools import combinations, product

from ...suite.families import randomised, structured
from ...suite.families.base import Generated
from ..formulas import Clauses, frozen, random_literal, variables_of

# By k, the clauses per variable at which about half of random k-SAT formulas have a model, roughly.
_THRESHOLDS = {1: 0.5, 2: 1.5, 3: 4.3, 4: 9.9}
# By a clause's width, its weight in a mixed formula.
_WIDTH_WEIGHTS = {0: 0.1, 1: 10, 2: 40, 3: 40, 4: 10}


def random_small_formula(rng: random.Random, max_variables: int) -> Clauses:
    """Return a formula from a random family, with up to about `max_variables` variables."""
    n = rng.randint(min(3, max_variables), max_variables)
    seed = rng.randrange(2**32)
    k = min(n, rng.choice((2, 3, 3, 4)))
    side = max(1, round(n**0.5))
    ratio = rng.uniform(0.3, 1.3) * _THRESHOLDS[k]
    families: dict[str, Generated] = {
        "random-ksat": randomised.random_ksat(n, k, ratio, seed=seed),
        "planted-ksat": randomised.planted_ksat(n, k, ratio, seed=seed),
        "horn": randomised.horn(n, k, rng.uniform(0.5, 3), seed=seed),
        "pigeonhole": structured.pigeonhole(side, side + rng.randint(0, 1)),
        "tseitin": structured.tseitin(2 * max(2, n // 3), 3, rng.random() < 0.5, seed),
        "colouring": structured.colouring(
            max(4, n // 3), rng.randint(2, 3), rng.uniform(0.5, 1.5), seed
        ),
        "queens": structured.queens(side + rng.randint(0, 1)),
    }
    name = rng.choice([*families, "random-ksat", "mixed", "mixed", "mixed"])
    return _mixed(rng, n) if name == "mixed" else frozen(families[name].clauses)


def _mixed(rng: random.Random, n: int) -> Clauses:
    """Return clauses of mixed widths, with repeated literals, tautologies and rare empty ones."""
    clause_count = rng.randint(0, 3 * n)
    widths = rng.choices(list(_WIDTH_WEIGHTS), list(_WIDTH_WEIGHTS.values()), k=clause_count)
    return frozen([random_literal(rng, n) for _ in range(width)] for width in widths)


def every_formula(max_size: int, max_variables: int) -> Iterator[Clauses]:
    """Yield every formula of up to `max_size` literals, from the fewest literals to the most.

    A formula's variables are 1 to n with none left out, and each order of its clauses is yielded.
    A clause is a set: it has no repeated literal, is no tautology, and comes in one order only.
    """
    for size in range(max_size + 1):
        for n in range(min(size, max_variables) + 1):
            clauses_of_width = {width: _every_clause(width, n) for width in range(1, n + 1)}
            for widths in _compositions(size, n):
                for clauses in product(*(clauses_of_width[width] for width in widths)):
                    if len(variables_of(clauses)) == n:
                        yield clauses


def _every_clause(width: int, n: int) -> list[tuple[int, ...]]:
    """Return every clause on `width` distinct variables from 1 to `n`."""
    clauses: list[tuple[int, ...]] = []
    for variables in combinations(range(1, n + 1), width):
        both_signs = [(variable, -variable) for variable in variables]
        clauses += product(*both_signs)
    return clauses


def _compositions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield every way to write `total` as an ordered sum of numbers from 1 to `largest`."""
    if not total:
        yield ()
    for first in range(min(total, largest), 0, -1):
        for rest in _compositions(total - first, largest):
            yield (first, *rest)
