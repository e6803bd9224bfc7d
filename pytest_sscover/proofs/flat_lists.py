"""Many lists of numbers held in one numpy array, so that they can be worked on all at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.signedinteger]


class Lists(NamedTuple):
    """Several lists of numbers, stored one after the other in a single array."""

    values: Numbers
    offsets: Numbers
    """Where each list starts in `values`, and then where the last ends."""

    @property
    def lengths(self) -> Numbers:
        """The length of each list."""
        return np.diff(self.offsets)

    def at(self, index: int) -> list[int]:
        """Return the list at `index`, as a Python list."""
        values: list[int] = self.values[self.offsets[index] : self.offsets[index + 1]].tolist()
        return values

    def part(self, start: int, end: int) -> "Lists":
        """Return the lists from index `start` up to `end`, without copying their values."""
        offsets = self.offsets[start : end + 1]
        return Lists(self.values[offsets[0] : offsets[-1]], offsets - offsets[0])


def offsets_of(lengths: Numbers | NDArray[np.bool_]) -> Numbers:
    """Return the running totals of `lengths`, starting with 0: [2, 3] gives [0, 2, 5]."""
    return np.concatenate([[0], lengths.cumsum(dtype=np.intp)])


def ranges(starts: Numbers, lengths: Numbers) -> Lists:
    """Return, for each start and length, the list `range(start, start + length)`."""
    offsets = offsets_of(lengths)
    indices = (starts - offsets[:-1]).repeat(lengths)
    indices += np.arange(indices.size)
    return Lists(indices, offsets)
