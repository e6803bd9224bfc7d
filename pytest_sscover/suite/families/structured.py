"""Families that encode a combinatorial problem, or that are costly for SSC.

`sscover families` shows the docstring of each family to the user.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, pairwise, product

from .base import Clauses, Dice, Generated, ParameterError, require_at_least, scaled_count


def pigeonhole(holes: int, pigeons: int | None = None) -> Generated:
    """Each pigeon has a hole to itself. With `pigeons` unset there is one too many."""
    pigeon_count = holes + 1 if pigeons is None else pigeons
    require_at_least(1, holes=holes, pigeons=pigeon_count)

    def clauses() -> Clauses:
        seats = _grid(pigeon_count, holes)
        yield from seats
        for hole in zip(*seats, strict=True):
            yield from _at_most_one(hole)

    return Generated(
        variables=pigeon_count * holes, literals=pigeon_count**2 * holes, clauses=clauses()
    )


def tseitin(vertices: int, degree: int = 4, satisfiable: bool = False, seed: int = 0) -> Generated:
    """Parity constraints on the edges of a random connected graph, all of one degree."""
    require_at_least(3, vertices=vertices)
    require_at_least(2, degree=degree)
    if degree % 2 and vertices % 2:
        raise ParameterError("degree", "an odd degree needs an even number of vertices")
    dice = Dice(seed)

    def clauses() -> Clauses:
        edges_at = defaultdict(list)
        for edge, ends in enumerate(_regular_graph(vertices, degree, dice), 1):
            for end in ends:
                edges_at[end].append(edge)
        charges = [dice.below(2) for _ in range(vertices - 1)]
        # The formula is satisfiable exactly if the sum of all the charges is even.
        total_parity = 0 if satisfiable else 1
        charges.append((sum(charges) + total_parity) % 2)
        for vertex, charge in enumerate(charges, 1):
            for signs in product((1, -1), repeat=degree):
                if signs.count(-1) % 2 != charge:
                    yield [sign * edge for sign, edge in zip(signs, edges_at[vertex], strict=True)]

    clauses_per_vertex = 2 ** min(degree - 1, 64)  # capped far past the limit on literals
    return Generated(
        variables=vertices * degree // 2,
        literals=vertices * clauses_per_vertex * degree,
        clauses=clauses(),
    )


def colouring(vertices: int, colours: int = 3, ratio: float = 2.0, seed: int = 0) -> Generated:
    """Colour a random graph that has `ratio` edges per vertex."""
    require_at_least(1, vertices=vertices, colours=colours)
    edge_count = scaled_count(ratio, vertices)
    if edge_count > vertices * (vertices - 1) // 2:
        raise ParameterError(
            "ratio", f"{vertices} vertices cannot have {edge_count} different edges"
        )
    dice = Dice(seed)

    def clauses() -> Clauses:
        colours_of = _grid(vertices, colours)
        for vertex_colours in colours_of:
            yield vertex_colours
            yield from _at_most_one(vertex_colours)
        edges: dict[tuple[int, ...], None] = {}
        while len(edges) < edge_count:
            ends = sorted(dice.distinct(2, vertices))
            edges[tuple(ends)] = None
        for one, other in edges:
            for same_colour in zip(colours_of[one - 1], colours_of[other - 1], strict=True):
                yield from _at_most_one(same_colour)

    return Generated(
        variables=vertices * colours,
        literals=colours * (vertices * colours + 2 * edge_count),
        clauses=clauses(),
    )


def queens(size: int) -> Generated:
    """Place `size` queens on a square board of that side, with none under attack."""
    require_at_least(1, size=size)

    def clauses() -> Clauses:
        board = _grid(size, size)
        yield from board
        lines = defaultdict(list)
        for row, column in product(range(size), repeat=2):
            # A square lies on a row, a column and two diagonals.
            for direction, offset in enumerate((row, column, row - column, row + column)):
                lines[direction, offset].append(board[row][column])
        for line in sorted(lines):
            yield from _at_most_one(lines[line])

    return Generated(variables=size * size, literals=4 * size**3, clauses=clauses())


def restarts(copies: int) -> Generated:
    """Deferred columns, then as many restarts of Alg 4. With `rescan` the count grows as N^4."""
    require_at_least(1, copies=copies)

    def clauses() -> Clauses:
        for a, b, c in _grid(copies, 3):
            yield from ([a], [b], [-a, -b, c])
        for d, e in _grid(copies, 2, first=3 * copies + 1):
            yield from ([d, e], [-d, -e])

    return Generated(variables=5 * copies, literals=9 * copies, clauses=clauses())


def ladder(rungs: int) -> Generated:
    """Each vertex points to all below it. With `per_parent`, one removal costs about 2 rungs^3."""
    require_at_least(1, rungs=rungs)

    def clauses() -> Clauses:
        yield [1]
        for rung in range(1, rungs + 1):
            yield [-rung, *range(rung + 1, rungs + 1)]

    return Generated(variables=rungs, literals=1 + rungs * (rungs + 1) // 2, clauses=clauses())


def extensions(rounds: int, units: int | None = None) -> Generated:
    """One extension after another, among unit clauses. With `units` unset, SSC nears 2/3 N^3."""
    require_at_least(1, rounds=rounds)
    unit_count = 3 * rounds - 2 if units is None else units
    require_at_least(0, units=unit_count)
    variables = rounds + 2 + unit_count

    def clauses() -> Clauses:
        yield from ([1], [2])
        yield from ([-1, -link, link + 1] for link in range(2, rounds + 2))
        yield from ([unit] for unit in range(rounds + 3, variables + 1))

    return Generated(variables=variables, literals=2 + 3 * rounds + unit_count, clauses=clauses())


def _regular_graph(vertices: int, degree: int, dice: Dice) -> Iterable[tuple[int, int]]:
    """Yield the edges of random cycles through every vertex, and a matching for an odd degree."""
    for _ in range(degree // 2):
        cycle = dice.distinct(vertices, vertices)
        yield from pairwise([*cycle, cycle[0]])
    if degree % 2:
        order = dice.distinct(vertices, vertices)
        yield from zip(order[::2], order[1::2], strict=True)


def _grid(rows: int, columns: int, first: int = 1) -> list[range]:
    """Return a table of consecutive variables, row by row, that starts with `first`."""
    return [
        range(start, start + columns) for start in range(first, first + rows * columns, columns)
    ]


def _at_most_one(variables: Iterable[int]) -> Clauses:
    return ([-one, -other] for one, other in combinations(variables, 2))
