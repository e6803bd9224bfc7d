"""Small formulas as values: built, renamed, flipped and reordered."""

import random
from collections.abc import Iterable
from itertools import chain

from ..core.bundled import solver

Clauses = tuple[tuple[int, ...], ...]


def frozen(clauses: Iterable[Iterable[int]]) -> Clauses:
    return tuple(map(tuple, clauses))


def variables_of(clauses: Clauses) -> list[int]:
    return sorted(set(map(abs, chain.from_iterable(clauses))))


def literal_count(clauses: Clauses) -> int:
    return sum(map(len, clauses))


def formula_of(clauses: Clauses) -> solver.Formula:
    return solver.Formula(clauses, max(variables_of(clauses), default=0))


def substituted(clauses: Clauses, images: dict[int, int]) -> Clauses:
    """Put a literal in the place of each variable that has an image."""
    literals = images | {-variable: -image for variable, image in images.items()}
    return frozen((literals.get(literal, literal) for literal in clause) for clause in clauses)


def renumbered(clauses: Clauses) -> Clauses:
    """With the variables 1, 2, ... in their present order."""
    return substituted(clauses, {v: number for number, v in enumerate(variables_of(clauses), 1)})


def disguises(clauses: Clauses, rng: random.Random) -> dict[str, Clauses]:
    """Formulas that are satisfiable exactly when this one is."""
    variables = variables_of(clauses)
    names = dict(zip(variables, rng.sample(variables, len(variables)), strict=True))
    signs = {variable: rng.choice((variable, -variable)) for variable in variables}
    shuffled = [rng.sample(clause, len(clause)) for clause in rng.sample(clauses, len(clauses))]
    return {
        "renamed": substituted(clauses, names),
        "flipped": substituted(clauses, signs),
        "reordered": frozen(shuffled),
    }
