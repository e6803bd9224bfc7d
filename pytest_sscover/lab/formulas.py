"""Small formulas as values: built, renamed, flipped and reordered.

A sequence is a value of the same type, with a line for each clause and each call, as in iCNF.
"""

import random
from collections.abc import Iterable
from itertools import chain

Clauses = tuple[tuple[int, ...], ...]
CALL = 0
"""The mark at the start of a line that is a call. The literals after it are its assumptions."""


def frozen(clauses: Iterable[Iterable[int]]) -> Clauses:
    return tuple(map(tuple, clauses))


def random_literal(rng: random.Random, variables: int) -> int:
    return rng.choice((-1, 1)) * rng.randint(1, variables)


def is_call(line: tuple[int, ...]) -> bool:
    return line[:1] == (CALL,)


def up_to_last_call(lines: Clauses) -> Clauses:
    """Without the clauses that come too late to be solved. Lines with no call stay as they are."""
    ends = (end for end in range(len(lines), 0, -1) if is_call(lines[end - 1]))
    return lines[: next(ends, None)]


def variables_of(clauses: Clauses) -> list[int]:
    return sorted(set(map(abs, chain.from_iterable(clauses))) - {CALL})


def literal_count(clauses: Clauses) -> int:
    return sum(map(len, clauses))


def highest_variable(clauses: Iterable[Iterable[int]]) -> int:
    return max(map(abs, chain.from_iterable(clauses)), default=0)


def tidied(clauses: Clauses) -> Clauses:
    """Without repeated literals and tautologies."""
    distinct = frozen(dict.fromkeys(clause) for clause in clauses)
    return tuple(line for line in distinct if is_call(line) or not any(-x in line for x in line))


def substituted(clauses: Clauses, images: dict[int, int]) -> Clauses:
    """Put a literal in the place of each variable that has an image."""
    literals = images | {-variable: -image for variable, image in images.items()}
    return frozen(map(literals.get, clause, clause) for clause in clauses)


def renumbered(clauses: Clauses) -> Clauses:
    """With the variables 1, 2, ... in their present order."""
    return substituted(clauses, {v: number for number, v in enumerate(variables_of(clauses), 1)})


def renamed(clauses: Clauses, rng: random.Random) -> Clauses:
    variables = variables_of(clauses)
    names = rng.sample(variables, len(variables))
    return substituted(clauses, dict(zip(variables, names, strict=True)))


def flipped(clauses: Clauses, rng: random.Random) -> Clauses:
    return substituted(clauses, {v: -v for v in variables_of(clauses) if rng.random() < 0.5})


def reordered(clauses: Clauses, rng: random.Random) -> Clauses:
    def chance(_: object) -> float:
        return rng.random()

    return frozen(sorted(clause, key=chance) for clause in sorted(clauses, key=chance))


def disguises(clauses: Clauses, rng: random.Random) -> dict[str, Clauses]:
    """Formulas that are satisfiable exactly when this one is."""
    return {disguise.__name__: disguise(clauses, rng) for disguise in (renamed, flipped, reordered)}
