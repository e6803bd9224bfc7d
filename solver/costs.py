"""What each line of the paper's listings costs, in the elementary operations of Definition 4.6.

This table is all that the engines share. They only say how many times each line ran.
A compound condition pays for both comparisons, and a round of a loop is paid in full once begun.
"""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Cost:
    """A number of assignments, of additions or subtractions, and of comparisons."""

    assign: int = 0
    add: int = 0
    compare: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.assign + other.assign, self.add + other.add, self.compare + other.compare)

    def __rmul__(self, times: int) -> "Cost":
        return Cost(times * self.assign, times * self.add, times * self.compare)


ASSIGN, ADD, COMPARE = Cost(assign=1), Cost(add=1), Cost(compare=1)
STEP = ADD + ASSIGN  # x := x + 1
APPEND = STEP + ASSIGN  # fill the next element of an array
LOOP = ASSIGN + COMPARE  # set a loop's counter, and test it once
ROUND = STEP + COMPARE  # advance that counter, and test it again


class Line:
    """Lines of a listing that always run together."""

    __slots__ = ("charged", "cost", "name", "numbers", "total")

    def __init__(self, numbers: str, charged: str, cost: Cost) -> None:
        self.numbers = numbers
        self.charged = charged
        self.cost = cost
        self.total = cost.assign + cost.add + cost.compare

    def __set_name__(self, listing: type, name: str) -> None:
        self.name = f"{listing.__name__}.{name}"

    def __repr__(self) -> str:
        return self.name


def lines_of(*listings: type) -> list[Line]:
    """Return every `Line` of the given listings, such as `Alg1`."""
    return [line for each in listings for line in vars(each).values() if isinstance(line, Line)]


# The listings are plain classes because the members of an Enum are slow to look up.


class Transition:
    """The listing "Beginning" (section 7)."""

    START = Line("1", "once", LOOP)
    COLUMN = Line("1-2", "per column", ROUND + LOOP)
    CELL = Line("2-11", "per cell", ROUND + COMPARE + 2 * ASSIGN)
    SECOND_TEST = Line("6", "per cell that is not a negative literal", COMPARE)


class Alg1:
    """Alg 1, the main vertices (section 4)."""

    START = Line("1-2, 12, 28", "once", ASSIGN + 2 * LOOP + COMPARE)
    COLUMN = Line("2-3, 12-13", "per column", 2 * ROUND + LOOP + COMPARE)
    CELL = Line("3-4", "per cell", ROUND + COMPARE)
    SECOND_TEST = Line("7", "per cell that is not a negative literal", COMPARE)
    LITERAL = Line("5, 8", "per literal", STEP)
    GOAL = Line("14", "per goal column", LOOP)
    GOAL_CELL = Line("14-15", "per cell of a goal column", ROUND + COMPARE)
    GOAL_LITERAL = Line("16, 23-24", "per literal of a goal column", COMPARE + ASSIGN + STEP)
    VERTEX = Line("17-21", "per main vertex", 2 * ASSIGN + APPEND + 2 * STEP)


class Alg2:
    """Alg 2, growing the graph (section 4)."""

    START = Line("1-2, 31", "per call", ASSIGN + 3 * COMPARE)
    VERTEX = Line("2-3, 7", "per vertex explored", 2 * COMPARE + LOOP + STEP)
    COLUMN = Line("3-4", "per column scanned for a vertex", ROUND + 2 * COMPARE)
    SINGLE = Line("5-6, 10", "per single column met", COMPARE + ASSIGN)
    SCAN = Line("11", "per single column with a positive literal", LOOP + COMPARE)
    CELL = Line("11-12", "per cell of such a column", ROUND + COMPARE)
    TARGET = Line("12", "per positive literal in it: is that vertex removed?", COMPARE)
    EDGE = Line("13-15, 19-22", "per edge", 2 * STEP + 2 * COMPARE + 2 * ASSIGN)
    DISJUNCTIVE = Line("23", "per disjunctive edge", STEP)
    FORM = Line("16-17", "per new vertex", ASSIGN + APPEND)


class RP:
    """The removal procedure (section 5.2)."""

    START = Line("1, 9, 56", "per call", 5 * ASSIGN)
    CLEAR = Line("1", "per row: zero Anc, its marks, Gen and RemovedVertices", 4 * ASSIGN)
    ANCESTOR = Line("2-6", "per vertex taken from Anc", 3 * COMPARE + 2 * ASSIGN + APPEND + STEP)
    MAIN = Line("7", "per main vertex among them", LOOP)
    MAIN_COLUMN = Line("7", "per column, for such a vertex", ROUND + COMPARE)
    GOAL = Line("8", "per goal column tested", COMPARE)
    GOAL_SURVIVES = Line("12", "per goal column that keeps a main vertex", STEP)
    INCOMING = Line("15", "per vertex that loses its incoming edges", LOOP)
    INCOMING_ROW = Line("15-16", "per row, for such a vertex", ROUND + COMPARE)
    INCOMING_SEARCH = Line("17", "per search of EdgeIn: one for such a vertex", LOOP)
    INCOMING_COLUMN = Line("17", "per column of that search", ROUND + 2 * COMPARE)
    EDGE = Line("18", "per incoming edge", 2 * COMPARE)
    DISJUNCTIVE = Line("20", "per incoming disjunctive edge", STEP)
    PARENT = Line("18-19, 24", "per vertex that those edges come from", COMPARE + ASSIGN)
    STRANDED = Line("22", "per parent that lost a column's last edge", COMPARE)
    NEW_ANCESTOR = Line("23", "per vertex added to Anc", APPEND + ASSIGN)
    OUTGOING = Line("29, 45", "per vertex that loses its outgoing edges", LOOP)
    OUTGOING_ROW = Line("29-30, 45-46", "per row, for such a vertex", ROUND + COMPARE)
    CHILD = Line("31-33, 47-49", "per vertex that those edges go to", STEP + ASSIGN + COMPARE)
    ORPHAN = Line("34, 50", "per vertex added to Gen", APPEND)
    GENERATION = Line("40-42", "per vertex taken from Gen", 3 * COMPARE + ASSIGN + STEP)
    GENERATION_GOES = Line("43-44", "per generation not yet removed", ASSIGN + APPEND)
    FINISH = Line("2, 40", "per call that succeeds", 4 * COMPARE)
    REVIVE = Line("-", "`revive`: per generation unformed", 3 * ASSIGN + LOOP)
    REVIVE_COLUMN = Line(
        "-", "`revive`: per column, to zero its DisEdges", ROUND + ASSIGN + 2 * COMPARE
    )
    REVIVE_CELL = Line("-", "`revive`: per EdgeIn cell of its single columns", ASSIGN)


class PerParent:
    """RP, line 17 as printed, in place of RP's own two lines 17. The constants leave it out."""

    SEARCH = Line("17", "per parent of a vertex that loses its incoming edges", LOOP)
    COLUMN = Line("17", "per column of EdgeIn, for such a parent", ROUND + COMPARE)


class Alg3:
    """Alg 3, cleaning (section 5.2)."""

    START = Line("1", "per call", LOOP)
    ROW = Line("1-2", "per row scanned", ROUND + 2 * COMPARE)
    USELESS = Line("3-5", "per useless vertex handed to RP", ASSIGN + COMPARE)


class Alg4Search:
    """Alg 4, finding incompatible sets (section 6.3)."""

    START = Line("1-3, 51", "per call", 3 * ASSIGN + 2 * LOOP + COMPARE)
    CLEAR = Line("1", "per column: zero Mα and Mᾱ", 2 * ASSIGN)
    ROW = Line("1", "per row", ROUND + 2 * COMPARE + LOOP)
    CELL = Line("1", "per cell", ROUND + 2 * COMPARE)
    LITERAL = Line("1", "per literal", STEP)
    COLUMN = Line("3-4", "per column scanned: falsified, and not deferred?", ROUND + 2 * COMPARE)
    SET = Line("5-6", "per incompatible set", STEP + LOOP)
    SET_ROW = Line("6-7", "per row, for such a set", ROUND + 2 * COMPARE)
    MEMBER = Line("8", "per member of it", APPEND)


class Alg4Eliminate:
    """Alg 4, eliminating an incompatible set (section 6.3)."""

    COPY_CELL = Line("15-16, 30-31", "per cell of GraphEdges and DisEdges copied", ASSIGN)
    COPY_ROW = Line("14, 29", "per row copied: Ind and the removed mark", 2 * ASSIGN)
    COPY_COLUMN = Line("13, 28", "per column of Multiplicity copied", ASSIGN)
    SET = Line("17", "per incompatible set", LOOP)
    MEMBER = Line("17-18", "per member considered", ROUND + COMPARE)
    ATTEMPT = Line("19-22", "per member handed to RP", 2 * ASSIGN + COMPARE)
    SUCCESS = Line("23-24", "per removal that succeeds", 2 * LOOP)
    UPDATE_ROW = Line("23", "per vertex in RemovedVertices", ROUND + LOOP)
    UPDATE_CELL = Line("23", "per column, for such a vertex", ROUND + 2 * COMPARE)
    UPDATE_LITERAL = Line("23", "per literal of such a vertex", 2 * STEP)
    STUCK = Line("35-36, 45", "per set with no removable member", ASSIGN + LOOP + COMPARE)
    STUCK_ROW = Line("36-37", "per row, for such a set", ROUND + 2 * COMPARE)
    UNFORMED = Line("39", "per unformed positive literal of its column", STEP + 2 * COMPARE)
    LIST_VERTEX = Line("38, 40", "per vertex added to GraphExtendVertices", APPEND + ASSIGN)
    DEFER = Line("41-42", "per column added to Col", APPEND + ASSIGN)


class Alg5:
    """Alg 5, extending the graph (section 6.3)."""

    START = Line("1", "per call", COMPARE)
    EXTEND = Line("5-6, 16", "per call that extends", ASSIGN + LOOP + STEP)
    VERTEX = Line("6-10", "per new main vertex", ROUND + 2 * STEP + 3 * ASSIGN + LOOP)
    COLUMN = Line("10-11", "per element of Col, for such a vertex", ROUND + 2 * COMPARE)
    GOAL_LITERAL = Line("12", "per deferred column that holds it", STEP + ASSIGN)


class Backtrack:
    """What `ssc-backtrack` adds. The paper has no such listing."""

    CHOICE = Line("-", "per choice opened or taken back", APPEND + COMPARE)
    PIN = Line("-", "per vertex pinned live", ASSIGN + STEP)
