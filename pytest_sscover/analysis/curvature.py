"""Detecting that a solver's work grows faster than any single power of the formula's size N.

On logarithmic axes, a power of N is a straight line, and exponential growth has a slope that keeps
rising. The slope of a polynomial rises too, from its lowest power toward its highest. So a rising
slope counts only if it gets steep, and no polynomial of a few terms explains the counts of work.
This speaks only of the sizes that were tried.
"""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

_FEWEST_SIZES = 4
# The last slope must be above _STEEP, and more than _LEAST_RISE above the lowest slope.
_STEEP = 4
_LEAST_RISE = 1
# A polynomial explains the counts if it misses each by less than this fraction.
_TOLERANCE = 0.025
_MOST_TERMS = 3
_HIGHEST_DEGREE = 12


def rising_slope(points: Sequence[tuple[float, float]]) -> float | None:
    """Return the log-log slope of a solver's work at the largest formulas, if it keeps rising.

    The result is None unless the rise is clear. Each point holds the logarithms of a formula size
    and of the count of work at that size. The sizes are in ascending order.
    """
    if len(points) < _FEWEST_SIZES:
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
    """Return whether a short polynomial in the formula's size comes near a solver's work counts.

    The polynomial has only a few terms, and none is negative.
    """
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
