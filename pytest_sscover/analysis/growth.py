"""Fitting growth: the exponent k with which a solver's count grows as N^k.

If the count is b·N^k, then log count against log N is a straight line with slope k, which linear
regression finds. The engines count nothing but their algorithm, so that slope is their exponent.
Most other counts include a fixed cost, such as the start of a program. That flattens the line at
small sizes, and would let a steep solver pass. For such counts, the exponent is the k of the curve
a + b·N^k, which `power_curve` fits.

Either way, each formula gives one point, and the fit is declined unless the sizes lie far enough
apart to show a trend. The scatter of the points gives a 95% interval.

Exponential growth has no one exponent, so the fit also notes whether the counts bend upward. On
logarithmic axes, exponential growth has a slope that keeps rising. The slope of a polynomial rises
too, from its lowest power toward its highest. So a rising slope is noted only if it gets steep, and
no polynomial of a few terms explains the counts.

Neither an exponent nor a rising slope proves anything about sizes that were not tried.
"""

import math
import statistics
from bisect import bisect_right
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.grouping import grouped
from ..core.record import Record
from ..utils.bundled import solver
from .power_curve import HIGHEST_EXPONENT, PARAMETERS, Point, PowerCurve, standard_error

_FEWEST_SIZES = 3
# The largest N must be at least this many times the smallest.
_LEAST_SPAN = 3
# Seeds can scatter N a little. Two sizes count as different from this ratio on.
_LEAST_STEP = 1.15
# A curve bends if its exponent on the largest sizes is this much above that on the smallest.
_LEAST_BEND = 1

# Student's t for a two-sided 95% interval, by degrees of freedom.
_T_BY_FREEDOM = {
    1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306,
    10: 2.228, 12: 2.179, 15: 2.131, 20: 2.086, 30: 2.042, 60: 2.000, 120: 1.980,
}  # fmt: skip

# The rest say when a slope keeps rising.
_FEWEST_SIZES_FOR_A_RISE = 4
# The last slope must be above _STEEP, and more than _LEAST_RISE above the lowest slope.
_STEEP = 4
_LEAST_RISE = 1
# A polynomial explains the counts if it misses each by less than this fraction.
_TOLERANCE = 0.025
_MOST_TERMS = 3
_HIGHEST_DEGREE = 12


class Fit(NamedTuple):
    """The exponent of a solver's growth, its interval, and any signs of faster growth."""

    exponent: float
    bounds: tuple[float, float] | None
    """The ends of the exponent's 95% interval, or None with too few sizes."""
    slope: float
    """The slope of the regression line of log count against log N."""
    steepens: bool
    """Whether the exponent is clearly higher on the largest formulas than on the smallest."""
    rising_to: float | None
    """The local exponent at the largest formulas, if it keeps rising.

    None unless the count clearly grows faster than any single power of N.
    """
    has_few_sizes: bool
    """Whether the fit rests on only three sizes, through which any curve a + b·N^k can pass."""
    curve: PowerCurve | None = None
    """The data behind the fit of a + b·N^k, or None if the exponent is a log-log line's slope."""

    @property
    def bends_upward(self) -> bool:
        """Whether there is any sign that the count grows faster than a single power of N.

        Unlike `steepens`, this may depend on a fixed cost, so no verdict rests on it.
        """
        return self.steepens or bool(self.rising_to)

    @property
    def interval(self) -> str:
        """The exponent's 95% interval as text, or how many sizes it needs."""
        if not self.bounds:
            return f"needs {PARAMETERS + 1} sizes"
        low, high = self.bounds
        return f"{low:.2f} to {high:.2f}"


class DeclinedError(Exception):
    """The sizes are too few, or too close together, to fit growth."""


def is_counted_by_engine(record: Record) -> bool:
    """Return whether the record's count is one that an engine reports of itself."""
    return record.counted == "reported" and record.solver in solver.engines.ENGINES


def may_have_fixed_cost(record: Record) -> bool:
    """Return whether a record's count may include a fixed cost, such as a program's start.

    Only the counts that the engines report are known to have none.
    """
    return not is_counted_by_engine(record)


def fit(records: Sequence[Record]) -> Fit:
    """Fit the growth of one solver over the records' formulas.

    Raise `DeclinedError` if the sizes are too few or too close.
    """
    points = _points(records)
    size_groups = _grouped_by_size(points)
    slope, margin = _slope_and_margin(points)
    rising_to = _rising_slope([_mean_logarithms(group) for group in size_groups])
    has_few_sizes = len(size_groups) <= PARAMETERS
    if not may_have_fixed_cost(records[0]):
        return Fit(
            exponent=slope,
            bounds=(slope - margin, slope + margin),
            slope=slope,
            steepens=bool(rising_to),
            rising_to=rising_to,
            has_few_sizes=has_few_sizes,
        )

    curve = PowerCurve.through(size_groups)
    exponent = curve.exponent()
    return Fit(
        exponent=exponent,
        bounds=None if has_few_sizes else _interval_of_curve(size_groups, exponent),
        slope=slope,
        steepens=_steepens(curve),
        rising_to=rising_to,
        has_few_sizes=has_few_sizes,
        curve=curve,
    )


def _points(records: Sequence[Record]) -> list[Point]:
    """Return the N of each formula that has a count, and the mean count of its runs.

    A point for each run would narrow the exponent's interval with no new evidence.
    """
    counted = [record for record in records if record.size and record.count]
    points = []
    for runs in grouped(counted, lambda record: record.instance).values():
        mean_count = statistics.fmean(run.count or 0 for run in runs)
        points.append((runs[0].size or 0, mean_count))
    return points


def _grouped_by_size(points: Sequence[Point]) -> list[list[Point]]:
    """Group the points by size, smallest first, with close sizes together.

    Raise `DeclinedError` if the sizes are too few or too close.
    """
    sizes = sorted({size for size, _ in points})
    group_starts = sizes[:1]
    for size in sizes:
        if size >= _LEAST_STEP * group_starts[-1]:
            group_starts.append(size)
    if len(sizes) >= _FEWEST_SIZES and sizes[-1] < _LEAST_SPAN * sizes[0]:
        raise DeclinedError(f"the sizes are too close: N must span a factor of {_LEAST_SPAN}")
    if len(group_starts) < _FEWEST_SIZES:
        raise DeclinedError(
            f"too few sizes have a count: {_FEWEST_SIZES} are needed, "
            f"and {PARAMETERS + 1} are better"
        )
    groups = grouped(sorted(points), lambda point: bisect_right(group_starts, point[0]))
    return list(groups.values())


def _slope_and_margin(points: Sequence[Point]) -> tuple[float, float]:
    """Return the slope of log count against log N, and half the width of its 95% interval."""
    xs = [math.log(size) for size, _ in points]
    ys = [math.log(count) for _, count in points]
    slope, intercept = statistics.linear_regression(xs, ys)

    residuals = [y - slope * x - intercept for x, y in zip(xs, ys, strict=True)]
    freedom = len(points) - 2
    variance = math.fsum(residual**2 for residual in residuals) / freedom
    mean_x = statistics.fmean(xs)
    standard_error = math.sqrt(variance / math.fsum((x - mean_x) ** 2 for x in xs))
    return slope, standard_error * _student_t(freedom)


def _interval_of_curve(
    size_groups: Sequence[Sequence[Point]], exponent: float
) -> tuple[float, float]:
    """Return the 95% interval of the k in a + b·N^k."""
    if not exponent:  # the counts do not rise
        return 0.0, 0.0
    freedom = sum(map(len, size_groups)) - PARAMETERS
    margin = standard_error(size_groups, exponent) * _student_t(freedom)
    return max(exponent - margin, 0.0), min(exponent + margin, HIGHEST_EXPONENT)


def _steepens(curve: PowerCurve) -> bool:
    on_smallest_sizes = curve.part(slice(PARAMETERS))
    on_largest_sizes = curve.part(slice(-PARAMETERS, None))
    return on_largest_sizes.exponent() > on_smallest_sizes.exponent() + _LEAST_BEND


def _student_t(freedom: int) -> float:
    """Return Student's t for a 95% interval. Between entries of the table, the larger t is used."""
    nearest_below = max(entry for entry in _T_BY_FREEDOM if entry <= freedom)
    return _T_BY_FREEDOM[nearest_below]


def _mean_logarithms(points: Sequence[Point]) -> tuple[float, float]:
    log_size = statistics.fmean(math.log(size) for size, _ in points)
    log_count = statistics.fmean(math.log(count) for _, count in points)
    return log_size, log_count


def _rising_slope(points: Sequence[tuple[float, float]]) -> float | None:
    """Return the log-log slope at the largest sizes if it clearly keeps rising, or else None.

    Each point holds log N and log count. The sizes are in ascending order.
    """
    if len(points) < _FEWEST_SIZES_FOR_A_RISE:
        return None
    log_sizes, log_counts = np.array(points).T
    slopes = np.diff(log_counts) / np.diff(log_sizes)
    third_last, second_last, last = slopes[-3:]
    keeps_rising = third_last < second_last < last
    is_steep = last > max(_STEEP, min(slopes) + _LEAST_RISE)
    if not (keeps_rising and is_steep):
        return None
    degree = math.ceil(last) + 1
    if degree <= _HIGHEST_DEGREE and _is_polynomial(log_sizes, log_counts, degree):
        return None
    return float(last)


def _is_polynomial(
    log_sizes: NDArray[np.float64], log_counts: NDArray[np.float64], degree: int
) -> bool:
    """Return whether a polynomial in N of a few terms, none negative, comes near the counts."""
    exponents = range(degree + 1)
    # Each entry is N^k over the count, so a perfect polynomial sums to 1 at every size.
    log_shares = np.outer(log_sizes, exponents) - log_counts[:, None]
    shares = np.exp(log_shares - log_shares.max(axis=0))  # each column scaled to at most 1
    ones = np.ones(len(log_sizes))
    for term_count in range(2, _MOST_TERMS + 1):
        for chosen in combinations(exponents, term_count):
            terms = shares[:, list(chosen)]
            coefficients = np.linalg.lstsq(terms, ones, rcond=None)[0]
            if coefficients.min() >= 0 and abs(terms @ coefficients - 1).max() < _TOLERANCE:
                return True
    return False
