"""Many lists of numbers held in one numpy array, so that they can be worked on all at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.signedinteger]


class Lists(NamedTuple):
    """Some lists of numbers, one after the other."""

    values: Numbers
    offsets: Numbers
    """Where each list starts, and then where the last ends."""

    @property
    def lengths(self) -> Numbers:
        return np.diff(self.offsets)

    def at(self, index: int) -> list[int]:
        found: list[int] = self.values[self.offsets[index] : self.offsets[index + 1]].tolist()
        return found


def offsets_of(lengths: Numbers | NDArray[np.bool_]) -> Numbers:
    return np.concatenate([[0], lengths.cumsum(dtype=np.intp)])


def ranges(starts: Numbers, lengths: Numbers) -> tuple[Numbers, Numbers]:
    """All the indices in some ranges, and the offset of each range among them."""
    offsets = offsets_of(lengths)
    indices = (starts - offsets[:-1]).repeat(lengths)
    indices += np.arange(indices.size)
    return indices, offsets
