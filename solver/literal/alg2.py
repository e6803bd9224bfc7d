"""Alg 2: constructing the graph's vertices and edges (section 4)."""

from ..costs import Alg2
from ..meter import Peak, Phase
from .arrays import Arrays, ones_in


def construct(arrays: Arrays) -> bool:
    """Run Alg 2 on the new vertices, and return whether it added an edge (newVertexIndicator)."""
    meter = arrays.meter
    before = meter.total
    meter.enter(Phase.GROWTH)
    meter.charge(Alg2.START)
    new_edge, i = False, 0
    while i < arrays.vertices.length:  # 2
        q = int(arrays.vertices.cells[i])
        single = arrays.single_columns(q)
        for j in ones_in(single):  # 3-4
            meter.charge(Alg2.SINGLE)
            if arrays.positive_count[j] == 0 or not _add_edges(arrays, q, j):  # 5
                arrays.useless[q] = True  # 6
                single = single[: j + 1]  # 8: the scan stops here
                break
            new_edge = True  # 10
        meter.charge(Alg2.VERTEX)
        meter.charge(Alg2.COLUMN, single.size)
        i += 1
    arrays.vertices.clear()
    meter.observe(Peak.GROWTH, meter.total - before)
    meter.observe(Peak.EDGES, int(arrays.graph_edges.sum()))
    return new_edge


def _add_edges(arrays: Arrays, q: int, j: int) -> bool:
    """Add the edges of vertex q for column j (Alg 2, lines 11-26).

    Return False if every vertex that the column points to has been removed (section 6.2).
    """
    meter, positive, added = arrays.meter, arrays.positive[:, j], False
    meter.charge(Alg2.SCAN)
    meter.charge(Alg2.CELL, positive.size)
    for r in ones_in(positive):  # 11-12
        meter.charge(Alg2.TARGET)
        if arrays.removed[r]:
            continue
        added = True
        arrays.graph_edges[q, r] += 1  # 13
        arrays.indegree[r] += 1  # 14
        arrays.edge_in[j, r] = q + 1  # 4 (b)
        meter.charge(Alg2.EDGE)
        if not arrays.formed[r]:  # 15-17
            arrays.formed[r] = True
            arrays.vertices.append(r)
            meter.charge(Alg2.FORM)
        arrays.conjunctive[j, r] = arrays.positive_count[j] == 1  # 19-22
        if not arrays.conjunctive[j, r]:
            arrays.dis_edges[q, j] += 1  # 23
            meter.charge(Alg2.DISJUNCTIVE)
    return added
