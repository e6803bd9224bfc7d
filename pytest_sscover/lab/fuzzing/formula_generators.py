"""The generators of formulas of about `n` variables, each aimed at some part of a solver.

One unsound step changes a verdict only if it removes the last model. So most of these have very few
models, one of which makes every variable true until the fuzzer flips signs at random.
"""

from collections.abc import Callable
from itertools import combinations, pairwise
from random import Random

from ...suite.families import circuits, hidden, randomised, structured
from ...suite.families.base import Clauses, Dice
from ..formulas import frozen, substituted, variables_of
from .small_formulas import random_small_formula

GeneratorFunction = Callable[[Random, int], Clauses]
"""A generator's function, which builds a random formula or sequence of about a given size."""


def _dice(rng: Random) -> Dice:
    """Return the source of randomness that the families take, seeded from `rng`."""
    return Dice(rng.getrandbits(32))


def classic(rng: Random, n: int) -> Clauses:
    """Return a small formula from a classic family, such as k-SAT, Horn or pigeonhole."""
    return random_small_formula(rng, n)


def few_models(k: int) -> GeneratorFunction:
    """Return a function that builds random k-SAT with a planted model, and seldom any other."""
    return lambda rng, n: hidden.isolated_model_clauses(_dice(rng), n, k)


def threshold(rng: Random, n: int) -> Clauses:
    """Return random 3-SAT near the threshold, where it is hardest and either verdict is likely."""
    ratio = rng.uniform(4.1, 4.6)
    return randomised.random_ksat(n, 3, ratio, seed=rng.getrandbits(32)).clauses


def loose(rng: Random, n: int) -> Clauses:
    """Yield clauses whose variables occur rarely, so that a preprocessor does most of the work."""
    shortest = rng.choice((2, 2, 3))
    widths = range(shortest, shortest + rng.choice((1, 2, 3, 6)))
    clause_count = round(n * rng.uniform(0.7, 1.5 * shortest))
    for _ in range(clause_count):
        width = min(n, rng.choice(widths))
        chosen = rng.sample(range(1, n + 1), width)
        yield [variable if rng.random() < 0.5 else -variable for variable in chosen]


def implications(rng: Random, n: int) -> Clauses:
    """Yield 3-SAT with many binary clauses, for long implication chains and deep searches."""
    dice = _dice(rng)
    ternary_count = round(n * rng.uniform(2.2, 3.4))
    yield from hidden.isolated_model_clauses(dice, n, 3, ternary_count)
    binary_count = round(n * rng.uniform(0.4, 0.8))
    for _ in range(binary_count):
        premise, conclusion = dice.distinct(2, n)
        yield [-premise, conclusion]


def bounds(rng: Random, n: int) -> Clauses:
    """Yield 3-SAT on the bounds of integers, which gives a solver deep reasons to minimise.

    Each integer is a chain of variables, in which a higher bound implies the bound below.
    """
    longest = max(4, min(40, n // 6))
    length = rng.randint(4, longest)
    for start in range(1, n + 1, length):
        value = start + rng.randint(0, length)
        end = min(start + length, n + 1)
        chain = [v if v < value else -v for v in range(start, end)]
        yield from ([lower, -higher] for lower, higher in pairwise(chain))
    dice = _dice(rng)
    clause_count = round(n * rng.uniform(1, 1 + 6 / length))
    yield from hidden.isolated_model_clauses(dice, n, 3, clause_count)


def layered(rng: Random, n: int) -> Clauses:
    """Return a random formula of one to eight layers, as `sscover generate layered` builds it."""
    most_layers = max(1, min(8, n // 15))
    layer_count = rng.randint(1, most_layers)
    ratio = rng.uniform(3.3, 4.2)
    return randomised.layered(layer_count, n // layer_count, ratio, rng.getrandbits(32)).clauses


def circuit(rng: Random, n: int) -> Clauses:
    """Yield a random circuit, and 3-SAT constraints on some of its wires."""
    dice = _dice(rng)
    inputs = max(3, round(n * rng.uniform(0.25, 0.5)))
    yield from circuits.random_circuit_clauses(dice, inputs, n - inputs)
    wire_count = min(n, round(1.3 * inputs))
    wires = rng.sample(range(1, n + 1), wire_count)
    clause_count = round(wire_count * rng.uniform(3, 4.5))
    constraints = frozen(hidden.isolated_model_clauses(dice, wire_count, 3, clause_count))
    yield from substituted(constraints, dict(enumerate(wires, 1)))


def miter(rng: Random, n: int) -> Clauses:
    """Return a miter: a formula that has a model if a circuit differs from a rewritten copy.

    Half the time, the copy gets a random change.
    """
    return circuits.miter_clauses(_dice(rng), max(3, n // 14), n // 4, mutate=rng.random() < 0.5)


def factoring(rng: Random, n: int) -> Clauses:
    """Return a multiplier circuit whose product is fixed, so that a model gives two factors."""
    bits = round((n / 4) ** 0.5)
    return circuits.multiplier_clauses(_dice(rng), bits)


def xor_chains(rng: Random, n: int) -> Clauses:
    """Return solvable parity equations, each written as a chain of three-way XORs."""
    length = rng.choice((3, 4, 5))
    equations = max(length, n // (length - 2))
    return hidden.parity_clauses(_dice(rng), equations, length)


def choices(rng: Random, n: int) -> Clauses:
    """Yield the problem of choosing a member of each group, where many pairs of members clash.

    A group is a long clause with one true literal, and a clash is a binary clause.
    """
    widest = max(3, round(1.3 * n**0.5))
    width = rng.randint(3, widest)
    groups = []
    for start in range(1, n - width + 2, width):
        chosen = start + rng.choice((width - 1, rng.randrange(width)))
        groups.append([v if v == chosen else -v for v in range(start, start + width)])
    yield from groups
    for one, other in combinations(groups, 2):
        # As many clashes as leave about one way to choose.
        clashes = round(width**2 * (1 - width ** (-2 / (len(groups) - 1))) * 1.1)
        for pair in rng.sample(range(width**2), min(clashes, width**2)):
            a, b = one[pair // width], other[pair % width]
            if a < 0 or b < 0:  # two members of the hidden model never clash
                yield [-a, -b]


def exact_cover(rng: Random, n: int) -> Clauses:
    """Yield the problem of choosing sets that hold each item exactly once.

    A solver learns long clauses on this problem, in which most literals are false.
    """
    set_size = rng.choice((3, 4, 4, 5))
    sets_per_chosen_set = rng.uniform(1.8 * set_size, 4 * set_size)
    cover_size = max(2, round(n / sets_per_chosen_set))
    items = range(set_size * cover_size)
    # Each set goes by the literal that chooses it. The positive literals form the hidden cover.
    sets = {v: set(items[v - 1 :: cover_size]) for v in range(1, cover_size + 1)}
    sets |= {-v: set(rng.sample(items, set_size)) for v in range(cover_size + 1, n + 1)}
    order = rng.sample(list(sets), len(sets))
    yield from ([x for x in order if item in sets[x]] for item in items)
    yield from ([-x, -y] for x, y in combinations(order, 2) if not sets[x].isdisjoint(sets[y]))


def crafted(rng: Random, n: int) -> Clauses:
    """Return a pigeonhole, queens, colouring or Tseitin formula."""
    side = round(n**0.5)
    seed = rng.getrandbits(32)
    holes = round(side * 0.6) + 1
    formulas = (
        structured.pigeonhole(holes, holes + rng.randint(0, 1)),
        structured.queens(side),
        structured.colouring(max(6, n // 3), 3, rng.uniform(1.9, 2.4), seed),
        structured.tseitin(max(3, side), 4, rng.random() < 0.5, seed),
    )
    return rng.choice(formulas).clauses


def wide(rng: Random, n: int) -> Clauses:
    """Yield a few clauses over most of the variables, each with one true literal, often the last.

    The other literals are made false by a small 3-SAT core, and by implications from that core.
    """
    core = min(n, rng.randint(4, 12))
    yield from hidden.isolated_model_clauses(_dice(rng), core, 3)
    forced = max(core, n - rng.randint(0, 3))
    for variable in range(core + 1, forced + 1):
        premises = rng.sample(range(1, variable), rng.randint(1, 2))
        yield [variable, *(-premise for premise in premises)]
    forced_variables = range(1, forced + 1)
    for true_literal in (*range(forced + 1, n + 1), rng.randint(1, forced)):
        width = round(forced * rng.uniform(0.5, 1))
        clause = [-v for v in rng.sample(forced_variables, width) if v != true_literal]
        anywhere = rng.randint(0, len(clause))
        clause.insert(rng.choice((len(clause), anywhere)), true_literal)
        yield clause
        # These clauses keep the true literal from being pure, or cheap to eliminate.
        for _ in range(rng.choice((0, 4))):
            yield [-true_literal, *rng.sample(forced_variables, 2)]


def sparse(rng: Random, n: int) -> Clauses:
    """Return a small formula whose variables have high numbers, up to `n`."""
    generate = rng.choice((few_models(3), loose))
    small = generate(rng, rng.randint(5, 24))
    return spread_out(rng, small, n)


def spread_out(rng: Random, small: Clauses, n: int) -> Clauses:
    """Return a formula of at most 24 variables with those variables renumbered, up to `n`.

    Many of the new numbers differ by a power of two, and so agree in their low bits.
    """
    clauses = frozen(small)
    stride = 1 << ((n - 12).bit_length() - 1)  # the highest power of two up to n - 12
    numbers = {n, stride - 1, stride, *rng.sample(range(1, n), 12)}
    highest_low = min(n - stride, stride)
    for low in rng.sample(range(1, highest_low + 1), 12):
        numbers |= {low, low + stride}
    variables = variables_of(clauses)
    images = rng.sample(sorted(numbers), len(variables))
    return substituted(clauses, dict(zip(variables, images, strict=True)))
