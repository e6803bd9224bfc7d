"""Random formulas of about `n` variables, each aimed at some part of a solver.

One unsound step changes a verdict only if it removes the last model. So most of these have very few
models, one of which makes every variable true until the formula is disguised.
"""

from collections.abc import Callable
from itertools import combinations, pairwise
from random import Random

from ..suite.families import circuits, hidden, layers, randomised, structured
from ..suite.families.base import Clauses, Dice
from .draws import drawn
from .formulas import frozen, substituted, variables_of

Shape = Callable[[Random, int], Clauses]


def _dice(rng: Random) -> Dice:
    return Dice(rng.getrandbits(32))


def classic(rng: Random, n: int) -> Clauses:
    return drawn(rng, n)[1]


def few_models(k: int) -> Shape:
    return lambda rng, n: hidden.pinned(_dice(rng), n, k)


def threshold(rng: Random, n: int) -> Clauses:
    return randomised.random_ksat(n, 3, rng.uniform(4.1, 4.6), seed=rng.getrandbits(32)).clauses


def loose(rng: Random, n: int) -> Clauses:
    """Variables that occur rarely, so that a preprocessor does most of the work."""
    shortest = rng.choice((2, 2, 3))
    widths = range(shortest, shortest + rng.choice((1, 2, 3, 6)))
    for _ in range(round(n * rng.uniform(0.7, 1.5 * shortest))):
        chosen = rng.sample(range(1, n + 1), min(n, rng.choice(widths)))
        yield [variable if rng.random() < 0.5 else -variable for variable in chosen]


def implications(rng: Random, n: int) -> Clauses:
    """Few models, and many binary clauses: long chains of reasons, and many levels."""
    dice = _dice(rng)
    yield from hidden.pinned(dice, n, 3, round(n * rng.uniform(2.2, 3.4)))
    for _ in range(round(n * rng.uniform(0.4, 0.8))):
        one, other = dice.distinct(2, n)
        yield [-one, other]


def bounds(rng: Random, n: int) -> Clauses:
    """Clauses on bounds of integers, each of which implies the next: deep reasons to minimise."""
    length = rng.randint(4, max(4, min(40, n // 6)))
    for start in range(1, n + 1, length):
        value = start + rng.randint(0, length)
        chain = [v if v < value else -v for v in range(start, min(start + length, n + 1))]
        yield from ([lower, -higher] for lower, higher in pairwise(chain))
    yield from hidden.pinned(_dice(rng), n, 3, round(n * rng.uniform(1, 1 + 6 / length)))


def layered(rng: Random, n: int) -> Clauses:
    count = rng.randint(1, max(1, min(8, n // 15)))
    return layers.layered(count, n // count, rng.uniform(3.3, 4.2), rng.getrandbits(32)).clauses


def circuit(rng: Random, n: int) -> Clauses:
    """Find a run of a circuit that meets clauses on its wires."""
    dice, inputs = _dice(rng), max(3, round(n * rng.uniform(0.25, 0.5)))
    yield from circuits.wired(dice, inputs, n - inputs)
    wires = rng.sample(range(1, n + 1), min(n, round(1.3 * inputs)))
    demands = frozen(hidden.pinned(dice, len(wires), 3, round(len(wires) * rng.uniform(3, 4.5))))
    yield from substituted(demands, dict(enumerate(wires, 1)))


def miter(rng: Random, n: int) -> Clauses:
    return circuits.compared(_dice(rng), max(3, n // 14), n // 4, mutate=rng.random() < 0.5)


def factoring(rng: Random, n: int) -> Clauses:
    return circuits.multiplied(_dice(rng), round((n / 4) ** 0.5))


def xor_chains(rng: Random, n: int) -> Clauses:
    length = rng.choice((3, 4, 5))
    return hidden.parities(_dice(rng), max(length, n // (length - 2)), length)


def choices(rng: Random, n: int) -> Clauses:
    """Choose one of each group: long clauses with one true literal, among many binary ones."""
    width = rng.randint(3, max(3, round(1.3 * n**0.5)))
    groups = [
        [v if v == true else -v for v in range(start, start + width)]
        for start in range(1, n - width + 2, width)
        for true in [start + rng.choice((width - 1, rng.randrange(width)))]
    ]
    yield from groups
    for one, other in combinations(groups, 2):
        # As many clashes as leave about one way to choose.
        clashes = round(width**2 * (1 - width ** (-2 / (len(groups) - 1))) * 1.1)
        for pair in rng.sample(range(width**2), min(clashes, width**2)):
            a, b = one[pair // width], other[pair % width]
            if a < 0 or b < 0:
                yield [-a, -b]


def exact_cover(rng: Random, n: int) -> Clauses:
    """Choose sets that hold each item once. Most literals of a long learnt clause are false."""
    size = rng.choice((3, 4, 4, 5))
    chosen = max(2, round(n / rng.uniform(1.8 * size, 4 * size)))
    items = range(size * chosen)
    sets = {v: set(items[v - 1 :: chosen]) for v in range(1, chosen + 1)}
    sets |= {-v: set(rng.sample(items, size)) for v in range(chosen + 1, n + 1)}
    order = rng.sample(list(sets), len(sets))
    yield from ([x for x in order if item in sets[x]] for item in items)
    yield from ([-x, -y] for x, y in combinations(order, 2) if not sets[x].isdisjoint(sets[y]))


def crafted(rng: Random, n: int) -> Clauses:
    side, seed = round(n**0.5), rng.getrandbits(32)
    holes = round(side * 0.6) + 1
    return rng.choice(
        (
            structured.pigeonhole(holes, holes + rng.randint(0, 1)),
            structured.queens(side),
            structured.colouring(max(6, n // 3), 3, rng.uniform(1.9, 2.4), seed),
            structured.tseitin(max(3, side), 4, rng.random() < 0.5, seed),
        )
    ).clauses


def wide(rng: Random, n: int) -> Clauses:
    """A few clauses over most of the variables, each with one true literal, often its last."""
    core = min(n, rng.randint(4, 12))
    yield from hidden.pinned(_dice(rng), core, 3)
    forced = max(core, n - rng.randint(0, 3))
    for variable in range(core + 1, forced + 1):
        yield [variable, *(-v for v in rng.sample(range(1, variable), rng.randint(1, 2)))]
    for true in (*range(forced + 1, n + 1), rng.randint(1, forced)):
        others = rng.sample(range(1, forced + 1), round(forced * rng.uniform(0.5, 1)))
        clause = [-variable for variable in others if variable != true]
        clause.insert(rng.choice((len(clause), rng.randint(0, len(clause)))), true)
        yield clause
        # So that it is neither pure nor cheap to eliminate.
        yield from (
            [-true, *rng.sample(range(1, forced + 1), 2)] for _ in range(rng.choice((0, 4)))
        )


def sparse(rng: Random, n: int) -> Clauses:
    """A small formula with high numbers, many of which agree in their low bits."""
    return spread_out(rng, rng.choice((few_models(3), loose))(rng, rng.randint(5, 24)), n)


def spread_out(rng: Random, small: Clauses, n: int) -> Clauses:
    """The same clauses, over at most 24 variables, with numbers up to `n` for those."""
    clauses = frozen(small)
    stride = 1 << (n - 12).bit_length() - 1
    numbers = {n, stride - 1, stride, *rng.sample(range(1, n), 12)}
    for low in rng.sample(range(1, min(n - stride, stride) + 1), 12):
        numbers |= {low, low + stride}
    variables = variables_of(clauses)
    images = rng.sample(sorted(numbers), len(variables))
    return substituted(clauses, dict(zip(variables, images, strict=True)))
