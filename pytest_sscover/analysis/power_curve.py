"""Fitting a + b·N^k to a solver's work at size N, so that a fixed cost a cannot distort k.

For a given k, the curve is a straight line in N^k, so the best a and b come from a weighted linear
regression. The fit tries each k from 0.01 to 30 in steps of 0.01, all at once as the rows of an
array, and keeps the k with the least sum of squared errors, its *misfit*. The interval holds every
k whose misfit is not significantly above the least: it is a profile likelihood interval.

A count's variance is taken to grow in step with N^k, so each size is weighted by 1/N^k. Weights
that came from the counts themselves would bring the fixed cost back in.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PARAMETERS = 3
"""The number of parameters of the curve a + b·N^k."""

_EXPONENTS = np.arange(1, 3001) / 100

Point = tuple[int, float]
"""A formula's size N, and a solver's count of operations or instructions on the formula."""
_Floats = NDArray[np.float64]


class PowerCurve(NamedTuple):
    """The data for fitting a + b·N^k to a solver's work on formulas of size N.

    They are the count of work at each size, and each N^k to be tried.
    """

    powers: _Floats
    """N^k, with a row for each exponent k to try and a column for each formula size N.

    The largest N is scaled to 1.
    """
    counts: _Floats
    """The solver's mean count of operations or instructions at each formula size."""

    @classmethod
    def through(cls, size_groups: Sequence[Sequence[Point]]) -> "PowerCurve":
        """Prepare the fit of a + b·N^k to a solver's counts of work on formulas of size N.

        Each group holds the (size, count) points of about one size, and the smallest size comes
        first. A group becomes one column, at its mean N^k and mean count.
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

    @property
    def freedom(self) -> int:
        """The degrees of freedom in fitting a + b·N^k: the number of sizes N, less three."""
        return len(self.counts) - PARAMETERS

    def part(self, sizes: slice) -> "PowerCurve":
        """Return the data for fitting a + b·N^k on only a slice of the formula sizes N."""
        return PowerCurve(self.powers[:, sizes], self.counts[sizes])

    def exponent(self) -> float:
        """Return the k with which a + b·N^k best fits a solver's work, or 0 if it does not rise."""
        misfits = self._misfits()
        if not np.isfinite(misfits).any():
            return 0.0
        return float(_EXPONENTS[misfits.argmin()])

    def interval(self, t: float) -> tuple[float, float]:
        """Return the lowest and highest k with which a + b·N^k fits nearly as well as at best.

        `t` is Student's t for the wanted confidence, at `freedom` degrees of freedom.
        """
        misfits = self._misfits()
        if not np.isfinite(misfits).any():
            return 0.0, 0.0
        threshold = misfits.min() * (1 + t**2 / self.freedom)
        plausible = _EXPONENTS[misfits <= threshold]
        return float(plausible[0]), float(plausible[-1])

    def largest_error_at(self, exponent: float) -> float:
        """Return the largest fraction by which a + b·N^k misses a solver's count of work.

        Here k is `exponent`, N is a formula's size, and a and b are chosen to fit best.
        """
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


def _centred(values: _Floats, weights: _Floats) -> _Floats:
    """Return the values less their weighted mean, for each row of weights."""
    totals = (weights * values).sum(axis=1, keepdims=True)
    means: _Floats = totals / weights.sum(axis=1, keepdims=True)
    return values - means
