"""Families whose clauses are drawn at random, one by one.

`sscover families` shows the docstring of each family to the user.
"""

from collections.abc import Callable
from functools import cache

from .base import Clauses, Dice, Generated, ParameterError, require_at_least, scaled_count

# Clauses per variable at which about half of all random 3-SAT formulas are satisfiable.
_THRESHOLD_RATIO = 4.26

_LONGEST_CLAUSE = 12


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

    clause_count = _clause_count(variables, ratio, clauses, default_ratio=_THRESHOLD_RATIO)
    return _formula_of_draws(draw, variables, k, clause_count)


def planted_ksat(
    variables: int,
    k: int = 3,
    ratio: float | None = None,
    clauses: int | None = None,
    seed: int = 0,
) -> Generated:
    """Random k-SAT that a hidden assignment satisfies. Sized as random-ksat is."""
    dice = Dice(seed)
    true_literal = cache(dice.signed)

    def draw() -> list[int]:
        chosen = dice.distinct(k, variables)
        while True:
            clause = [dice.signed(variable) for variable in chosen]
            if any(literal == true_literal(abs(literal)) for literal in clause):
                return clause

    clause_count = _clause_count(variables, ratio, clauses, default_ratio=_THRESHOLD_RATIO)
    return _formula_of_draws(draw, variables, k, clause_count)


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
        length = 1 + dice.below(k)
        head, *body = dice.distinct(length, variables)
        # Facts and rules are favoured, so that both verdicts are common.
        is_goal = dice.one_in(4 if body else 40)
        return [-head if is_goal else head, *(-variable for variable in body)]

    clause_count = _clause_count(variables, ratio, clauses, default_ratio=1)
    return _formula_of_draws(draw, variables, k, clause_count)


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


def layered(layers: int, width: int = 20, ratio: float = 3.7, seed: int = 0) -> Generated:
    """Layers of `width` variables. A clause takes from its own layer, and less from each before."""
    require_at_least(1, layers=layers, width=width)
    clauses_per_layer = scaled_count(ratio, width)
    dice = Dice(seed)

    def literal(layer: int) -> int:
        while layer and dice.below(2):
            layer -= 1
        return dice.signed(layer * width + 1 + dice.below(width))

    def clauses() -> Clauses:
        for layer in range(layers):
            for _ in range(clauses_per_layer):
                length = 2 if dice.one_in(20) else 3
                while length < _LONGEST_CLAUSE and dice.one_in(4):
                    length += 1
                yield [literal(layer) for _ in range(length)]

    return Generated(
        variables=layers * width,
        literals=layers * clauses_per_layer * _LONGEST_CLAUSE,
        clauses=clauses(),
    )


def _clause_count(
    variables: int, ratio: float | None, clauses: int | None, *, default_ratio: float
) -> int:
    """Return the number of clauses that the user asked for, by `ratio` or by `clauses`."""
    if clauses is None:
        return scaled_count(default_ratio if ratio is None else ratio, variables)
    if ratio is not None:
        raise ParameterError("clauses", "give either ratio or clauses, not both")
    require_at_least(0, clauses=clauses)
    return clauses


def _formula_of_draws(
    draw: Callable[[], list[int]], variables: int, k: int, clause_count: int
) -> Generated:
    """Check the sizes, and return a formula that calls `draw` for each clause as it is read."""
    require_at_least(1, variables=variables, k=k)
    if k > variables:
        raise ParameterError(
            "k", f"k = {k} needs at least {k} variables, but variables = {variables}"
        )
    clauses = (draw() for _ in range(clause_count))
    return Generated(variables=variables, literals=k * clause_count, clauses=clauses)
