"""The array Mα of section 6, kept up to date instead of formed anew."""

from collections.abc import Iterator
from heapq import heappop, heappush

from .graph import LIVE, Graph

# To follow one row's change takes about as long as to count this many literals anew.
_LITERALS_PER_ROW = 50
_MIN_ROWS_TO_RECOUNT = 100


class Coverage:
    """A count of each column's true literals, for finding the columns that are falsified."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._live = [False] * graph.n
        self._true_literals = list(graph.problem.negative_counts)
        # A heap that holds every falsified column, and some that no longer are.
        self._suspects = [column for column, count in enumerate(self._true_literals) if not count]
        self._suspected = set(self._suspects)

    def lowest_falsified(self) -> int | None:
        self._catch_up()
        while self._suspects and self._true_literals[self._suspects[0]]:
            self.skip_lowest()
        return self._suspects[0] if self._suspects else None

    def each_falsified(self) -> Iterator[int]:
        """Yield the falsified columns in ascending order.

        The caller may change the graph, provided that it is restored before the next column.
        """
        column = -1
        while True:
            self._catch_up()
            try:
                column = self._true_literals.index(0, column + 1)
            except ValueError:
                return
            yield column

    def skip_lowest(self) -> None:
        """Pass over the column just found, until `suspect` names it again."""
        self._suspected.remove(heappop(self._suspects))

    def suspect(self, column: int) -> None:
        if column not in self._suspected:
            self._suspected.add(column)
            heappush(self._suspects, column)

    def _catch_up(self) -> None:
        graph = self._graph
        if len(graph.touched) > max(_MIN_ROWS_TO_RECOUNT, graph.problem.size / _LITERALS_PER_ROW):
            self._recount()
        else:
            self._follow_changes()
        graph.touched.clear()

    def _recount(self) -> None:
        before = self._true_literals
        self._live = [status == LIVE for status in self._graph.status]
        self._true_literals = self._graph.problem.true_literals(self._live)
        for column, count in enumerate(self._true_literals):
            if not count and before[column]:
                self.suspect(column)

    def _follow_changes(self) -> None:
        graph, true_literals = self._graph, self._true_literals
        for row in graph.touched:
            live = graph.status[row] == LIVE
            if live == self._live[row]:
                continue
            self._live[row] = live
            gained, lost = graph.positive_in[row], graph.negative_in[row]
            if not live:
                gained, lost = lost, gained
            for column in gained:
                true_literals[column] += 1
            for column in lost:
                true_literals[column] -= 1
                if not true_literals[column]:
                    self.suspect(column)
