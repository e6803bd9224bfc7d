"""How fast the count grows: the slope of log operations against log N."""

import math
import statistics
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..core.grouping import grouped
from ..core.record import Record
from .curvature import rising_slope

MIN_SIZES = 3
MIN_SPAN = 3

# Student's t for a two-sided 95% interval. Between entries, the wider interval is used.
_T_BY_FREEDOM = {
    1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306,
    10: 2.228, 12: 2.179, 15: 2.131, 20: 2.086, 30: 2.042, 60: 2.000, 120: 1.980,
}  # fmt: skip


class Fit(NamedTuple):
    """A fitted exponent, and half the width of its 95% interval."""

    exponent: float
    margin: float
    rising_to: float | None = None
    """If no single power fits, the slope at the largest sizes."""

    @property
    def interval(self) -> str:
        return f"{self.exponent - self.margin:.2f} to {self.exponent + self.margin:.2f}"


class DeclinedError(Exception):
    """The sizes cannot carry a fit."""


def fit(records: Sequence[Record]) -> Fit:
    # The runs on one formula make one point, or they would narrow the interval for nothing.
    formulas = grouped((r for r in records if r.size and r.operations), lambda r: r.instance)
    points = [
        (own[0].size or 0, statistics.fmean(r.operations or 0 for r in own))
        for own in formulas.values()
    ]
    sizes = sorted({size for size, _ in points})
    # Seeds can scatter N a little. That does not make them different sizes.
    apart = sizes[:1]
    for size in sizes:
        if size >= 1.15 * apart[-1]:
            apart.append(size)
    if len(sizes) >= MIN_SIZES and sizes[-1] < MIN_SPAN * sizes[0]:
        raise DeclinedError(f"the sizes are too close: N must span a factor of {MIN_SPAN}")
    if len(apart) < MIN_SIZES:
        raise DeclinedError(f"too few sizes have a count: {MIN_SIZES} are needed")
    xs, ys = ([math.log(value) for value in axis] for axis in zip(*points, strict=True))
    slope, intercept = statistics.linear_regression(xs, ys)
    freedom, mean = len(xs) - 2, statistics.fmean(xs)
    residual = math.fsum((y - slope * x - intercept) ** 2 for x, y in zip(xs, ys, strict=True))
    error = math.sqrt(residual / freedom / math.fsum((x - mean) ** 2 for x in xs))
    margin = error * _T_BY_FREEDOM[max(f for f in _T_BY_FREEDOM if f <= freedom)]
    by_size = grouped(sorted(points), lambda point: bisect_right(apart, point[0]))
    centres = [_mean_logarithms(alike) for alike in by_size.values()]
    return Fit(slope, margin, rising_slope(centres))


def _mean_logarithms(points: Sequence[tuple[int, float]]) -> tuple[float, float]:
    size, count = (statistics.fmean(map(math.log, axis)) for axis in zip(*points, strict=True))
    return size, count
