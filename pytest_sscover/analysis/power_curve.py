"""Fitting a + b·N^k to a solver's counts, so that a fixed cost a cannot distort k.

For a given k, the curve is a straight line in N^k, so the best a and b come from a weighted linear
regression. The fit tries each k from 0.01 to 30 in steps of 0.01, all at once as the rows of an
array, and keeps the k with the least sum of squared errors, its *misfit*.

Each size is weighted by 1/N^k. That leans on the large sizes, where lower-order terms matter least.
Weights that came from the counts themselves would bring the fixed cost back in. Real scatter grows
faster than these weights assume, so `standard_error` does not take it from the misfit.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PARAMETERS = 3
"""The number of parameters of the curve a + b·N^k."""
HIGHEST_EXPONENT = 30
"""The highest k that is tried."""

_EXPONENTS = np.arange(1, 100 * HIGHEST_EXPONENT + 1) / 100

Point = tuple[int, float]
"""A formula's N, and a solver's count on it."""
_Floats = NDArray[np.float64]


class PowerCurve(NamedTuple):
    """The data for fitting a + b·N^k: the count at each size, and each N^k to be tried."""

    powers: _Floats
    """N^k, with a row for each k to try and a column for each size.

    The largest N is scaled to 1.
    """
    counts: _Floats
    """The mean count at each size."""

    @classmethod
    def through(cls, size_groups: Sequence[Sequence[Point]]) -> "PowerCurve":
        """Prepare the fit to these groups of points.

        Each group holds the points of about one size, and the smallest size comes first. A group
        becomes one column, at its mean N^k and mean count.
        """
        largest = max(size for size, _ in size_groups[-1])
        columns = []
        counts = []
        for points in size_groups:
            sizes, frequencies = np.unique([size for size, _ in points], return_counts=True)
            powers = (sizes / largest) ** _EXPONENTS[:, None]
            columns.append(powers @ frequencies / len(points))
            counts.append(np.mean([count for _, count in points]))
        return cls(np.column_stack(columns), np.array(counts))

    def part(self, sizes: slice) -> "PowerCurve":
        """Return the data for a fit on only a slice of the sizes."""
        return PowerCurve(self.powers[:, sizes], self.counts[sizes])

    def exponent(self) -> float:
        """Return the k with which the curve best fits the counts, or 0 if they do not rise."""
        misfits = self._misfits()
        if not np.isfinite(misfits).any():
            return 0.0
        return float(_EXPONENTS[misfits.argmin()])

    def largest_error_at(self, exponent: float) -> float:
        """Return the largest fraction by which the best curve with this exponent misses a count."""
        nearest_row = abs(_EXPONENTS - exponent).argmin()
        # Both terms are divided by the count, so a perfect curve sums to 1 at every size.
        terms = np.column_stack([1 / self.counts, self.powers[nearest_row] / self.counts])
        terms /= terms.max(axis=0)
        coefficients = np.linalg.lstsq(terms, np.ones(len(terms)), rcond=None)[0]
        return float(abs(terms @ coefficients - 1).max())

    def _misfits(self) -> _Floats:
        """Return the weighted sum of squared errors of a + b·N^k for each k that is tried.

        The sum is infinite where the best b is not above 0.
        """
        scaled_counts = (self.counts - self.counts[0]) / (np.ptp(self.counts) or 1)
        # With a geometric mean of 1, the weights of each k give sums that can be compared.
        geometric_means = np.exp(np.log(self.powers).mean(axis=1, keepdims=True))
        powers = self.powers / geometric_means
        weights = 1 / powers

        # Centring removes a, which leaves the regression y = b·x.
        x = _centred(powers, weights)
        y = _centred(scaled_counts, weights)
        b = (weights * x * y).sum(axis=1) / (weights * x * x).sum(axis=1)
        errors = y - b[:, None] * x
        misfits = (weights * errors * errors).sum(axis=1)
        return np.where(b > 0, misfits, np.inf)


def standard_error(size_groups: Sequence[Sequence[Point]], exponent: float) -> float:
    """Return the standard error of a fitted exponent, for scatter that is in proportion to N^k.

    Near the best fit, a change of k adds a multiple of N^k·log N to the curve. So k is a
    coefficient of a linear regression, and its error is a weighted sum of the counts' errors. This
    is the delta method. The counts' scatter has a degree of freedom for each formula, less three.
    """
    sizes, counts = np.array([point for group in size_groups for point in group], dtype=float).T
    group_lengths = np.array([len(group) for group in size_groups for _ in group])
    counts -= counts.min()  # so that a large fixed cost takes no precision
    sizes /= sizes.max()
    powers = sizes**exponent
    terms = np.column_stack([np.ones(len(sizes)), powers, powers * np.log(sizes)])

    coefficients = _regression(terms, 1 / powers) @ counts
    residuals = counts - terms @ coefficients
    scatter = math.hypot(*residuals / powers) / math.sqrt(len(counts) - PARAMETERS)

    # These are the scales of the fit itself, in which the formulas of one size share its weight.
    scales = 1 / np.sqrt(powers * group_lengths)
    _, b = _regression(terms[:, :2], scales) @ counts
    _, _, influences = _regression(terms, scales)
    return scatter * math.hypot(*influences * powers) / abs(float(b))


def _regression(terms: _Floats, scales: _Floats) -> _Floats:
    """Return the matrix that turns counts into the least-squares coefficients of the terms.

    Each count's error is multiplied by its scale before it is squared.
    """
    scaled = terms * scales[:, None]
    largest = abs(scaled).max(axis=0)  # the terms can lie many orders of magnitude apart
    matrix: _Floats = np.linalg.pinv(scaled / largest) / largest[:, None] * scales
    return matrix


def _centred(values: _Floats, weights: _Floats) -> _Floats:
    """Return the values less their weighted mean, for each row of weights."""
    totals = (weights * values).sum(axis=1, keepdims=True)
    means: _Floats = totals / weights.sum(axis=1, keepdims=True)
    return values - means
