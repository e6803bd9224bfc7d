"""SSC, the search for a special covering (section 2).

It is greedy: a removal that succeeds is never taken back. That keeps it within the paper's bound,
and it is also why a "no" can be wrong.
"""

from ..bounds import cells
from ..decomposition import Decomposition
from ..meter import Meter, Peak, Phase
from ..options import Options
from ..result import EngineResult
from .cleaning import clean
from .compatibility import Compatibility
from .graph import Graph
from .growth import extend, form_main_vertices, grow


def search(problem: Decomposition, options: Options, meter: Meter) -> EngineResult:
    """Run SSC on the decomposition, as the engine `ssc`."""
    return search_graph(Graph(problem, options, meter))


def search_graph(graph: Graph) -> EngineResult:
    """Run SSC on a new graph, which the caller may have given an observer."""
    meter = graph.meter
    meter.observe(Peak.CELLS, cells(graph.n, graph.m))
    new_vertices = form_main_vertices(graph)
    meter.observe(Peak.MAIN_VERTICES, meter.spent(Phase.MAIN_VERTICES))
    compatibility = Compatibility(graph)
    first_cleaned_at: int | None = None
    obstacle, proved = None, True

    while new_vertices:
        growth = grow(graph, new_vertices)
        meter.observe(Peak.EDGES, graph.edges)
        if graph.options.early_exit and not growth.edges:
            proved = False
            break
        if obstacle := clean(graph, growth.useless):
            break
        graph.commit()
        first_cleaned_at = first_cleaned_at or meter.total

        searched = meter.spent(Phase.SEARCH)
        obstacle = compatibility.run()
        meter.observe(Peak.SEARCH, meter.spent(Phase.SEARCH) - searched)
        if obstacle or not compatibility.sets_found:
            break
        new_vertices = extend(graph, compatibility.deferred)

    if first_cleaned_at:
        meter.observe(Peak.COMPATIBILITY, meter.total - first_cleaned_at)
        if obstacle:
            # Until a choice is made or a generation goes, every step is forced.
            proved = not (compatibility.removals or graph.generations_removed)
    return EngineResult(graph.live_rows(), proved, obstacle)
