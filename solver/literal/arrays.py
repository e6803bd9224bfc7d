"""The arrays of sections 4 to 6, all zero at the start, as section 4 assumes."""

import numpy as np
from numpy.typing import NDArray

from ..meter import Meter
from ..options import Options
from ..result import TooLargeError

MAX_BYTES = 2 * 2**30
_BYTES_PER_N_BY_M, _BYTES_PER_N_BY_N = 18, 8

Marks = NDArray[np.bool_]
Numbers = NDArray[np.int32]


def _marks(*shape: int) -> Marks:
    return np.zeros(shape, np.bool_)


def _numbers(*shape: int) -> Numbers:
    return np.zeros(shape, np.int32)


def ones_in(marks: Marks) -> list[int]:
    """Return the positions of the 1s in a row or a column."""
    return list(marks.nonzero()[0].tolist())


def count(marks: Marks) -> int:
    """Return the number of 1s in a row or a column."""
    return int(np.count_nonzero(marks))


class Stack:
    """An array that is filled from the front, like V, Anc and Col."""

    def __init__(self, capacity: int) -> None:
        self.cells = _numbers(capacity)
        self.length = 0

    def append(self, value: int) -> None:
        self.cells[self.length] = value
        self.length += 1

    def clear(self) -> None:
        self.cells[:] = 0
        self.length = 0

    def values(self) -> list[int]:
        return list(self.cells[: self.length].tolist())


class Arrays:
    """Everything that the listings read and write. The paper's name is beside each."""

    def __init__(self, n: int, m: int, options: Options, meter: Meter) -> None:
        needed = _BYTES_PER_N_BY_M * n * m + _BYTES_PER_N_BY_N * n * n
        if needed > MAX_BYTES:
            raise TooLargeError(
                f"the matrices for {n:,} variables and {m:,} clauses need {needed / 2**30:.1f} "
                f"GiB, and ssc-literal stops at {MAX_BYTES // 2**30} GiB. Use the engine 'ssc': "
                "it gives the same verdict and counts in linear memory"
            )
        self.n, self.m, self.options, self.meter = n, m, options, meter

        self.cnf = np.zeros((m, n), np.int8)  # (f)CNF
        self.negative = _marks(n, m)  # sMα
        self.positive = _marks(n, m)  # sMᾱ
        self.negative_count = _numbers(m)  # Mα, of the original matrices
        self.positive_count = _numbers(m)  # Mᾱ, likewise
        self.true_count = _numbers(m)  # Mα, with the live rows swapped
        self.false_count = _numbers(m)  # Mᾱ, likewise

        self.vertices = Stack(n)  # V, from its first unexplored element on
        self.formed = _marks(n)
        self.main = _marks(n)
        self.useless = _marks(n)
        self.removed = _marks(n)
        self.associated = _marks(n, m)  # main vertices with their goal columns
        self.multiplicity = _numbers(m)  # Multiplicity
        self.indegree = _numbers(n)  # Ind
        self.graph_edges = _numbers(n, n)  # GraphEdges
        self.edge_in = _numbers(m, n)  # EdgeIn, holding the source's row + 1
        self.conjunctive = _marks(m, n)
        self.dis_edges = _numbers(n, m)  # DisEdges

        self.ancestors = Stack(n)  # Anc
        self.is_ancestor = _marks(n)
        self.generations = Stack(n)  # Gen
        self.removed_vertices = Stack(n)  # RemovedVertices

        self.incompatible = Stack(n)  # IncompSet
        self.tried = _marks(n)
        self.extend_vertices = Stack(n)  # GraphExtendVertices
        self.listed = _marks(n)
        self.extend_columns = Stack(m)  # Col
        self.deferred = _marks(m)

        self.multiplicity_copy = _numbers(m)  # Multiplicity1
        self.indegree_copy = _numbers(n)  # Ind1
        self.removed_copy = _marks(n)
        self.graph_edges_copy = _numbers(n, n)  # GraphEdges1
        self.dis_edges_copy = _numbers(n, m)  # DisEdges1

        self.generation_removed = False
        self.choice_made = False

    def live(self) -> Marks:
        return self.formed & ~self.removed

    def single_columns(self, row: int) -> Marks:
        """Mark the columns in which the row holds the only 1 of the original sMα (section 6.2)."""
        single: Marks = self.negative[row] & (self.negative_count == 1)
        return single

    def cells(self) -> int:
        """Return the number of cells that the arrays really hold, which section 7.4 bounds."""
        held = (part.cells if isinstance(part, Stack) else part for part in vars(self).values())
        return sum(part.size for part in held if isinstance(part, np.ndarray))
