"""The generators of sequences of size about `n`, each modelled on a way to use a solver.

Each generator gives lines, and a line is a clause or a call. Most of the formulas have few models,
one of which makes every variable true until the signs are flipped.
"""

from collections.abc import Iterator, Sequence
from itertools import count, product
from random import Random

from ...suite.families import structured
from ...suite.families.base import Clauses as Lines
from ..formulas import CALL, flipped, frozen, highest_variable, random_literal, renamed, substituted
from . import formula_generators
from .formula_generators import GeneratorFunction

# By a clause's width, its weight in a random sequence.
_WIDTH_WEIGHTS = {0: 0.05, 1: 4, 2: 25, 3: 60, 4: 8, 7: 3}
_WITH_FEW_MODELS = (
    formula_generators.few_models(3),
    formula_generators.implications,
    formula_generators.circuit,
    formula_generators.xor_chains,
)
_EASY_TO_ELIMINATE = (
    formula_generators.loose,
    formula_generators.circuit,
    formula_generators.bounds,
)


def disguised(generate: GeneratorFunction) -> GeneratorFunction:
    """Wrap a generator of sequences, to flip signs at random and sometimes rename variables.

    No clause or call changes its place.
    """

    def build(rng: Random, n: int) -> Lines:
        lines = frozen(generate(rng, n))
        lines = flipped(lines, rng)
        return renamed(lines, rng) if rng.random() < 0.3 else lines

    return build


def at_random(rng: Random, n: int) -> Lines:
    """Yield random clauses and calls, with some repeated, opposite and unseen literals."""
    calls = rng.randint(1, 2 + n // 2)
    clauses_between = rng.uniform(1, 5) * n / calls
    variables = rng.randint(1, n)  # the number in use so far
    assumptions: list[int] = []
    for _ in range(calls):
        variables = min(n, variables + rng.choice((0, 0, 1, 2, 5)))
        clause_count = round(rng.choice((0, 0.5, 1, 2)) * clauses_between * variables / n)
        widths = rng.choices(list(_WIDTH_WEIGHTS), list(_WIDTH_WEIGHTS.values()), k=clause_count)
        for width in widths:
            yield _literals(rng, variables, width)
        assumptions = _next_assumptions(rng, assumptions, min(n, variables + 2))
        yield [CALL, *assumptions]


def with_high_numbers(rng: Random, n: int) -> Lines:
    """Return a small random sequence whose variables have high numbers, up to `n`."""
    small = at_random(rng, rng.randint(4, 16))
    return formula_generators.spread_out(rng, small, n)


def many_calls(rng: Random, n: int) -> Lines:
    """Yield `n` calls, among the clauses of a small formula that stays satisfiable."""
    variables = min(n, rng.randint(6, 30))
    assumptions: list[int] = []
    for _ in range(n):
        if rng.random() < 4 * variables / n:
            true_literal = rng.randint(1, variables)
            others = _literals(rng, variables, rng.choice((0, 1, 1, 2, 2, 2, 2, 3)))
            yield [true_literal, *others]
        assumptions = _next_assumptions(rng, assumptions, variables)
        yield [CALL, *assumptions]


def in_pieces(rng: Random, n: int) -> Lines:
    """Yield a formula that is solved under assumptions as it grows, as in model checking."""
    generate = rng.choice(
        (
            *_WITH_FEW_MODELS,
            formula_generators.loose,
            formula_generators.choices,
            formula_generators.wide,
        )
    )
    clauses = frozen(generate(rng, n))
    variables = highest_variable(clauses)
    share_with_calls = rng.randint(1, 8) / len(clauses)
    for clause in clauses:
        yield clause
        if rng.random() < share_with_calls:
            yield [CALL, *_nearly_true(rng, variables)]
    yield [CALL, *_nearly_true(rng, variables)]
    yield [CALL]


def activation(rng: Random, n: int) -> Lines:
    """Yield a sequence in which groups of clauses are switched on and off.

    Calls switch a group on by assuming its selector variable, until a unit clause switches it off
    for good.
    """
    variables = max(3, n // 2)
    yield from formula_generators.loose(rng, variables)
    active: list[int] = []
    for selector in range(variables + 1, min(n, variables + 24) + 1):
        for _ in range(rng.randint(1, variables)):
            yield [-selector, *_literals(rng, variables, rng.choice((1, 2, 3, 3, 3)))]
        active.append(selector)
        yield [CALL, *active, *_literals(rng, variables, rng.choice((0, 0, 1, 3)))]
        if rng.random() < 0.3:
            yield [CALL, *rng.sample(active, len(active) // 2)]
        while active and rng.random() < 0.45:
            retired = active.pop(rng.choice((0, -1, -1)))
            yield [-retired]
    yield [CALL]


def cores(rng: Random, n: int) -> Lines:
    """Yield a sequence like a search for a core.

    Each clause has a selector variable, and the calls assume ever fewer of the selectors.
    """
    variables = max(3, n // 7)
    selectors = list(range(variables + 1, n + 1))
    for selector in selectors:
        yield [*_literals(rng, variables, 3), -selector]
    for _ in range(rng.randint(3, 10)):
        yield [CALL, *selectors]
        selectors = [selector for selector in selectors if rng.random() < 0.9]


def blocking(rng: Random, n: int) -> Lines:
    """Yield a sequence like an enumeration of models, projected on a few variables.

    Each call is followed by a clause that blocks one assignment to those variables.
    """
    generate = rng.choice(_EASY_TO_ELIMINATE)
    yield from generate(rng, n)
    for cube in _cubes(rng, n):
        # Only under the cube is it certain that the clause excludes the solver's own model.
        assumptions = cube if rng.random() < 0.5 else ()
        yield [CALL, *assumptions]
        yield [-literal for literal in cube]
    yield [CALL]
    yield [CALL, *_literals(rng, n, 1)]


def cubes(rng: Random, n: int) -> Lines:
    """Yield a hard formula, then a call that assumes each assignment to a few variables.

    This tests that what a solver learns in one call holds in the next.
    """
    generate = rng.choice(_WITH_FEW_MODELS)
    yield from generate(rng, n)
    yield from ([CALL, *cube] for cube in _cubes(rng, n))
    yield [CALL]


def returning(rng: Random, n: int) -> Lines:
    """Yield a sequence whose first variables lie idle for a while, and then return.

    Some of the calls in between are hard, so a solver has time to eliminate the idle variables, or
    to find them equivalent.
    """
    generate = rng.choice(_EASY_TO_ELIMINATE)
    idle = frozen(generate(rng, max(12, n // 3)))
    variables = highest_variable(idle)
    fresh = count(variables + 1)
    yield from idle
    for _ in range(rng.randint(1, 2)):
        selector = next(fresh)
        yield from ([-selector, *clause] for clause in _hard_part(rng, n, fresh))
        yield [CALL, selector]
        easy_calls = rng.choice((0, 0, 3, n // 2))
        yield from ([CALL, -selector] for _ in range(easy_calls))
        yield [-selector]
        yield from _new_uses(rng, variables)


def _new_uses(rng: Random, variables: int) -> Lines:
    """Yield clauses and calls that use long idle variables again, a few at a time."""
    most_clauses, most_assumptions = rng.choice(((2, 0), (0, 4), (1, 2)))
    for _ in range(variables // 2):
        for _ in range(rng.randint(0, most_clauses)):
            yield _literals(rng, variables, rng.choice((1, 2, 2)))
        yield [CALL, *_literals(rng, variables, rng.randint(0, most_assumptions))]


def _hard_part(rng: Random, n: int, fresh: Iterator[int]) -> Lines:
    """Return a hard formula on `fresh` variables. At n = 200, it takes thousands of conflicts."""
    holes = n.bit_length() - 1
    pigeonhole = structured.pigeonhole(holes, holes + 1).clauses
    random_3sat = formula_generators.threshold(rng, n * 5 // 6)
    clauses = frozen(rng.choice((pigeonhole, random_3sat)))
    variables = range(1, highest_variable(clauses) + 1)
    return substituted(clauses, {variable: next(fresh) for variable in variables})


def _literals(rng: Random, variables: int, length: int) -> list[int]:
    return [random_literal(rng, variables) for _ in range(length)]


def _next_assumptions(rng: Random, previous: Sequence[int], variables: int) -> list[int]:
    """Return a call's assumptions, which often start as those of the `previous` call do.

    This tempts an incremental solver to keep part of its trail.
    """
    kept = rng.choice((0, 0, rng.randint(0, len(previous)), len(previous)))
    opposite = [-literal for literal in previous[kept : kept + rng.randint(0, 1)]]
    new = _literals(rng, variables, rng.choice((0, 0, 1, 1, 2, 3, 5, 8)))
    return [*previous[:kept], *opposite, *new]


def _nearly_true(rng: Random, variables: int) -> list[int]:
    """Return random assumptions on distinct variables, of which at most two are negative.

    They nearly agree with a formula's planted model, in which every variable is true.
    """
    length = min(variables, rng.choice((0, 1, 2, 4, rng.randint(0, variables))))
    chosen = rng.sample(range(1, variables + 1), length)
    negated_count = min(length, rng.choice((0, 0, 1, 2)))
    negated = rng.sample(chosen, negated_count)
    return [-variable if variable in negated else variable for variable in chosen]


def _cubes(rng: Random, variables: int) -> list[tuple[int, ...]]:
    """Return every assignment to a few random variables, in order or shuffled."""
    length = min(variables, rng.randint(1, 4))
    chosen = rng.sample(range(1, variables + 1), length)
    both_signs = [(-variable, variable) for variable in chosen]
    all_cubes = list(product(*both_signs))
    if rng.random() < 0.5:
        rng.shuffle(all_cubes)
    return all_cubes
