"""Alg 3, the cleaning procedure (section 5.2)."""

from collections.abc import Iterable

from ..costs import Alg3
from ..meter import Peak, Phase
from ..result import Obstacle
from .graph import LIVE, Graph
from .removal import Removal


def clean(graph: Graph, useless: Iterable[int]) -> Obstacle | None:
    """Remove the useless vertices in ascending order, up to the first that is not removable."""
    meter = graph.meter
    before = meter.total
    meter.enter(Phase.CLEANING)
    meter.charge(Alg3.START)
    obstacle, scanned = None, graph.n
    for vertex in sorted(useless):
        if graph.status[vertex] != LIVE:
            continue
        meter.charge(Alg3.USELESS)
        removal = Removal(graph, vertex)
        if not removal.attempt():
            obstacle, scanned = Obstacle("cleaning", vertex, removal.blocking_column), vertex + 1
            break
    meter.charge(Alg3.ROW, scanned)
    meter.observe(Peak.CLEANING, meter.total - before)
    return obstacle
