"""A run of `ssc` as a list of events, in the formula's own variable and clause numbers.

The names in `__all__` are public.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from .decomposition import Decomposition
from .engines import run
from .formula import FormulaLike
from .meter import Meter
from .options import Options, Order
from .result import EngineResult, Result
from .ssc.graph import LIVE, Graph
from .ssc.search import search_graph

__all__ = [
    "Deferred",
    "Edge",
    "Event",
    "GoalOpened",
    "Grown",
    "Refused",
    "Removed",
    "SetFound",
    "traced",
]


@dataclass(frozen=True, slots=True)
class Edge:
    """An edge of the pointing graph, from one variable to another, through one clause."""

    source: int
    target: int
    clause: int
    conjunctive: bool


@dataclass(frozen=True, slots=True)
class GoalOpened:
    """The event that a clause became a goal, with the main vertices that cover it."""

    clause: int
    main_vertices: list[int]


@dataclass(frozen=True, slots=True)
class Grown:
    """The event that Alg 2 explored some vertices, and added edges from them."""

    vertices: list[int]
    edges: list[Edge]
    useless: dict[int, int]
    """Each useless vertex, with the clause in which it has nothing to point to."""


@dataclass(frozen=True, slots=True)
class SetFound:
    """The event that Alg 4 found a falsified clause, whose vertices are an incompatible set."""

    clause: int
    vertices: list[int]


@dataclass(frozen=True, slots=True)
class Removed:
    """The event that a vertex was removed, together with its ancestors and generations."""

    vertex: int
    ancestors: list[int]
    generations: list[int]


@dataclass(frozen=True, slots=True)
class Refused:
    """The event that a vertex could not be removed, since a goal clause needs it."""

    vertex: int
    goal_clause: int


@dataclass(frozen=True, slots=True)
class Deferred:
    """The event that a falsified clause was put off, to be covered by its unformed vertices."""

    clause: int
    unformed: list[int]


Event = GoalOpened | Grown | SetFound | Removed | Refused | Deferred
"""Any one move of a run."""


def traced(
    formula: FormulaLike,
    *,
    order: Order = "ascending",
    alpha: int = 0,
    revive: bool = False,
    early_exit: bool = False,
    rescan: bool = False,
    per_parent: bool = False,
) -> tuple[Result, list[Event]]:
    """Solve with `ssc` as `solve` does, and return the result with the run's events in order."""
    options = Options(order, alpha, revive, early_exit, rescan, per_parent)
    events: list[Event] = []

    def engine(problem: Decomposition, options: Options, meter: Meter) -> EngineResult:
        graph = Graph(problem, options, meter)
        graph.observer = Tracer(graph, events)
        return search_graph(graph)

    return run(formula, engine, options), events


class Tracer:
    """An observer that turns each move of a search into an `Event`.

    The details are read off the graph, so that an untraced run has nothing to prepare.
    """

    def __init__(self, graph: Graph, events: list[Event]) -> None:
        self._graph = graph
        self._emit = events.append
        self._variable = graph.problem.variables
        self._clause = graph.problem.clauses

    def goal(self, column: int, rows: list[int]) -> None:
        self._emit(GoalOpened(self._clause[column], self._variables(rows)))

    def growth(self, vertices: list[int]) -> None:
        graph, edges, useless = self._graph, [], {}
        for vertex in vertices:
            source = self._variable[vertex]
            for column in graph.single_in[vertex]:
                clause, positives = self._clause[column], graph.positives[column]
                if not graph.support[column]:
                    useless[source] = clause
                    break
                targets = self._variables(row for row in positives if graph.status[row] == LIVE)
                edges += [Edge(source, target, clause, len(positives) == 1) for target in targets]
        self._emit(Grown(self._variables(vertices), edges, useless))

    def incompatible(self, column: int) -> None:
        self._emit(SetFound(self._clause[column], self._variables(self._graph.negatives[column])))

    def removal(self, vertex: int, ancestors: list[int], generations: list[int]) -> None:
        named = self._variables
        self._emit(Removed(self._variable[vertex], named(ancestors), named(generations)))

    def refusal(self, vertex: int, goal_column: int) -> None:
        self._emit(Refused(self._variable[vertex], self._clause[goal_column]))

    def deferral(self, column: int, unformed: list[int]) -> None:
        self._emit(Deferred(self._clause[column], self._variables(unformed)))

    def _variables(self, rows: Iterable[int]) -> list[int]:
        return [self._variable[row] for row in rows]
