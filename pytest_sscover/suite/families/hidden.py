"""Families built around a hidden model. A docstring of one is what `sscover families` shows.

The functions that take `Dice` build clauses that hold when every variable is true, which makes it
easy to add more. A family then hides that model by flipping signs.
"""

from functools import cache
from itertools import product
from math import comb

from .base import Clauses, Dice, Generated, ParameterError, at_least, scaled

# Clauses per variable, a little past the threshold, so that other models are rare.
_DENSE = {2: 1.5, 3: 4.8, 4: 10.6, 5: 22.0, 6: 45.0}
# In tenths, the factor by which each true literal makes a clause less likely.
_BALANCE = {2: 5, 3: 7, 4: 9, 5: 10, 6: 10}


def few_models(variables: int, k: int = 3, ratio: float | None = None, seed: int = 0) -> Generated:
    """Random k-SAT with a well hidden model, and mostly no other unless `ratio` is lowered."""
    if k not in _DENSE:
        raise ParameterError("k", f"k must be from {min(_DENSE)} to {max(_DENSE)}, not {k}")
    at_least(k, variables=variables)
    count = max(variables, scaled(_DENSE[k] if ratio is None else ratio, variables))
    dice = Dice(seed)
    return Generated(variables, k * count, flipped(dice, pinned(dice, variables, k, count)))


def xor_chains(variables: int, length: int = 4, seed: int = 0) -> Generated:
    """As many solvable parity equations as `variables`, each a chain of three-way XORs."""
    at_least(3, length=length)
    at_least(length, variables=variables)
    dice = Dice(seed)
    clauses = flipped(dice, parities(dice, variables, length))
    return Generated(variables * (length - 2), 12 * variables * (length - 2), clauses)


def flipped(dice: Dice, clauses: Clauses) -> Clauses:
    image = cache(dice.signed)
    return ([image(x) if x > 0 else -image(-x) for x in clause] for clause in clauses)


def pinned(dice: Dice, variables: int, k: int, count: int | None = None) -> Clauses:
    """Each variable is alone in satisfying some clause, so no model is one flip away."""
    count = scaled(_DENSE[k], variables) if count is None else count
    for variable in range(1, variables + 1):
        yield _with_true([variable, *_others(variable, k - 1, variables, dice)], 1, dice)
    # A true literal must be about as common as a false one, or a majority vote finds the model.
    odds = [comb(k, true) * _BALANCE[k] ** true * 10 ** (k - true) for true in range(1, k + 1)]
    choices = [t for t, share in enumerate(odds, 1) for _ in range(200 * share // sum(odds))]
    for _ in range(count - variables):
        yield _with_true(dice.distinct(k, variables), choices[dice.below(len(choices))], dice)


def _others(variable: int, count: int, variables: int, dice: Dice) -> list[int]:
    return [v + (v >= variable) for v in dice.distinct(count, variables - 1)]


def _with_true(variables: list[int], true: int, dice: Dice) -> list[int]:
    clause = [*variables[:true], *(-variable for variable in variables[true:])]
    turn = dice.below(len(clause))
    return clause[turn:] + clause[:turn]


def parities(dice: Dice, variables: int, length: int) -> Clauses:
    links = variables
    for variable in range(1, variables + 1):
        carry = variable
        *middle, one, other = _others(variable, length - 1, variables, dice)
        for term in middle:
            yield from xor(carry, term, links := links + 1)
            carry = links
        yield from xor(carry, one, other)


def xor(*literals: int) -> Clauses:
    """An even number of the literals is false."""
    for signs in product((1, -1), repeat=len(literals)):
        if signs.count(1) % 2:
            yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]
