"""Random sequences of about `n` variables, each in a way that programs use a solver.

A shape gives lines, of which some are calls. As in `shapes`, most of their formulas have few
models, one of which makes every variable true until the signs are flipped.
"""

from collections.abc import Iterator, Sequence
from itertools import count, product
from random import Random

from ..suite.families import structured
from ..suite.families.base import Clauses as Lines
from . import shapes
from .formulas import CALL, flipped, frozen, highest_variable, random_literal, renamed, substituted

_WIDTHS = {0: 0.05, 1: 4, 2: 25, 3: 60, 4: 8, 7: 3}
_WITH_FEW_MODELS = shapes.few_models(3), shapes.implications, shapes.circuit, shapes.xor_chains
_EASY_TO_ELIMINATE = shapes.loose, shapes.circuit, shapes.bounds


def disguised(shape: shapes.Shape) -> shapes.Shape:
    """The shape with other signs, and now and then other numbers. No line changes its place."""

    def build(rng: Random, n: int) -> Lines:
        lines = flipped(frozen(shape(rng, n)), rng)
        return renamed(lines, rng) if rng.random() < 0.3 else lines

    return build


def at_random(rng: Random, n: int) -> Lines:
    """Any clauses and assumptions, with repeated, opposite and unseen literals among them."""
    calls = rng.randint(1, 2 + n // 2)
    clauses_between = rng.uniform(1, 5) * n / calls
    known = rng.randint(1, n)
    assumptions: list[int] = []
    for _ in range(calls):
        known = min(n, known + rng.choice((0, 0, 1, 2, 5)))
        clauses = round(rng.choice((0, 0.5, 1, 2)) * clauses_between * known / n)
        for width in rng.choices(list(_WIDTHS), list(_WIDTHS.values()), k=clauses):
            yield _literals(rng, known, width)
        assumptions = _next_assumptions(rng, assumptions, min(n, known + 2))
        yield [CALL, *assumptions]


def with_high_numbers(rng: Random, n: int) -> Lines:
    return shapes.spread_out(rng, at_random(rng, rng.randint(4, 16)), n)


def many_calls(rng: Random, n: int) -> Lines:
    """About `n` calls on a small formula, which grows slowly and stays satisfiable."""
    variables = min(n, rng.randint(6, 30))
    more = 0, 1, 1, 2, 2, 2, 2, 3  # literals in a clause, beside its true one
    assumptions: list[int] = []
    for _ in range(n):
        if rng.random() < 4 * variables / n:
            yield [rng.randint(1, variables), *_literals(rng, variables, rng.choice(more))]
        assumptions = _next_assumptions(rng, assumptions, variables)
        yield [CALL, *assumptions]


def in_pieces(rng: Random, n: int) -> Lines:
    """A formula that is solved as it grows, as in model checking, under many assumptions or few."""
    shape = rng.choice((*_WITH_FEW_MODELS, shapes.loose, shapes.choices, shapes.wide))
    clauses = frozen(shape(rng, n))
    variables = highest_variable(clauses)
    share_with_calls = rng.randint(1, 8) / len(clauses)
    for clause in clauses:
        yield clause
        if rng.random() < share_with_calls:
            yield [CALL, *_nearly_true(rng, variables)]
    yield [CALL, *_nearly_true(rng, variables)]
    yield [CALL]


def activation(rng: Random, n: int) -> Lines:
    """Groups of clauses that a new literal switches on, until a unit clause retires them."""
    variables = max(3, n // 2)
    yield from shapes.loose(rng, variables)
    active: list[int] = []
    for selector in range(variables + 1, min(n, variables + 24) + 1):
        for _ in range(rng.randint(1, variables)):
            yield [-selector, *_literals(rng, variables, rng.choice((1, 2, 3, 3, 3)))]
        active.append(selector)
        yield [CALL, *active, *_literals(rng, variables, rng.choice((0, 0, 1, 3)))]
        if rng.random() < 0.3:
            yield [CALL, *rng.sample(active, len(active) // 2)]
        while active and rng.random() < 0.45:
            yield [-active.pop(rng.choice((0, -1, -1)))]
    yield [CALL]


def cores(rng: Random, n: int) -> Lines:
    """A selector for each clause, all assumed and then ever fewer, as in the search for a core."""
    variables = max(3, n // 7)
    selectors = list(range(variables + 1, n + 1))
    for selector in selectors:
        yield [*_literals(rng, variables, 3), -selector]
    for _ in range(rng.randint(3, 10)):
        yield [CALL, *selectors]
        selectors = [selector for selector in selectors if rng.random() < 0.9]


def blocking(rng: Random, n: int) -> Lines:
    """Models are listed by their values on a few variables, with a clause to block each."""
    yield from rng.choice(_EASY_TO_ELIMINATE)(rng, n)
    for cube in _cubes(rng, n):
        # Only under the cube is it certain that the clause excludes the solver's own model.
        yield [CALL, *(cube if rng.random() < 0.5 else ())]
        yield [-literal for literal in cube]
    yield [CALL]
    yield [CALL, *_literals(rng, n, 1)]


def cubes(rng: Random, n: int) -> Lines:
    """A hard formula under each cube in turn. What is learnt in one call must hold in the next."""
    yield from rng.choice(_WITH_FEW_MODELS)(rng, n)
    yield from ([CALL, *cube] for cube in _cubes(rng, n))
    yield [CALL]


def returning(rng: Random, n: int) -> Lines:
    """Variables lie idle through hard calls and many easy ones, and are then used again.

    Meanwhile a solver has time to eliminate them, or to find them equivalent.
    """
    idle = frozen(rng.choice(_EASY_TO_ELIMINATE)(rng, max(12, n // 3)))
    variables = highest_variable(idle)
    fresh = count(variables + 1)
    yield from idle
    for _ in range(rng.randint(1, 2)):
        selector = next(fresh)
        yield from ([-selector, *clause] for clause in _hard_part(rng, n, fresh))
        yield [CALL, selector]
        yield from ([CALL, -selector] for _ in range(rng.choice((0, 0, 3, n // 2))))
        yield [-selector]
        yield from _new_uses(rng, variables)


def _new_uses(rng: Random, variables: int) -> Lines:
    """Calls that bring the variables back a few at a time, by clauses, assumptions or both."""
    most_clauses, most_assumptions = rng.choice(((2, 0), (0, 4), (1, 2)))
    for _ in range(variables // 2):
        for _ in range(rng.randint(0, most_clauses)):
            yield _literals(rng, variables, rng.choice((1, 2, 2)))
        yield [CALL, *_literals(rng, variables, rng.randint(0, most_assumptions))]


def _hard_part(rng: Random, n: int, fresh: Iterator[int]) -> Lines:
    """A formula on variables of its own. At n = 200, either kind takes thousands of conflicts."""
    holes = n.bit_length() - 1
    kinds = structured.pigeonhole(holes, holes + 1).clauses, shapes.threshold(rng, n * 5 // 6)
    clauses = frozen(rng.choice(kinds))
    return substituted(clauses, {v + 1: next(fresh) for v in range(highest_variable(clauses))})


def _literals(rng: Random, variables: int, length: int) -> list[int]:
    return [random_literal(rng, variables) for _ in range(length)]


def _next_assumptions(rng: Random, previous: Sequence[int], variables: int) -> list[int]:
    """Often they start as the previous did, which tempts a solver to keep its trail."""
    kept = rng.choice((0, 0, rng.randint(0, len(previous)), len(previous)))
    opposite = [-literal for literal in previous[kept : kept + rng.randint(0, 1)]]
    new = _literals(rng, variables, rng.choice((0, 0, 1, 1, 2, 3, 5, 8)))
    return [*previous[:kept], *opposite, *new]


def _nearly_true(rng: Random, variables: int) -> list[int]:
    """Any number of distinct assumptions, of which at most two go against the hidden model."""
    length = min(variables, rng.choice((0, 1, 2, 4, rng.randint(0, variables))))
    chosen = rng.sample(range(1, variables + 1), length)
    against = rng.sample(chosen, min(length, rng.choice((0, 0, 1, 2))))
    return [-variable if variable in against else variable for variable in chosen]


def _cubes(rng: Random, variables: int) -> list[tuple[int, ...]]:
    """Every assignment to a few variables, in order or shuffled."""
    chosen = rng.sample(range(1, variables + 1), min(variables, rng.randint(1, 4)))
    all_cubes = list(product(*((-variable, variable) for variable in chosen)))
    if rng.random() < 0.5:
        rng.shuffle(all_cubes)
    return all_cubes
