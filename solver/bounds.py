"""The constants of the paper's bounds, derived from the table of costs.

Each bound has a shape, such as n·m. No line of the procedure runs more often than that shape, so
the sum of its lines' costs is a constant that always holds. docs/costs.md has the argument.
"""

from .costs import RP, Alg1, Alg2, Alg3, Alg4Eliminate, Alg4Search, Alg5, Transition, lines_of


def _every_line_once(*listings: type) -> int:
    return sum(line.total for line in lines_of(*listings))


# times n·m
TRANSITION = _every_line_once(Transition)
MAIN_VERTICES = _every_line_once(Alg1)
GROWTH = _every_line_once(Alg2)
SEARCH = _every_line_once(Alg4Search)
CONSTRUCTION = MAIN_VERTICES + GROWTH

# times n·m: the lines that write to V, Multiplicity, Ind, GraphEdges, EdgeIn and DisEdges
ARRAY_LINES = (Alg1.GOAL_LITERAL, Alg1.VERTEX, Alg2.EDGE, Alg2.DISJUNCTIVE, Alg2.FORM)
ARRAY_WRITES = sum(line.total for line in ARRAY_LINES)

# times n·(n + m)
REMOVAL = _every_line_once(RP)
CLEANING = _every_line_once(Alg3, RP)

# times m·n·(n + m). The lines that copy the arrays run a second time, to restore them.
RESTORING = sum(
    line.total
    for line in (Alg4Eliminate.COPY_CELL, Alg4Eliminate.COPY_ROW, Alg4Eliminate.COPY_COLUMN)
)
COMPATIBILITY = GROWTH + CLEANING + SEARCH + _every_line_once(Alg4Eliminate, RP, Alg5) + RESTORING

# times N³, since n and m are at most N
TOTAL = TRANSITION + MAIN_VERTICES + 2 * COMPATIBILITY

# The arrays of section 7.4, with the marks that it allows for, by shape.
ARRAYS_N_BY_M, ARRAYS_N_BY_N, ARRAYS_OF_N, ARRAYS_OF_M = 8, 2, 16, 8

# times m·n, which is enough whenever n ≤ m
SPACE = ARRAYS_N_BY_M + ARRAYS_N_BY_N + ARRAYS_OF_N + ARRAYS_OF_M


def cells(n: int, m: int) -> int:
    """Return the number of cells in the paper's arrays, for `n` rows and `m` columns."""
    return ARRAYS_N_BY_M * n * m + ARRAYS_N_BY_N * n * n + ARRAYS_OF_N * n + ARRAYS_OF_M * m
