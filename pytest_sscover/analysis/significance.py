"""Whether one solver's times really differ from another's on the same formulas.

The test is Fisher's sign-flip test on the paired differences. If the two solvers were equal, each
formula's difference would be as likely to have either sign, so the observed total is held against
the totals under other signs. It assumes nothing about the tails of the times.

The interval holds every ratio r for which the test accepts "the second takes r times as long".
Flipping a subset of the formulas matches or beats the observed total exactly when that subset's own
ratio is at most r. So the interval's ends are quantiles of the ratios of random subsets.
"""

import math
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

LEVEL = 0.05
FEWEST_FORMULAS = math.ceil(math.log2(2 / LEVEL))
"""With fewer, even a win on every formula could be chance."""
LEAST_SECONDS = 1e-6
"""A time that is shorter, or was not measured, counts as this."""

_SUBSETS = 2**13
_CELLS_AT_ONCE = 2**22


class Ratio(NamedTuple):
    """The second solver's total time over the first's, with its 95% interval."""

    value: float
    low: float
    high: float

    @property
    def verdict(self) -> str:
        """On the second solver."""
        return "slower" if self.low > 1 else "faster" if self.high < 1 else "no clear difference"

    def __str__(self) -> str:
        interval = f"{self.low:.2f}-{self.high:.2f}" if self.low else "too few formulas"
        return f"{self.value:.2f}x ({interval})"


def paired_ratio(first: Sequence[float], second: Sequence[float]) -> Ratio:
    """Each has one time for each formula. The same times always give the same result."""
    pairs = np.maximum(sorted(zip(first, second, strict=True)), LEAST_SECONDS)
    totals = pairs.sum(axis=0)
    if len(pairs) < FEWEST_FORMULAS:
        return Ratio(float(totals[1] / totals[0]), 0, math.inf)
    sums = np.concatenate([members @ pairs for members in _subsets(len(pairs))])
    filled = sums[sums[:, 0] > 0]
    ratios = np.sort(filled[:, 1] / filled[:, 0])
    # The signs as observed are those of the empty subset. It counts against us at both ends.
    outside = int(LEVEL / 2 * (len(ratios) + 1)) - 1
    low, high = np.round(ratios[[outside, -1 - outside]], 12).tolist()
    return Ratio(float(totals[1] / totals[0]), low, high)


def _subsets(count: int) -> Iterator[NDArray[np.integer]]:
    """Rows of 0 and 1: every subset if there are few, and otherwise a seeded sample."""
    if 2**count <= _SUBSETS:
        yield np.arange(2**count)[:, None] >> np.arange(count) & 1
        return
    rng, rows = random.Random(0), max(_CELLS_AT_ONCE // count, 1)
    for done in range(0, _SUBSETS, rows):
        cells = min(rows, _SUBSETS - done) * count
        bits = np.unpackbits(np.frombuffer(rng.randbytes(cells // 8 + 1), np.uint8), count=cells)
        yield bits.reshape(-1, count)
