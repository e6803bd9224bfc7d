"""Alg 1: formation of the main vertices (section 4)."""

from ..costs import Alg1
from ..meter import Peak, Phase
from .arrays import Arrays, count, ones_in


def form_main_vertices(arrays: Arrays) -> None:
    """Run Alg 1, which forms a main vertex for each variable of a goal column."""
    meter = arrays.meter
    before = meter.total
    meter.enter(Phase.MAIN_VERTICES)
    meter.charge(Alg1.START)
    for j in range(arrays.m):  # 2
        negative, positive = arrays.negative[:, j], arrays.positive[:, j]
        arrays.negative_count[j] = count(negative)  # 3-5
        arrays.positive_count[j] = count(positive)  # 7-8
        meter.charge(Alg1.COLUMN)
        meter.charge(Alg1.CELL, negative.size)
        meter.charge(Alg1.SECOND_TEST, count(~negative))
        meter.charge(Alg1.LITERAL, count(negative | positive))

    for j in ones_in(arrays.negative_count == 0):  # 12-13
        positive = arrays.positive[:, j]
        meter.charge(Alg1.GOAL)
        meter.charge(Alg1.GOAL_CELL, positive.size)
        for r in ones_in(positive):  # 14-15
            if not arrays.formed[r]:  # 16-21
                arrays.formed[r] = arrays.main[r] = True
                arrays.vertices.append(r)
                arrays.indegree[r] += 1
                meter.charge(Alg1.VERTEX)
            arrays.associated[r, j] = True  # 23
            arrays.multiplicity[j] += 1  # 24
            meter.charge(Alg1.GOAL_LITERAL)
    meter.observe(Peak.MAIN_VERTICES, meter.total - before)
