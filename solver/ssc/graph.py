"""The pointing graph (section 4), in memory linear in N.

No edge is stored. A column that has been opened points to exactly those of its positive rows that
are live, so one number per column, its support, stands for DisEdges and for Multiplicity.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Final

from ..decomposition import Decomposition
from ..meter import Meter
from ..switches import Switches

if TYPE_CHECKING:
    from ..trace import Tracer

UNFORMED: Final = 0
LIVE: Final = 1
REMOVED: Final = 2


class Graph:
    """The state of one search. Every change goes through `write`, so `undo` can take it back."""

    def __init__(self, problem: Decomposition, switches: Switches, meter: Meter) -> None:
        self.problem = problem
        self.switches = switches
        self.meter = meter
        self.n = n = problem.rows
        self.m = m = problem.columns
        self.negatives = problem.negatives
        self.positives = problem.positives
        self.negative_in = _transpose(problem.negatives, n)
        self.positive_in = _transpose(problem.positives, n)

        self.status = [UNFORMED] * n
        self.indegree = [0] * n
        self.main = [0] * n
        self.refused = [0] * n
        self.pinned = [0] * n
        self.goal = [0] * m
        self.support = [0] * m

        self.edges = 0
        self.generations_removed = 0
        self.tracer: Tracer | None = None
        self.touched: list[int] = []
        """Rows whose status may have changed since `Coverage` last looked."""
        self._trail: list[tuple[list[int], int, int]] = []

    def single_columns(self, row: int) -> list[int]:
        """The columns whose only negative literal is this row's."""
        negatives = self.negatives
        return [column for column in self.negative_in[row] if len(negatives[column]) == 1]

    def live_rows(self) -> list[int]:
        return [row for row, status in enumerate(self.status) if status == LIVE]

    def write(self, array: list[int], index: int, value: int) -> None:
        self._trail.append((array, index, array[index]))
        array[index] = value

    def set_status(self, row: int, status: int) -> None:
        self.write(self.status, row, status)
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


def _transpose(rows_by_column: Sequence[Sequence[int]], n: int) -> list[list[int]]:
    columns_by_row: list[list[int]] = [[] for _ in range(n)]
    for column, rows in enumerate(rows_by_column):
        for row in rows:
            columns_by_row[row].append(column)
    return columns_by_row
