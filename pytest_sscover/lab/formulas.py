"""Formulas as immutable values, and functions that measure, rename, flip and reorder them.

A sequence is a value of the same type, with a line for each clause and each call, as in iCNF.
"""

import random
from collections.abc import Iterable
from itertools import chain

Clauses = tuple[tuple[int, ...], ...]
"""The clauses of a formula, or the clauses and calls of a sequence."""
CALL = 0
"""The first number of a line that stands for a call, and not for a clause.

The literals after it are the call's assumptions.
"""


def frozen(clauses: Iterable[Iterable[int]]) -> Clauses:
    """Return the clauses as a tuple of tuples."""
    return tuple(map(tuple, clauses))


def random_literal(rng: random.Random, variables: int) -> int:
    """Return a literal of either sign, on a variable from 1 to `variables`."""
    return rng.choice((-1, 1)) * rng.randint(1, variables)


def is_call(line: tuple[int, ...]) -> bool:
    """Return whether a line of a sequence is a call, and not a clause."""
    return line[:1] == (CALL,)


def up_to_last_call(lines: Clauses) -> Clauses:
    """Return a sequence up to its last call. A plain formula is kept whole."""
    for end in range(len(lines), 0, -1):
        if is_call(lines[end - 1]):
            return lines[:end]
    return lines


def variables_of(clauses: Clauses) -> list[int]:
    """Return the variables that occur in the clauses or assumptions, in ascending order."""
    literals = chain.from_iterable(clauses)
    return sorted(set(map(abs, literals)) - {CALL})


def literal_count(clauses: Clauses) -> int:
    """Return the number of literals. In a sequence, each call adds one more."""
    return sum(map(len, clauses))


def highest_variable(clauses: Iterable[Iterable[int]]) -> int:
    """Return the highest variable that occurs in the clauses, or 0 if there is none."""
    literals = chain.from_iterable(clauses)
    return max(map(abs, literals), default=0)


def tidied(clauses: Clauses) -> Clauses:
    """Return the formula without repeated literals and without tautologies."""
    distinct = frozen(dict.fromkeys(clause) for clause in clauses)
    return tuple(line for line in distinct if is_call(line) or not any(-x in line for x in line))


def substituted(clauses: Clauses, images: dict[int, int]) -> Clauses:
    """Return the formula with each variable in `images` replaced by the literal that it maps to."""
    replacements = images | {-variable: -image for variable, image in images.items()}
    # Each literal is both the key and the default of `get`. This is faster than a comprehension.
    return frozen(map(replacements.get, clause, clause) for clause in clauses)


def renumbered(clauses: Clauses) -> Clauses:
    """Return the formula with its variables renumbered 1, 2, ..., in order and with no gaps."""
    numbers = {variable: number for number, variable in enumerate(variables_of(clauses), 1)}
    return substituted(clauses, numbers)


def renamed(clauses: Clauses, rng: random.Random) -> Clauses:
    """Return the formula with its variables permuted at random."""
    variables = variables_of(clauses)
    names = rng.sample(variables, len(variables))
    return substituted(clauses, dict(zip(variables, names, strict=True)))


def flipped(clauses: Clauses, rng: random.Random) -> Clauses:
    """Return the formula with a random half of its variables negated throughout."""
    return substituted(clauses, {v: -v for v in variables_of(clauses) if rng.random() < 0.5})


def reordered(clauses: Clauses, rng: random.Random) -> Clauses:
    """Return the formula with its clauses, and the literals of each clause, in a random order."""

    def random_key(_: object) -> float:
        return rng.random()

    return frozen(sorted(clause, key=random_key) for clause in sorted(clauses, key=random_key))


def disguises(clauses: Clauses, rng: random.Random) -> dict[str, Clauses]:
    """Return a renamed, a flipped and a reordered copy of the formula, under those three names.

    Each such *disguised* copy is satisfiable exactly when the formula is.
    """
    return {disguise.__name__: disguise(clauses, rng) for disguise in (renamed, flipped, reordered)}
