"""Families that encode a problem. A docstring here is what `sscover families` shows."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, pairwise, product

from .base import Clauses, Dice, Generated, ParameterError, at_least, scaled


def pigeonhole(holes: int, pigeons: int | None = None) -> Generated:
    """Each pigeon has a hole to itself. With `pigeons` unset there is one too many."""
    count = holes + 1 if pigeons is None else pigeons
    at_least(1, holes=holes, pigeons=count)

    def clauses() -> Clauses:
        seats = _grid(count, holes)
        yield from seats
        for hole in zip(*seats, strict=True):
            yield from _at_most_one(hole)

    return Generated(count * holes, count * count * holes, clauses())


def tseitin(vertices: int, degree: int = 4, satisfiable: bool = False, seed: int = 0) -> Generated:
    """Parity constraints on the edges of a random connected graph, all of one degree."""
    at_least(3, vertices=vertices)
    at_least(2, degree=degree)
    if degree % 2 and vertices % 2:
        raise ParameterError("degree", "an odd degree needs an even number of vertices")
    dice = Dice(seed)

    def clauses() -> Clauses:
        edges_at = defaultdict(list)
        for edge, ends in enumerate(_regular_graph(vertices, degree, dice), 1):
            for end in ends:
                edges_at[end].append(edge)
        charges = [dice.below(2) for _ in range(vertices - 1)]
        charges.append((sum(charges) + (not satisfiable)) % 2)
        for vertex, charge in enumerate(charges, 1):
            for signs in product((1, -1), repeat=degree):
                if signs.count(-1) % 2 != charge:
                    yield [sign * edge for sign, edge in zip(signs, edges_at[vertex], strict=True)]

    literals = vertices * degree * 2 ** min(degree - 1, 64)
    return Generated(vertices * degree // 2, literals, clauses())


def colouring(vertices: int, colours: int = 3, ratio: float = 2.0, seed: int = 0) -> Generated:
    """Colour a random graph that has `ratio` edges per vertex."""
    at_least(1, vertices=vertices, colours=colours)
    count = scaled(ratio, vertices)
    if count > vertices * (vertices - 1) // 2:
        raise ParameterError("ratio", f"{vertices} vertices cannot have {count} different edges")
    dice = Dice(seed)

    def clauses() -> Clauses:
        paints = _grid(vertices, colours)
        for paint in paints:
            yield paint
            yield from _at_most_one(paint)
        edges: dict[tuple[int, ...], None] = {}
        while len(edges) < count:
            edges[tuple(sorted(dice.distinct(2, vertices)))] = None
        for one, other in edges:
            for same_colour in zip(paints[one - 1], paints[other - 1], strict=True):
                yield from _at_most_one(same_colour)

    return Generated(vertices * colours, colours * (vertices * colours + 2 * count), clauses())


def queens(size: int) -> Generated:
    """Place `size` queens on a square board of that side, with none under attack."""
    at_least(1, size=size)

    def clauses() -> Clauses:
        board = _grid(size, size)
        yield from board
        lines = defaultdict(list)
        for row, column in product(range(size), repeat=2):
            for line in enumerate((row, column, row - column, row + column)):
                lines[line].append(board[row][column])
        for line in sorted(lines):
            yield from _at_most_one(lines[line])

    return Generated(size * size, 4 * size**3, clauses())


def restarts(copies: int) -> Generated:
    """Deferred columns, then as many restarts of Alg 4. With `rescan` the count grows as N^4."""
    at_least(1, copies=copies)

    def clauses() -> Clauses:
        for a, b, c in _grid(copies, 3):
            yield from ([a], [b], [-a, -b, c])
        for d, e in _grid(copies, 2, first=3 * copies + 1):
            yield from ([d, e], [-d, -e])

    return Generated(5 * copies, 9 * copies, clauses())


def ladder(rungs: int) -> Generated:
    """Each vertex points to all below it. With `per_parent`, one removal costs about 2 rungs^3."""
    at_least(1, rungs=rungs)

    def clauses() -> Clauses:
        yield [1]
        for rung in range(1, rungs + 1):
            yield [-rung, *range(rung + 1, rungs + 1)]

    return Generated(rungs, 1 + rungs * (rungs + 1) // 2, clauses())


def extensions(rounds: int, units: int | None = None) -> Generated:
    """One extension after another, among unit clauses. With `units` unset, SSC nears 2/3 N^3."""
    at_least(1, rounds=rounds)
    count = 3 * rounds - 2 if units is None else units
    at_least(0, units=count)
    variables = rounds + 2 + count

    def clauses() -> Clauses:
        yield from ([1], [2])
        yield from ([-1, -link, link + 1] for link in range(2, rounds + 2))
        yield from ([unit] for unit in range(rounds + 3, variables + 1))

    return Generated(variables, 2 + 3 * rounds + count, clauses())


def _regular_graph(vertices: int, degree: int, dice: Dice) -> Iterable[tuple[int, int]]:
    """Random cycles through every vertex, and a matching if the degree is odd."""
    for _ in range(degree // 2):
        cycle = dice.distinct(vertices, vertices)
        yield from pairwise([*cycle, cycle[0]])
    if degree % 2:
        order = dice.distinct(vertices, vertices)
        yield from zip(order[::2], order[1::2], strict=True)


def _grid(rows: int, columns: int, first: int = 1) -> list[range]:
    """Consecutive variables, row by row."""
    return [
        range(start, start + columns) for start in range(first, first + rows * columns, columns)
    ]


def _at_most_one(variables: Iterable[int]) -> Clauses:
    return ([-one, -other] for one, other in combinations(variables, 2))
