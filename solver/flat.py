"""Clauses as two flat arrays."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, islice, repeat
from typing import Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .collector import collector_paused

Literals = NDArray[np.int32]
Offsets = NDArray[np.int64]
_Integer = TypeVar("_Integer", np.int32, np.int64)

# Small enough for the temporaries of a block to stay in the processor's cache.
_BLOCK = 2**15


@dataclass(frozen=True, slots=True, eq=False)
class Flat:
    """Clauses as two arrays, in which clause `i` is `literals[offsets[i] : offsets[i + 1]]`."""

    literals: Literals
    offsets: Offsets

    @classmethod
    def from_arrays(cls, literals: ArrayLike, offsets: ArrayLike) -> Self:
        flat = cls(_sealed(literals, np.int32, "literals"), _sealed(offsets, np.int64, "offsets"))
        starts, count = flat.offsets, flat.literals.size
        if not starts.size or starts[0] or starts[-1] != count or (starts[1:] < starts[:-1]).any():
            raise ValueError(f"offsets must rise from 0 to the number of literals, {count}")
        return flat

    @classmethod
    def from_clauses(cls, clauses: Sequence[Sequence[int]]) -> Self:
        """Flatten clauses. A literal past 32 bits raises OverflowError, where numpy might wrap."""
        literals = array("i", chain.from_iterable(clauses))
        offsets = array("q", accumulate(map(len, clauses), initial=0))
        return cls.from_arrays(literals, offsets)

    @property
    def clause_count(self) -> int:
        return self.offsets.size - 1

    def widths(self) -> Offsets:
        return self.offsets[1:] - self.offsets[:-1]

    def clause(self, index: int) -> tuple[int, ...]:
        return tuple(self.literals[self.offsets[:-1][index] : self.offsets[1:][index]].tolist())

    def blocks(self) -> Iterator["Flat"]:
        """Yield the clauses in small blocks, so that working on one takes bounded memory."""
        first = 0
        while first < self.clause_count:
            offsets = self.offsets[first : first + _BLOCK + 1]
            offsets = offsets[: offsets.searchsorted(offsets[0] + _BLOCK) + 1]
            yield Flat(self.literals[offsets[0] : offsets[-1]], offsets - offsets[0])
            first += offsets.size - 1

    @collector_paused()
    def tuples(self) -> tuple[tuple[int, ...], ...]:
        return tuple(chain.from_iterable(map(_tuples, self.blocks())))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Flat)
            and np.array_equal(self.offsets, other.offsets)
            and np.array_equal(self.literals, other.literals)
        )

    def __reduce__(self) -> tuple[object, tuple[Literals, Offsets]]:
        """Unpickle through `from_arrays`, since a copied array must be made read-only again."""
        return self.from_arrays, (self.literals, self.offsets)


def _tuples(block: Flat) -> Iterator[tuple[int, ...]]:
    literals, widths = iter(block.literals.tolist()), block.widths().tolist()
    if widths[0] and widths.count(widths[0]) == len(widths):
        return zip(*[literals] * widths[0], strict=True)  # several times faster
    return map(tuple, map(islice, repeat(literals), widths))


def _sealed(values: ArrayLike, dtype: type[_Integer], name: str) -> NDArray[_Integer]:
    """Return the values as a read-only array, which is a copy only if their type differs."""
    given = np.asarray(values)
    if given.ndim != 1 or (given.size and given.dtype.kind not in "iu"):
        raise TypeError(f"{name} must be a one-dimensional array of integers")
    sealed = given.astype(dtype, order="C", copy=False).view()
    if given.dtype != dtype and (sealed != given).any():
        raise ValueError(f"{name} must fit in {sealed.itemsize * 8} bits")
    sealed.flags.writeable = False
    return sealed
