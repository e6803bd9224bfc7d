"""`ssc-backtrack`: the smallest repair that makes SSC right. It is not in the paper.

Some vertex of a falsified clause must go, or else a new one must cover the clause. SSC tries the
first removal that succeeds and stops there; this search tries every case. With `revive` on, a
removed vertex is false in every model that agrees with the choices so far, so each dead end is
real and a "no" is proved. The price is exponential time.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..costs import Backtrack
from ..decomposition import Decomposition
from ..meter import Meter, Phase
from ..options import Options
from ..result import EngineResult, Obstacle
from .cleaning import clean
from .compatibility import Compatibility
from .graph import Graph
from .growth import extend, form_main_vertices, grow


class _Choice(NamedTuple):
    column: int
    cases: Iterator[bool]


def search_with_backtracking(
    problem: Decomposition, options: Options, meter: Meter
) -> EngineResult:
    """Search as SSC does, but take choices back at a dead end, as the engine `ssc-backtrack`."""
    graph = Graph(problem, Options(options.order, options.alpha, revive=True), meter)
    if obstacle := clean(graph, grow(graph, form_main_vertices(graph)).useless):
        return EngineResult(graph.live_rows(), proved=True, obstacle=obstacle)

    compatibility = Compatibility(graph)
    compatibility.start()
    choices: list[_Choice] = []
    while (column := compatibility.next_falsified()) is not None:
        choices.append(_Choice(column, _cases(graph, compatibility, column)))
        while not next(choices[-1].cases, False):
            failed = choices.pop().column
            if not choices:
                obstacle = Obstacle("backtracking", graph.negatives[failed][-1], failed)
                return EngineResult(graph.live_rows(), proved=True, obstacle=obstacle)
    return EngineResult(graph.live_rows(), proved=True)


def _cases(graph: Graph, compatibility: Compatibility, column: int) -> Iterator[bool]:
    """Pause once for each way to cover the column, with the graph in that state."""
    meter = graph.meter
    for vertex in compatibility.open_set(column):
        checkpoint = graph.checkpoint()
        if compatibility.try_removing(vertex):
            meter.charge(Backtrack.CHOICE)
            yield True
            graph.undo(checkpoint)
            compatibility.charge_copy()
            compatibility.start()  # Mα is formed anew for the restored graph
            meter.enter(Phase.COMPATIBILITY)
            meter.charge(Backtrack.CHOICE)
            _pin(graph, vertex)
    if compatibility.defer(column):
        growth = grow(graph, extend(graph, [column]))
        obstacle = clean(graph, growth.useless)
        compatibility.start()
        if not obstacle:
            yield True


def _pin(graph: Graph, vertex: int) -> None:
    """Keep the vertex live, as if it were alone in a goal column."""
    graph.meter.charge(Backtrack.PIN)
    graph.write(graph.pinned, vertex, True)
    graph.write(graph.refused, vertex, True)
    graph.write(graph.indegree, vertex, graph.indegree[vertex] + 1)
