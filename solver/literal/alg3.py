"""Alg 3: the cleaning procedure (section 5.2)."""

from ..costs import Alg3
from ..meter import Peak, Phase
from ..result import Obstacle
from .arrays import Arrays
from .rp import remove


def clean(arrays: Arrays) -> Obstacle | None:
    """Run Alg 3, which removes the useless vertices. Return the obstacle if one cannot go."""
    meter, obstacle = arrays.meter, None
    before = meter.total
    meter.enter(Phase.CLEANING)
    meter.charge(Alg3.START)
    for i in range(arrays.n):  # 1
        meter.charge(Alg3.ROW)
        if arrays.useless[i] and not arrays.removed[i]:  # 2
            meter.charge(Alg3.USELESS)
            if (column := remove(arrays, i)) is not None:  # 3-7
                # Free, because the run is over: this only tidies the assignment to report.
                arrays.removed[arrays.removed_vertices.values()] = False
                obstacle = Obstacle("cleaning", i, column)
                break
    meter.observe(Peak.CLEANING, meter.total - before)
    return obstacle
