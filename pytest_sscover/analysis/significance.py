"""Testing whether two solvers' costs on the same formulas differ by more than chance.

The test is Fisher's sign-flip test. Each formula gives a difference between the two solvers' times.
If the solvers were equal, each difference would be as likely to have the other sign. So the test
flips the signs of a subset of the formulas, for many subsets, and asks whether the observed total
is among the most extreme 5% of the totals. It assumes nothing about the tails of the times, which
are heavy for SAT solvers.

The 95% interval holds every ratio r for which the test accepts "the second solver takes r times as
long", that is, for the differences `second - r * first`. No search over r is needed. Flipping a
subset matches or beats the observed total exactly when the subset's differences sum to at most 0,
which is when the subset's own ratio of total times is at most r. So the ends of the interval are
the 2.5% and 97.5% quantiles of the subsets' ratios.
"""

import math
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.record import STEADY_SPREAD

_LEVEL = 0.05
"""The two-sided significance level of the test."""
FEWEST_FORMULAS = math.ceil(math.log2(2 / _LEVEL))
"""The fewest formulas that can show one solver faster. With fewer, all wins could be chance."""
NEARLY_EQUAL = 0.1
"""The largest fraction by which two solvers' costs may differ, and still count as about equal."""
TOO_FEW = "too few to tell"
"""The verdict of a ratio that has too few formulas for an interval."""
LEAST_SECONDS = 1e-6
"""The time that stands in for any shorter or unmeasured time, so that a ratio exists."""

_MOST_SUBSETS = 2**13
# Subsets are drawn in batches of about this many array cells, to bound the memory.
_CELLS_AT_ONCE = 2**22
# Ratios are rounded to this many decimals, so that floating-point error decides no verdict.
_DECIMALS = 12


class Ratio(NamedTuple):
    """A second solver's total cost over a first solver's, with the ratio's confidence interval.

    With too few formulas for an interval, `low` is 0 and `high` is infinite.
    """

    value: float
    low: float
    high: float

    @property
    def has_interval(self) -> bool:
        """Whether there were enough formulas to give the ratio an interval."""
        return self.low != 0

    @property
    def verdict(self) -> str:
        """What the interval shows of the second solver, such as "slower"."""
        if not self.has_interval:
            return TOO_FEW
        if self.low > 1:
            return "slower"
        if self.high < 1:
            return "faster"
        return "no clear difference"

    @property
    def is_level(self) -> bool:
        """Whether the whole interval lies near 1, so that the solvers are about equal."""
        return self.low >= 1 / (1 + NEARLY_EQUAL) and self.high <= 1 + NEARLY_EQUAL

    def __str__(self) -> str:
        value, low, high = (_two_digits(number) for number in self)
        return self._with_interval(value, low, high)

    def text(self, decimals: int) -> str:
        """Format the ratio and its interval with a fixed number of decimals.

        `str` gives too few digits to compare with a limit of a few percent.
        """
        if self.value == math.inf:
            return "a rise from 0"
        value, low, high = (f"{number:.{decimals}f}" for number in self)
        return self._with_interval(value, low, high)

    def exceeds(self, slowdown: float) -> bool:
        """Return whether the whole interval is above 1 + `slowdown`."""
        return round(self.low, _DECIMALS) > round(1 + slowdown, _DECIMALS)

    def within(self, slowdown: float) -> bool:
        """Return whether the whole interval is at most 1 + `slowdown`."""
        return round(self.high, _DECIMALS) <= round(1 + slowdown, _DECIMALS)

    def _with_interval(self, value: str, low: str, high: str) -> str:
        return f"{value}x ({low}-{high})" if self.has_interval else f"{value}x"


def paired_ratio(first: Sequence[float], second: Sequence[float]) -> Ratio:
    """Return the second solver's total time over the first solver's, with a 95% interval.

    Both arguments hold a time for each formula, in the same order. The same pairs of times always
    give the same result.
    """
    # Sorting keeps the order of the formulas from affecting the sampled subsets.
    pairs = sorted(zip(first, second, strict=True))
    times = np.maximum(pairs, LEAST_SECONDS)
    first_total, second_total = times.sum(axis=0)
    value = float(second_total / first_total)
    if len(times) < FEWEST_FORMULAS:
        return Ratio(value, 0, math.inf)

    subset_totals = np.concatenate([batch @ times for batch in _subsets(len(times))])
    first_totals, second_totals = subset_totals.T
    is_nonempty = first_totals > 0
    ratios = np.sort(second_totals[is_nonempty] / first_totals[is_nonempty])
    # The empty subset stands for the observed signs, and takes one place in each tail.
    tail_length = int(_LEVEL / 2 * (len(ratios) + 1)) - 1
    ends = [ratios[tail_length], ratios[-1 - tail_length]]
    low, high = np.round(ends, _DECIMALS).tolist()
    return Ratio(value, low, high)


def count_ratio(
    first: Sequence[float], second: Sequence[float], spread: float, *, exact: bool
) -> Ratio:
    """Return the second solver's total count over the first solver's, with an interval.

    Counts that are the same in every run need no statistical test, so one formula is enough. Counts
    of instructions are never `exact`, since two builds of one source differ a little. Counts that
    vary between runs by the fraction `spread` get a margin of twice that, or the interval of
    Fisher's sign-flip test where that is wider.
    """
    value = math.fsum(second) / math.fsum(first) if any(first) else math.inf
    least_margin = 0 if exact else STEADY_SPREAD
    # A spread comes from only two runs, so chance alone often goes past it.
    margin = max(2 * spread, least_margin)
    ratio = Ratio(value, value / (1 + margin), value * (1 + margin))
    if spread and len(first) >= FEWEST_FORMULAS:
        return over_formulas(ratio, first, second)
    return ratio


def over_formulas(ratio: Ratio, first: Sequence[float], second: Sequence[float]) -> Ratio:
    """Widen the interval of the ratio of two totals to that of the test, where that is wider.

    With too few formulas for the test, the result has no interval.
    """
    tested = paired_ratio([float(cost) for cost in first], [float(cost) for cost in second])
    return Ratio(ratio.value, min(ratio.low, tested.low), max(ratio.high, tested.high))


def _subsets(formula_count: int) -> Iterator[NDArray[np.integer]]:
    """Yield batches of subsets of the formulas, each subset as a row of 0 and 1.

    The rows are all the subsets if there are few, and otherwise a sample with a fixed seed.
    """
    if 2**formula_count <= _MOST_SUBSETS:
        masks = np.arange(2**formula_count)[:, None]
        yield (masks >> np.arange(formula_count)) & 1
        return
    rng = random.Random(0)
    rows_at_once = max(_CELLS_AT_ONCE // formula_count, 1)
    for rows_done in range(0, _MOST_SUBSETS, rows_at_once):
        rows = min(rows_at_once, _MOST_SUBSETS - rows_done)
        cells = rows * formula_count
        random_bytes = np.frombuffer(rng.randbytes(cells // 8 + 1), np.uint8)
        yield np.unpackbits(random_bytes, count=cells).reshape(rows, formula_count)


def _two_digits(number: float) -> str:
    """Format a ratio with two significant digits, or near 1 with two decimals.

    Near 1, two significant digits would hide a change of 4%.
    """
    if 0.9 < number < 1.1:
        return f"{number:.2f}"
    rounded = float(f"{number:.2g}")
    return f"{rounded:.0f}" if rounded >= 10 else f"{rounded:#.2g}"
