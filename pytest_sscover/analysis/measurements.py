"""The ratio of new costs to old ones, held to a limit. The gate and `compare` share these rules."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..core.grouping import grouped
from .significance import FEWEST_FORMULAS, TOO_FEW, Ratio, over_formulas, paired_ratio


class Costs(NamedTuple):
    """What one formula cost before a change (`old`) and after it (`new`)."""

    name: str
    formula: int
    """A number that the costs of one formula share, if several suites have that formula."""
    old: float
    new: float

    @property
    def move(self) -> float:
        """The distance between the two costs, which is the formula's weight in their ratio."""
        return abs(self.new - self.old)


class Measurement(NamedTuple):
    """The old and new costs in one unit, with the ratio of their totals and any limit on it."""

    unit: str
    """What the costs measure: "operations", "instructions", "time" or "memory"."""
    costs: Sequence[Costs]
    ratio: Ratio | None
    """The new total over the old, or None if no formula could be compared."""
    limit: float | None
    """The fraction by which the total may grow, or None if the ratio is only shown."""
    doubt: str | None = None
    """Why the costs cannot show that a limit is kept, or None if they can."""
    spread: float = 0
    """The fraction by which the ratio may be off, since the counts are unsteady."""

    @property
    def exceeded(self) -> bool:
        """Whether the ratio's whole interval lies past the limit."""
        return self.limit is not None and self.ratio is not None and self.ratio.exceeds(self.limit)

    @property
    def unchecked(self) -> bool:
        """Whether there is a limit, and the costs can show neither that it is kept nor exceeded."""
        return self.limit is not None and bool(self.doubt) and not self.exceeded


def by_time(costs: Sequence[Costs], limit: float | None) -> Measurement:
    """Compare times by the paired test."""
    if not costs:
        return Measurement("time", costs, None, limit, "there is no formula that both solved")
    ratio = paired_ratio(*totals_by_formula(costs))
    return Measurement("time", costs, ratio, limit, _too_few(ratio, "by time"))


def after_a_changed_search(measurement: Measurement) -> Measurement:
    """Return the measurement with the interval of the paired test.

    Once the search has changed, each cost is as good as a random draw.
    """
    if not measurement.ratio:
        return measurement
    ratio = over_formulas(measurement.ratio, *totals_by_formula(measurement.costs))
    doubt = measurement.doubt or _too_few(ratio, "with a changed search")
    return measurement._replace(ratio=ratio, doubt=doubt)


def _too_few(ratio: Ratio, circumstance: str) -> str | None:
    if ratio.has_interval:
        return None
    return f"{TOO_FEW} {circumstance}, which needs {FEWEST_FORMULAS} different formulas"


def totals_by_formula(costs: Iterable[Costs]) -> tuple[list[float], list[float]]:
    """Return each formula's old and new cost, summed over the suites that have the formula.

    To the paired test, a formula that comes twice must not be two pieces of evidence.
    """
    formulas = grouped(costs, lambda cost: cost.formula).values()
    old_totals = [sum(cost.old for cost in formula) for formula in formulas]
    new_totals = [sum(cost.new for cost in formula) for formula in formulas]
    return old_totals, new_totals


def moved_most(costs: Iterable[Costs]) -> list[Costs]:
    """Sort costs by how far they moved, the furthest first."""
    return sorted(costs, key=lambda cost: cost.move, reverse=True)
