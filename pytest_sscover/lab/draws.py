"""Where the fuzzer's formulas come from: chance, or all of them in turn."""

import random
from collections.abc import Iterator
from itertools import combinations, product

from ..suite.families import randomised, structured
from ..suite.families.base import Generated
from .formulas import Clauses, frozen, variables_of


def drawn(rng: random.Random, max_variables: int) -> tuple[str, Clauses]:
    """A formula from one of the families, and that family's name."""
    n, seed = rng.randint(min(3, max_variables), max_variables), rng.randrange(2**32)
    k, side = min(n, rng.choice((2, 3, 3, 4))), max(1, round(n**0.5))
    ratio = rng.uniform(0.3, 1.3) * {1: 0.5, 2: 1.5, 3: 4.3, 4: 9.9}[k]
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
    return name, frozen(families[name].clauses) if name in families else _mixed(rng, n)


def _mixed(rng: random.Random, n: int) -> Clauses:
    """Any widths, with repeated literals, tautologies and now and then an empty clause."""
    widths = rng.choices(range(5), weights=(0.1, 10, 40, 40, 10), k=rng.randint(0, 3 * n))
    return frozen(
        [rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(width)] for width in widths
    )


def every_formula(max_size: int, max_variables: int) -> Iterator[Clauses]:
    """By rising N, every sequence of clauses whose variables are 1 to n with none left out.

    A clause is a set: it has no repeat, no tautology and no order of its own.
    """
    for size in range(max_size + 1):
        for n in range(min(size, max_variables) + 1):
            clauses_of_width = {width: _clauses(width, n) for width in range(1, n + 1)}
            for widths in _compositions(size, n):
                for clauses in product(*(clauses_of_width[width] for width in widths)):
                    if len(variables_of(clauses)) == n:
                        yield clauses


def _clauses(width: int, n: int) -> list[tuple[int, ...]]:
    chosen = combinations(range(1, n + 1), width)
    return [clause for variables in chosen for clause in product(*((v, -v) for v in variables))]


def _compositions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    if not total:
        yield ()
    for first in range(min(total, largest), 0, -1):
        yield from ((first, *rest) for rest in _compositions(total - first, largest))
