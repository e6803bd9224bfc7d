"""RP, the removal procedure (sections 5.1 and 5.2)."""

from ..costs import RP, PerParent
from ..meter import Peak
from .graph import LIVE, REMOVED, UNFORMED, Graph


class Removal:
    """One call of the removal procedure, RP. If it is refused, the graph is left unchanged."""

    def __init__(self, graph: Graph, vertex: int) -> None:
        self._graph = graph
        self._charge = graph.meter.charge
        self._queued = {vertex}
        self._orphans: list[int] = []
        self._edges = 0
        self.ancestors = [vertex]
        """The array Anc: the vertex itself, then all that cannot stay without it."""
        self.generations: list[int] = []
        self.blocking_column = -1
        """On a refusal, the goal column that would lose its last main vertex.

        It stays -1 if the refusal is for a vertex that backtracking has pinned.
        """

    def attempt(self) -> bool:
        """Remove the vertex if it is removable."""
        graph = self._graph
        checkpoint, before = graph.checkpoint(), graph.meter.total
        removed = self._run()
        graph.meter.observe(Peak.REMOVAL, graph.meter.total - before)
        if removed:
            graph.edges -= self._edges
            graph.generations_removed += len(self.generations)
            if graph.observer:
                graph.observer.removal(self.ancestors[0], self.ancestors[1:], self.generations)
        else:
            graph.undo(checkpoint)
            if graph.observer:
                graph.observer.refusal(self.ancestors[0], self.blocking_column)
        return removed

    def _run(self) -> bool:
        self._charge(RP.START)
        self._charge(RP.CLEAR, self._graph.n)
        for ancestor in self.ancestors:  # both lists grow as they are read
            self._charge(RP.ANCESTOR)
            self._graph.set_status(ancestor, REMOVED)
            if not self._leave_goals(ancestor):
                return False
            self._cut_incoming(ancestor)
            self._cut_outgoing(ancestor)
        for orphan in self._orphans:
            if self._graph.status[orphan] == LIVE:
                self._remove_generation(orphan)
        self._charge(RP.GENERATION, len(self._orphans))
        self._charge(RP.FINISH)
        return True

    def _leave_goals(self, vertex: int) -> bool:
        """Take the vertex out of its goal columns, or return False if it must stay (RP, 6-13)."""
        graph = self._graph
        if graph.main[vertex]:
            self._charge(RP.MAIN)
            self._charge(RP.MAIN_COLUMN, graph.m)
            for column in graph.positive_in[vertex]:
                if graph.goal[column]:
                    self._charge(RP.GOAL)
                    if graph.support[column] == 1:
                        self.blocking_column = column
                        return False
                    self._charge(RP.GOAL_SURVIVES)
                    graph.write(graph.support, column, graph.support[column] - 1)
        return not graph.pinned[vertex]

    def _cut_incoming(self, vertex: int) -> None:
        """Remove the edges into the vertex, and queue each parent that needed one (RP, 15-28)."""
        graph, charge = self._graph, self._charge
        support = graph.support
        parents, stranded = set(), set()
        edges = disjunctive = 0
        for column in graph.positive_in[vertex]:
            if support[column] and not graph.goal[column]:
                parent = graph.negatives[column][0]
                parents.add(parent)
                edges += 1
                disjunctive += len(graph.positives[column]) > 1
                graph.write(support, column, support[column] - 1)
                if not support[column]:
                    stranded.add(parent)
        charge(RP.INCOMING)
        charge(RP.INCOMING_ROW, graph.n)
        if graph.options.per_parent:
            charge(PerParent.SEARCH, len(parents))
            charge(PerParent.COLUMN, len(parents) * graph.m)
        else:
            charge(RP.INCOMING_SEARCH)
            charge(RP.INCOMING_COLUMN, graph.m)
        if edges:
            self._edges += edges
            charge(RP.EDGE, edges)
            charge(RP.DISJUNCTIVE, disjunctive)
            charge(RP.PARENT, len(parents))
        if stranded:
            new = sorted(stranded - self._queued)
            self.ancestors += new
            self._queued |= stranded
            charge(RP.STRANDED, len(stranded))
            charge(RP.NEW_ANCESTOR, len(new))

    def _cut_outgoing(self, vertex: int) -> None:
        """Remove the edges out of the vertex, and queue each orphaned child (RP, 29-38, 45-53)."""
        graph, charge = self._graph, self._charge
        status, indegree = graph.status, graph.indegree
        children = set()
        for column in graph.single_in[vertex]:
            if graph.support[column]:
                self._edges += graph.support[column]
                graph.write(graph.support, column, 0)
                for child in graph.positives[column]:
                    if status[child] == LIVE:
                        children.add(child)
                        graph.write(indegree, child, indegree[child] - 1)
        charge(RP.OUTGOING)
        charge(RP.OUTGOING_ROW, graph.n)
        if children:
            orphans = sorted(child for child in children if not indegree[child])
            self._orphans += orphans
            charge(RP.CHILD, len(children))
            charge(RP.ORPHAN, len(orphans))

    def _remove_generation(self, vertex: int) -> None:
        """Remove a vertex to which nothing points any more (RP, lines 43-53)."""
        graph, charge = self._graph, self._charge
        self.generations.append(vertex)
        graph.set_status(vertex, UNFORMED if graph.options.revive else REMOVED)
        charge(RP.GENERATION_GOES)
        self._cut_outgoing(vertex)
        if graph.options.revive:
            charge(RP.REVIVE)
            charge(RP.REVIVE_COLUMN, graph.m)
            charge(RP.REVIVE_CELL, len(graph.single_in[vertex]) * graph.n)
