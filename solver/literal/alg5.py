"""Alg 5: the graph extension procedure (section 6.3)."""

from ..costs import Alg5
from ..meter import Phase
from .arrays import Arrays


def extend(arrays: Arrays) -> None:
    """Run Alg 5, which makes each deferred column a goal and forms its main vertices."""
    meter = arrays.meter
    meter.enter(Phase.EXTENSION)
    meter.charge(Alg5.START)
    if arrays.extend_vertices.length == 0:  # 1
        return
    meter.charge(Alg5.EXTEND)
    for p in arrays.extend_vertices.values():  # 6
        arrays.vertices.append(p)  # 7
        arrays.formed[p] = arrays.main[p] = True  # 8-9
        arrays.indegree[p] += 1  # as in Alg 1
        meter.charge(Alg5.VERTEX)
        meter.charge(Alg5.COLUMN, arrays.extend_columns.cells.size)
        for j in arrays.extend_columns.values():  # 10
            if arrays.positive[p, j]:  # 11-12
                arrays.multiplicity[j] += 1
                arrays.associated[p, j] = True
                meter.charge(Alg5.GOAL_LITERAL)
