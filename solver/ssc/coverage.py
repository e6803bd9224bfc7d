"""The array Mα of section 6, kept up to date instead of formed anew."""

from collections.abc import Iterator
from heapq import heappop, heappush

from .graph import LIVE, Graph


class Coverage:
    """Finds the lowest column that the live vertices falsify."""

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
        """In ascending order. The graph may change meanwhile, if it is restored for each step."""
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
        graph.touched.clear()
