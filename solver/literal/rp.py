"""RP: the removal procedure (section 5.2)."""

from ..costs import RP, PerParent
from ..meter import Peak
from .arrays import Arrays, ones_in


def remove(arrays: Arrays, vertex: int) -> int | None:
    """Run RP on the vertex. Return None if it went, or else the goal column that needs it."""
    meter = arrays.meter
    before = meter.total
    for stack in (arrays.ancestors, arrays.generations, arrays.removed_vertices):  # 1
        stack.clear()
    arrays.is_ancestor[:] = False
    arrays.ancestors.append(vertex)
    arrays.is_ancestor[vertex] = True
    meter.charge(RP.START)
    meter.charge(RP.CLEAR, arrays.is_ancestor.size)

    column = _remove_ancestors(arrays)
    if column is None:
        _remove_generations(arrays)
        meter.charge(RP.FINISH)
    meter.observe(Peak.REMOVAL, meter.total - before)
    return column


def _remove_ancestors(arrays: Arrays) -> int | None:
    meter, counter = arrays.meter, 0
    while counter < arrays.ancestors.length:  # 2
        p = int(arrays.ancestors.cells[counter])  # 3
        arrays.removed[p] = True  # 4
        arrays.removed_vertices.append(p)  # 5
        meter.charge(RP.ANCESTOR)
        if arrays.main[p]:  # 6
            meter.charge(RP.MAIN)
            meter.charge(RP.MAIN_COLUMN, arrays.associated[p].size)
            for column in ones_in(arrays.associated[p]):  # 7
                meter.charge(RP.GOAL)
                if arrays.multiplicity[column] == 1:  # 8-10
                    return column
                arrays.multiplicity[column] -= 1  # 12
                meter.charge(RP.GOAL_SURVIVES)
        _remove_incoming_edges(arrays, p)
        _remove_outgoing_edges(arrays, p)
        counter += 1
    return None


def _remove_incoming_edges(arrays: Arrays, p: int) -> None:
    """Remove the edges into vertex p, and queue each parent that needed one (RP, lines 15-28)."""
    meter, parents = arrays.meter, arrays.graph_edges[:, p]
    meter.charge(RP.INCOMING)
    meter.charge(RP.INCOMING_ROW, parents.size)
    for r, columns in _columns_by_parent(arrays, p, ones_in(parents > 0)).items():  # 15-17
        stranded = False
        for j in columns:  # 18
            meter.charge(RP.EDGE)
            stranded |= bool(arrays.conjunctive[j, p] or arrays.dis_edges[r, j] == 1)
            if not arrays.conjunctive[j, p]:
                arrays.dis_edges[r, j] -= 1  # 20
                meter.charge(RP.DISJUNCTIVE)
        arrays.graph_edges[r, p] = 0  # 19, 24
        meter.charge(RP.PARENT)
        if stranded:
            meter.charge(RP.STRANDED)
            if not arrays.is_ancestor[r]:  # 22-23
                arrays.is_ancestor[r] = True
                arrays.ancestors.append(r)
                meter.charge(RP.NEW_ANCESTOR)


def _columns_by_parent(arrays: Arrays, p: int, parents: list[int]) -> dict[int, list[int]]:
    """Return the columns through which each parent points to vertex p (RP, line 17).

    With `per_parent` there is a search for each parent, as printed. Otherwise there is one search
    for all, as in the proof of Proposition 5.3.
    """
    meter, sources = arrays.meter, arrays.edge_in[:, p]
    columns_from: dict[int, list[int]] = {r: [] for r in parents}
    if arrays.options.per_parent:
        for r in parents:
            columns_from[r] = ones_in(sources == r + 1)
            meter.charge(PerParent.SEARCH)
            meter.charge(PerParent.COLUMN, sources.size)
    else:
        for j in ones_in(sources > 0):
            if (r := int(sources[j]) - 1) in columns_from:
                columns_from[r].append(j)
        meter.charge(RP.INCOMING_SEARCH)
        meter.charge(RP.INCOMING_COLUMN, sources.size)
    return columns_from


def _remove_outgoing_edges(arrays: Arrays, p: int) -> None:
    """Remove the edges out of vertex p, and queue each orphaned child (RP, lines 29-38, 45-53)."""
    meter, edges = arrays.meter, arrays.graph_edges[p]
    meter.charge(RP.OUTGOING)
    meter.charge(RP.OUTGOING_ROW, edges.size)
    for s in ones_in(edges > 0):  # 29-30
        arrays.indegree[s] -= edges[s]  # 31
        edges[s] = 0  # 32
        meter.charge(RP.CHILD)
        if arrays.indegree[s] == 0:  # 33-34
            arrays.generations.append(s)
            meter.charge(RP.ORPHAN)


def _remove_generations(arrays: Arrays) -> None:
    meter, counter = arrays.meter, 0
    while counter < arrays.generations.length:  # 40
        q = int(arrays.generations.cells[counter])  # 41
        meter.charge(RP.GENERATION)
        if not arrays.removed[q]:  # 42
            arrays.removed[q] = arrays.generation_removed = True  # 43
            arrays.removed_vertices.append(q)  # 44
            meter.charge(RP.GENERATION_GOES)
            _remove_outgoing_edges(arrays, q)
            if arrays.options.revive:
                _unform(arrays, q)
        counter += 1


def _unform(arrays: Arrays, q: int) -> None:
    """Leave no trace of the vertex, so that it can be formed again."""
    meter = arrays.meter
    arrays.formed[q] = arrays.removed[q] = arrays.useless[q] = False
    meter.charge(RP.REVIVE)
    arrays.dis_edges[q] = 0
    meter.charge(RP.REVIVE_COLUMN, arrays.dis_edges[q].size)
    for j in ones_in(arrays.single_columns(q)):
        arrays.edge_in[j] = 0
        meter.charge(RP.REVIVE_CELL, arrays.edge_in[j].size)
