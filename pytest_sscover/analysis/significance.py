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

from ..core.record import STEADY_SPREAD

LEVEL = 0.05
FEWEST_FORMULAS = math.ceil(math.log2(2 / LEVEL))
"""With fewer, even a win on every formula could be chance."""
NEARLY_EQUAL = 0.1
TOO_FEW = "too few to tell"
LEAST_SECONDS = 1e-6
"""A time that is shorter, or was not measured, counts as this."""

_SUBSETS = 2**13
_CELLS_AT_ONCE = 2**22


class Ratio(NamedTuple):
    """The second solver's total cost over the first's. With too few formulas, `low` is 0."""

    value: float
    low: float
    high: float

    @property
    def verdict(self) -> str:
        """What the interval shows of the second solver."""
        if not self.low:
            return TOO_FEW
        return "slower" if self.low > 1 else "faster" if self.high < 1 else "no clear difference"

    @property
    def is_level(self) -> bool:
        """Whether the whole interval lies near 1, which shows that the two cost about the same."""
        return self.low >= 1 / (1 + NEARLY_EQUAL) and self.high <= 1 + NEARLY_EQUAL

    def __str__(self) -> str:
        return self._with_interval(*map(_two_digits, self))

    def text(self, decimals: int) -> str:
        """The ratio with so many decimals, as a limit of a few percent needs."""
        return self._with_interval(*(f"{number:.{decimals}f}" for number in self))

    def _with_interval(self, value: str, low: str, high: str) -> str:
        return f"{value}x ({low}-{high})" if self.low else f"{value}x"

    def exceeds(self, slowdown: float) -> bool:
        """Whether the whole interval lies past a slowdown of this share."""
        return round(self.low, 12) > round(1 + slowdown, 12)

    def within(self, slowdown: float) -> bool:
        """Whether the whole interval lies short of a slowdown of this share, or at it."""
        return round(self.high, 12) <= round(1 + slowdown, 12)


def _two_digits(number: float) -> str:
    """Two significant digits, or three near 1, where the second would hide a change of 4%."""
    if 0.9 < number < 1.1:
        return f"{number:.2f}"
    rounded = float(f"{number:.2g}")
    return f"{rounded:.0f}" if rounded >= 10 else f"{rounded:#.2g}"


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


def count_ratio(
    first: Sequence[float], second: Sequence[float], spread: float, *, exact: bool
) -> Ratio:
    """The ratio of two solvers' counts. Steady ones need no test, so one formula is enough.

    Instructions are never `exact`, since two builds of one source differ a little. Unsteady counts
    get an interval of twice their `spread`, or that of the test where it is wider.
    """
    value = math.fsum(second) / math.fsum(first)
    # A spread comes from only two runs, so chance alone often goes past it.
    margin = 1 + max(2 * spread, 0 if exact else STEADY_SPREAD)
    low, high = value / margin, value * margin
    if spread and len(first) >= FEWEST_FORMULAS:
        tested = paired_ratio(list(map(float, first)), list(map(float, second)))
        low, high = min(low, tested.low), max(high, tested.high)
    return Ratio(value, low, high)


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
