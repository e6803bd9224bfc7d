"""How fast a count grows with N, as an exponent.

Most counts include a fixed cost, and get the k of a + b·N^k. Our engines count nothing but their
algorithm, and get the slope of log count against log N.
"""

import math
import statistics
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..core.bundled import solver
from ..core.grouping import grouped
from ..core.record import Record
from .curvature import rising_slope
from .power_curve import PARAMETERS, Point, PowerCurve

MIN_SIZES = 3
MIN_SPAN = 3

# A curve bends if its exponent on the largest sizes is this much above that on the smallest.
_LEAST_BEND = 1

# Student's t for a two-sided 95% interval. Between entries, the wider interval is used.
_T_BY_FREEDOM = {
    1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306,
    10: 2.228, 12: 2.179, 15: 2.131, 20: 2.086, 30: 2.042, 60: 2.000, 120: 1.980,
}  # fmt: skip


class Fit(NamedTuple):
    """A fitted exponent, and what else the counts show."""

    exponent: float
    bounds: tuple[float, float] | None
    """The ends of its 95% interval. None if the curve has as many parameters as there are sizes."""
    slope: float
    """The slope of the straight line through the logarithms."""
    bends_upward: bool
    rising_to: float | None
    """If no single power fits, the slope at the largest sizes."""
    curve: PowerCurve | None = None
    """The curve that gave the exponent, if the line did not."""

    @property
    def interval(self) -> str:
        if not self.bounds:
            return f"needs {PARAMETERS + 1} sizes"
        return f"{self.bounds[0]:.2f} to {self.bounds[1]:.2f}"


class DeclinedError(Exception):
    """The sizes cannot carry a fit."""


def may_have_fixed_cost(record: Record) -> bool:
    """Whether the record's count is any but an engine's own."""
    return record.counted != "reported" or record.solver not in solver.engines.ENGINES


def fit(records: Sequence[Record]) -> Fit:
    """Fit the counts of one solver on one sweep, or raise `DeclinedError`."""
    # The runs on one formula make one point, or they would narrow the interval for nothing.
    formulas = grouped((r for r in records if r.size and r.count), lambda r: r.instance)
    points = [
        (runs[0].size or 0, statistics.fmean(run.count or 0 for run in runs))
        for runs in formulas.values()
    ]
    sizes = _by_size(points)
    slope, margin = _line(points)
    rising_to = rising_slope(list(map(_mean_logarithms, sizes)))
    if not may_have_fixed_cost(records[0]):
        return Fit(slope, (slope - margin, slope + margin), slope, bool(rising_to), rising_to)

    curve, freedom = PowerCurve.through(sizes), len(sizes) - PARAMETERS
    bounds = curve.interval(_student(freedom)) if freedom else None
    smallest, largest = curve.part(slice(PARAMETERS)), curve.part(slice(-PARAMETERS, None))
    bends = bool(rising_to) or largest.exponent() > smallest.exponent() + _LEAST_BEND
    return Fit(curve.exponent(), bounds, slope, bends, rising_to, curve)


def _by_size(points: Sequence[Point]) -> list[list[Point]]:
    """The points of each size, from the smallest up."""
    sizes = sorted({size for size, _ in points})
    # Seeds can scatter N a little. That does not make them different sizes.
    apart = sizes[:1]
    for size in sizes:
        if size >= 1.15 * apart[-1]:
            apart.append(size)
    if len(sizes) >= MIN_SIZES and sizes[-1] < MIN_SPAN * sizes[0]:
        raise DeclinedError(f"the sizes are too close: N must span a factor of {MIN_SPAN}")
    if len(apart) < MIN_SIZES:
        raise DeclinedError(
            f"too few sizes have a count: {MIN_SIZES} are needed, and {PARAMETERS + 1} are better"
        )
    return list(grouped(sorted(points), lambda point: bisect_right(apart, point[0])).values())


def _line(points: Sequence[Point]) -> tuple[float, float]:
    """The slope through the logarithms, and half the width of its 95% interval."""
    xs, ys = ([math.log(value) for value in axis] for axis in zip(*points, strict=True))
    slope, intercept = statistics.linear_regression(xs, ys)
    freedom, mean = len(xs) - 2, statistics.fmean(xs)
    residual = math.fsum((y - slope * x - intercept) ** 2 for x, y in zip(xs, ys, strict=True))
    error = math.sqrt(residual / freedom / math.fsum((x - mean) ** 2 for x in xs))
    return slope, error * _student(freedom)


def _student(freedom: int) -> float:
    return _T_BY_FREEDOM[max(f for f in _T_BY_FREEDOM if f <= freedom)]


def _mean_logarithms(points: Sequence[Point]) -> tuple[float, float]:
    size, count = (statistics.fmean(map(math.log, axis)) for axis in zip(*points, strict=True))
    return size, count
