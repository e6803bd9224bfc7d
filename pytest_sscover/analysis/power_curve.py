"""Fitting a + b·N^k to counts, so that no fixed cost a can hide growth, or invent it.

For a given k, the best a and b come from a weighted linear regression on N^k. So we try each k in
steps of 0.01, and keep the likeliest. A count's variance is taken to grow in step with N^k. Weights
that came from the counts themselves would bring the fixed cost back in.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PARAMETERS = 3

_EXPONENTS = np.arange(1, 3001) / 100

Point = tuple[int, float]
"""A formula's size and its count."""
_Floats = NDArray[np.float64]


class PowerCurve(NamedTuple):
    """The counts of some sizes, beside each power of those sizes."""

    powers: _Floats
    """A row for each exponent that is tried, and a column for each size."""
    counts: _Floats

    @classmethod
    def through(cls, sizes: Sequence[Sequence[Point]]) -> "PowerCurve":
        """The formulas of about one size make one point, at their mean power and mean count."""
        largest = max(size for size, _ in sizes[-1])
        columns = []
        for points in sizes:
            distinct, formulas = np.unique([size for size, _ in points], return_counts=True)
            columns.append((distinct / largest) ** _EXPONENTS[:, None] @ formulas / len(points))
        counts = [np.mean([count for _, count in points]) for points in sizes]
        return cls(np.column_stack(columns), np.array(counts))

    def part(self, sizes: slice) -> "PowerCurve":
        """The curve of some of the sizes alone."""
        return PowerCurve(self.powers[:, sizes], self.counts[sizes])

    def exponent(self) -> float:
        """The likeliest k, or 0 if the counts do not rise."""
        misfits = self._misfits()
        return float(_EXPONENTS[misfits.argmin()]) if np.isfinite(misfits).any() else 0.0

    def interval(self, t: float) -> tuple[float, float]:
        """The range of k that fits nearly as well. `t` is Student's, for the sizes to spare."""
        misfits, freedom = self._misfits(), len(self.counts) - PARAMETERS
        if not np.isfinite(misfits).any():
            return 0.0, 0.0
        plausible = _EXPONENTS[misfits <= misfits.min() * (1 + t**2 / freedom)]
        return float(plausible[0]), float(plausible[-1])

    def distance_at(self, exponent: float) -> float:
        """The largest share by which the best curve with this k misses a count."""
        powers = self.powers[abs(_EXPONENTS - exponent).argmin()]
        terms = np.column_stack([1 / self.counts, powers / self.counts])
        terms /= terms.max(axis=0)
        factors = np.linalg.lstsq(terms, np.ones(len(terms)), rcond=None)[0]
        return float(abs(terms @ factors - 1).max())

    def _misfits(self) -> _Floats:
        """For each k, the weighted sum of squared errors. It is infinite where b is not above 0."""
        rises = (self.counts - self.counts[0]) / (np.ptp(self.counts) or 1)
        # With a geometric mean of 1, the weights of each k give sums that can be compared.
        powers = self.powers / np.exp(np.log(self.powers).mean(axis=1, keepdims=True))
        weights = 1 / powers

        def centred(values: _Floats) -> _Floats:
            total = (weights * values).sum(axis=1, keepdims=True)
            deviations: _Floats = values - total / weights.sum(axis=1, keepdims=True)
            return deviations

        x, y = centred(powers), centred(rises)
        factors = (weights * x * y).sum(axis=1) / (weights * x * x).sum(axis=1)
        errors = y - factors[:, None] * x
        return np.where(factors > 0, (weights * errors * errors).sum(axis=1), np.inf)
