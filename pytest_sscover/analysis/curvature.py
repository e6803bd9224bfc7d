"""Whether a count grows faster than any single power, as far as the sizes tried can show.

The slope of a polynomial rises too, from its lowest power toward its highest. So a rising slope
counts only if it gets steep, and no polynomial explains it.
"""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

_FEWEST_SIZES = 4
_STEEP, _LEAST_RISE = 4, 1
_TOLERANCE = 0.025
_MOST_TERMS, _HIGHEST_DEGREE = 3, 12


def rising_slope(points: Sequence[tuple[float, float]]) -> float | None:
    """The slope between the two largest sizes, if it clearly keeps rising.

    The points are the logarithms of a size and its count, in ascending order of size.
    """
    if len(points) < _FEWEST_SIZES:
        return None
    sizes, counts = np.array(points).T
    *_, earlier, before, last = slopes = np.diff(counts) / np.diff(sizes)
    if not (earlier < before < last and last > max(_STEEP, min(slopes) + _LEAST_RISE)):
        return None
    degree = math.ceil(last) + 1
    return None if degree <= _HIGHEST_DEGREE and _is_polynomial(sizes, counts, degree) else last


def _is_polynomial(sizes: NDArray[np.float64], counts: NDArray[np.float64], degree: int) -> bool:
    """Whether a few powers with positive factors come close to every count."""
    shares = np.outer(sizes, range(degree + 1)) - counts[:, None]
    powers = np.exp(shares - shares.max(axis=0))  # each over the count, and scaled to at most 1
    for terms in range(2, _MOST_TERMS + 1):
        for chosen in map(list, combinations(range(degree + 1), terms)):
            factors = np.linalg.lstsq(powers[:, chosen], np.ones(len(sizes)), rcond=None)[0]
            if factors.min() >= 0 and abs(powers[:, chosen] @ factors - 1).max() < _TOLERANCE:
                return True
    return False
