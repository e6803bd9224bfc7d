"""Families of clauses drawn one by one. A docstring here is what `sscover families` shows."""

from collections.abc import Callable
from functools import cache

from .base import Dice, Generated, ParameterError, at_least, scaled


def random_ksat(
    variables: int,
    k: int = 3,
    ratio: float | None = None,
    clauses: int | None = None,
    seed: int = 0,
) -> Generated:
    """Uniform random k-SAT. Give `ratio` (clauses per variable, 4.26 if unset) or `clauses`."""
    dice = Dice(seed)

    def draw() -> list[int]:
        return [dice.signed(variable) for variable in dice.distinct(k, variables)]

    return _drawn(draw, variables, k, _clause_count(variables, ratio, clauses, 4.26))


def planted_ksat(
    variables: int,
    k: int = 3,
    ratio: float | None = None,
    clauses: int | None = None,
    seed: int = 0,
) -> Generated:
    """Random k-SAT that a hidden assignment satisfies. Sized as random-ksat is."""
    dice = Dice(seed)
    hidden = cache(dice.signed)

    def draw() -> list[int]:
        chosen = dice.distinct(k, variables)
        while True:
            clause = [dice.signed(variable) for variable in chosen]
            if any(literal == hidden(abs(literal)) for literal in clause):
                return clause

    return _drawn(draw, variables, k, _clause_count(variables, ratio, clauses, 4.26))


def horn(
    variables: int,
    k: int = 3,
    ratio: float | None = None,
    clauses: int | None = None,
    seed: int = 0,
) -> Generated:
    """Random Horn clauses of 1 to k literals. Give `ratio` (1 if unset) or `clauses`."""
    dice = Dice(seed)

    def draw() -> list[int]:
        head, *body = dice.distinct(1 + dice.below(k), variables)
        # Facts and rules are favoured, so that both verdicts are common.
        is_goal = dice.below(4 if body else 40) == 0
        return [-head if is_goal else head, *(-variable for variable in body)]

    return _drawn(draw, variables, k, _clause_count(variables, ratio, clauses, 1))


def dual_horn(
    variables: int,
    k: int = 3,
    ratio: float | None = None,
    clauses: int | None = None,
    seed: int = 0,
) -> Generated:
    """The horn family with every sign swapped: at most one negative literal in a clause."""
    original = horn(variables, k, ratio, clauses, seed)
    swapped = ([-literal for literal in clause] for clause in original.clauses)
    return Generated(original.variables, original.literals, swapped)


def _clause_count(variables: int, ratio: float | None, clauses: int | None, default: float) -> int:
    if clauses is None:
        return scaled(default if ratio is None else ratio, variables)
    if ratio is not None:
        raise ParameterError("clauses", "give either ratio or clauses, not both")
    at_least(0, clauses=clauses)
    return clauses


def _drawn(draw: Callable[[], list[int]], variables: int, k: int, count: int) -> Generated:
    at_least(1, variables=variables, k=k)
    if k > variables:
        raise ParameterError(
            "k", f"k = {k} needs at least {k} variables, but variables = {variables}"
        )
    return Generated(variables, k * count, (draw() for _ in range(count)))
