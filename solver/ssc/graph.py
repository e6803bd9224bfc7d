"""The pointing graph (section 4), in memory linear in N.

No edge is stored. A column that has been opened points to exactly those of its positive rows that
are live, so one number per column, its support, stands for DisEdges and for Multiplicity.
"""

from typing import Final

from ..decomposition import Decomposition
from ..meter import Meter
from ..options import Options
from .observer import Observer

UNFORMED: Final = 0
LIVE: Final = 1
REMOVED: Final = 2


class Graph:
    """The state of one search. Every change is put on a trail, so `undo` can take it back."""

    def __init__(self, problem: Decomposition, options: Options, meter: Meter) -> None:
        self.problem = problem
        self.options = options
        self.meter = meter
        self.n = n = problem.rows
        self.m = m = problem.columns
        self.negatives = problem.negatives
        self.positives = problem.positives
        self.negative_in = problem.negative_in
        self.positive_in = problem.positive_in
        self.single_in = problem.single_in

        self.status = [UNFORMED] * n
        self.indegree = [0] * n
        self.main = [0] * n
        self.refused = [0] * n
        self.pinned = [0] * n
        self.goal = [0] * m
        self.support = [0] * m

        self.edges = 0
        self.generations_removed = 0
        self.observer: Observer | None = None
        self.touched: list[int] = []
        """Rows whose status may have changed since `Coverage` last looked."""
        self._trail: list[tuple[list[int], int, int]] = []

    def live_rows(self) -> list[int]:
        return [row for row, status in enumerate(self.status) if status == LIVE]

    def write(self, array: list[int], index: int, value: int) -> None:
        self._trail.append((array, index, array[index]))
        array[index] = value

    def set_status(self, row: int, status: int) -> None:
        self._trail.append((self.status, row, self.status[row]))
        self.status[row] = status
        self.touched.append(row)

    def checkpoint(self) -> int:
        return len(self._trail)

    def undo(self, checkpoint: int) -> None:
        trail, status = self._trail, self.status
        while len(trail) > checkpoint:
            array, index, value = trail.pop()
            array[index] = value
            if array is status:
                self.touched.append(index)

    def commit(self) -> None:
        """Make every change so far permanent."""
        self._trail.clear()
