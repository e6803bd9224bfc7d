"""Families that are built around a hidden model.

The functions that take `Dice` build clauses that hold when every variable is true, so their clauses
are easy to combine. A family then hides that model by flipping signs at random. `sscover families`
shows the docstring of each family to the user.
"""

from functools import cache
from itertools import product
from math import comb

from .base import Clauses, Dice, Generated, ParameterError, require_at_least, scaled_count

# Clauses per variable, by k. Each is a little past the threshold, so that other models are rare.
_DENSE_RATIOS = {2: 1.5, 3: 4.8, 4: 10.6, 5: 22.0, 6: 45.0}
# The factor by which each true literal makes a clause less likely, in tenths, by k.
_BALANCE_TENTHS = {2: 5, 3: 7, 4: 9, 5: 10, 6: 10}
# The greatest length of the table from which a clause's number of true literals is drawn.
_TABLE_LENGTH = 200


def few_models(variables: int, k: int = 3, ratio: float | None = None, seed: int = 0) -> Generated:
    """Random k-SAT with a well hidden model, and mostly no other unless `ratio` is lowered."""
    if k not in _DENSE_RATIOS:
        cause = f"k must be from {min(_DENSE_RATIOS)} to {max(_DENSE_RATIOS)}, not {k}"
        raise ParameterError("k", cause)
    require_at_least(k, variables=variables)
    if ratio is None:
        ratio = _DENSE_RATIOS[k]
    clause_count = max(variables, scaled_count(ratio, variables))
    dice = Dice(seed)
    clauses = with_random_signs(dice, isolated_model_clauses(dice, variables, k, clause_count))
    return Generated(variables=variables, literals=k * clause_count, clauses=clauses)


def xor_chains(variables: int, length: int = 4, seed: int = 0) -> Generated:
    """As many solvable parity equations as `variables`, each a chain of three-way XORs."""
    require_at_least(3, length=length)
    require_at_least(length, variables=variables)
    dice = Dice(seed)
    clauses = with_random_signs(dice, parity_clauses(dice, variables, length))
    xor_count = variables * (length - 2)
    return Generated(variables=xor_count, literals=12 * xor_count, clauses=clauses)


def with_random_signs(dice: Dice, clauses: Clauses) -> Clauses:
    """Return the clauses, lazily, with a random set of variables negated wherever they occur."""
    renamed = cache(dice.signed)
    return ([renamed(x) if x > 0 else -renamed(-x) for x in clause] for clause in clauses)


def isolated_model_clauses(dice: Dice, variables: int, k: int, count: int | None = None) -> Clauses:
    """Yield `count` random clauses of `k` literals, which hold when every variable is true.

    Each variable is the only true literal of some clause, so no other model is one flip away. That
    takes a clause for each variable, even if `count` is lower. By default there are enough clauses
    to make other models rare.
    """
    if count is None:
        count = scaled_count(_DENSE_RATIOS[k], variables)
    for variable in range(1, variables + 1):
        others = _other_variables(dice, variable, k - 1, variables)
        yield _clause(dice, [variable, *others], positives=1)
    table = _table_of_true_literals(k)
    for _ in range(count - variables):
        chosen = dice.distinct(k, variables)
        yield _clause(dice, chosen, positives=dice.choice(table))


def parity_clauses(dice: Dice, variables: int, length: int) -> Clauses:
    """Yield the clauses of a random parity equation of `length` terms for each variable.

    An equation is split into three-way XORs, which are linked by new variables. The clauses hold
    when every variable is true.
    """
    link = variables
    for variable in range(1, variables + 1):
        carry = variable
        *middle, one, other = _other_variables(dice, variable, length - 1, variables)
        for term in middle:
            link += 1
            yield from xor_clauses(carry, term, link)
            carry = link
        yield from xor_clauses(carry, one, other)


def xor_clauses(*literals: int) -> Clauses:
    """Yield the clauses that hold exactly when an even number of the literals is false."""
    for signs in product((1, -1), repeat=len(literals)):
        if signs.count(1) % 2:
            yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]


def _table_of_true_literals(k: int) -> list[int]:
    """Return a table from which to draw how many of a clause's `k` literals are to be true.

    Each number from 1 to `k` is repeated in proportion to its probability. A true literal must be
    about as common as a false one, or a majority vote finds the hidden model.
    """
    weights = {
        true_count: comb(k, true_count) * _BALANCE_TENTHS[k] ** true_count * 10 ** (k - true_count)
        for true_count in range(1, k + 1)
    }
    total_weight = sum(weights.values())
    table = []
    for true_count, weight in weights.items():
        table += [true_count] * (_TABLE_LENGTH * weight // total_weight)
    return table


def _other_variables(dice: Dice, excluded: int, count: int, highest: int) -> list[int]:
    """Draw `count` different variables from 1 to `highest`, without the variable `excluded`."""
    drawn = dice.distinct(count, highest - 1)
    return [variable + 1 if variable >= excluded else variable for variable in drawn]


def _clause(dice: Dice, variables: list[int], *, positives: int) -> list[int]:
    """Negate all but the first `positives` variables, and rotate the clause at random."""
    clause = [*variables[:positives], *(-variable for variable in variables[positives:])]
    rotation = dice.below(len(clause))
    return clause[rotation:] + clause[:rotation]
