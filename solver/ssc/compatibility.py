"""Alg 4: finding incompatible sets and eliminating them (section 6.3)."""

from collections.abc import Sequence

from ..costs import Alg4Eliminate, Alg4Search
from ..meter import Phase
from ..result import Obstacle
from .coverage import Coverage
from .graph import UNFORMED, Graph
from .removal import Removal


class Compatibility:
    """The moves of Alg 4. `run` is the paper's way through them; backtracking has its own."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._charge = graph.meter.charge
        self._coverage = Coverage(graph)
        self._scanned = 0
        self._listed: set[int] = set()
        self.deferred: dict[int, None] = {}
        """The array Col, as an ordered set."""
        self.sets_found = 0
        self.removals = 0

    def run(self) -> Obstacle | None:
        """Eliminate or defer every incompatible set, up to the first that allows neither."""
        graph, coverage = self._graph, self._coverage
        self.start()
        while (column := self.next_falsified()) is not None:
            members = self.open_set(column)
            if any(self.try_removing(vertex) for vertex in members):
                graph.commit()
                if graph.options.rescan:
                    for deferred in self.deferred:
                        coverage.suspect(deferred)
            elif self.defer(column):
                coverage.skip_lowest()
            else:
                return Obstacle("compatibility", members[-1], column)
        return None

    def start(self) -> None:
        """Begin a call of Alg 4, with nothing scanned or deferred (lines 1-2)."""
        graph = self._graph
        self._scanned = self.sets_found = 0
        self._listed, self.deferred = set(), {}
        graph.meter.enter(Phase.SEARCH)
        self._charge(Alg4Search.START)
        self._charge(Alg4Search.CLEAR, graph.m)
        self._charge(Alg4Search.ROW, graph.n)
        self._charge(Alg4Search.CELL, graph.n * graph.m)
        self._charge(Alg4Search.LITERAL, graph.problem.size)

    def next_falsified(self) -> int | None:
        """Return the next falsified column, or None (Alg 4, lines 3-4).

        Every column that the listing's scan would pass is charged for.
        """
        column = self._coverage.lowest_falsified()
        reached = self._graph.m if column is None else column + 1
        self._graph.meter.enter(Phase.SEARCH)
        self._charge(Alg4Search.COLUMN, reached - self._scanned)
        self._scanned = reached
        return column

    def open_set(self, column: int) -> Sequence[int]:
        """Return the column's incompatible set, in the order to try it (Alg 4, lines 5-17)."""
        graph = self._graph
        members = graph.negatives[column]
        self.sets_found += 1
        self._charge(Alg4Search.SET)
        self._charge(Alg4Search.SET_ROW, graph.n)
        self._charge(Alg4Search.MEMBER, len(members))
        self.charge_copy()
        self._charge(Alg4Eliminate.SET)
        if graph.observer:
            graph.observer.incompatible(column)
        return members[::-1] if graph.options.order == "descending" else members

    def try_removing(self, vertex: int) -> bool:
        """Remove the vertex if it is removable, and return whether it went (Alg 4, lines 18-33)."""
        graph, charge = self._graph, self._charge
        charge(Alg4Eliminate.MEMBER)
        if graph.refused[vertex]:
            return False
        charge(Alg4Eliminate.ATTEMPT)
        removal = Removal(graph, vertex)
        if not removal.attempt():
            graph.write(graph.refused, vertex, True)
            self.charge_copy()
            return False
        removed = removal.ancestors + removal.generations
        literals = sum(len(graph.negative_in[row]) + len(graph.positive_in[row]) for row in removed)
        charge(Alg4Eliminate.SUCCESS)
        charge(Alg4Eliminate.UPDATE_ROW, len(removed))
        charge(Alg4Eliminate.UPDATE_CELL, len(removed) * graph.m)
        charge(Alg4Eliminate.UPDATE_LITERAL, literals)
        self.removals += 1
        self._scanned = 0
        return True

    def defer(self, column: int) -> bool:
        """Defer the column, or return False if no unformed vertex can cover it (Alg 4, 35-45)."""
        graph, charge = self._graph, self._charge
        unformed = {row for row in graph.positives[column] if graph.status[row] == UNFORMED}
        charge(Alg4Eliminate.STUCK)
        charge(Alg4Eliminate.STUCK_ROW, graph.n)
        charge(Alg4Eliminate.UNFORMED, len(unformed))
        if unformed and column not in self.deferred:
            charge(Alg4Eliminate.LIST_VERTEX, len(unformed - self._listed))
            charge(Alg4Eliminate.DEFER)
            self._listed |= unformed
            self.deferred[column] = None
        if unformed and graph.observer:
            graph.observer.deferral(column, sorted(unformed))
        return bool(unformed)

    def charge_copy(self) -> None:
        """Charge for saving or restoring the arrays (Alg 4, lines 12-16 or 27-31).

        Nothing is copied here, since the graph's trail can undo each change.
        """
        graph = self._graph
        graph.meter.enter(Phase.COMPATIBILITY)
        self._charge(Alg4Eliminate.COPY_CELL, graph.n * (graph.n + graph.m))
        self._charge(Alg4Eliminate.COPY_ROW, graph.n)
        self._charge(Alg4Eliminate.COPY_COLUMN, graph.m)
