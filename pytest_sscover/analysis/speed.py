"""Comparing each solver's times in an old run and a new run."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..core.faults import Fault
from ..core.grouping import by_solver
from ..core.record import Record
from .measurements import Costs, Measurement, by_time
from .runs import PENALTY_FACTOR, Runs, side_by_side
from .significance import Ratio


class Pair(NamedTuple):
    """One solver's result on one formula, in the old run and in the new run."""

    seconds: Costs
    """The seconds in each run, or twice the timeout where the formula was unsolved."""
    was_solved: bool
    is_solved: bool
    old_setback: Fault | None
    """The fault, other than a timeout, that left the formula unsolved in the old run."""
    new_setback: Fault | None
    """The fault, other than a timeout, that left the formula unsolved in the new run."""


@dataclass(frozen=True)
class SpeedChange:
    """One solver's times on the formulas that two runs share, and at least one run solved."""

    solver: str
    pairs: Sequence[Pair]
    tolerance: float | None
    """The fraction by which the solver may slow down, or None for no limit."""

    @cached_property
    def _measurement(self) -> Measurement:
        return by_time([pair.seconds for pair in self.pairs], self.tolerance)

    @property
    def ratio(self) -> Ratio:
        """The new run's PAR-2 over the old run's, with its 95% interval."""
        assert self._measurement.ratio
        return self._measurement.ratio

    @property
    def regression(self) -> bool:
        """Whether a solver has clearly slowed past its limit, or has too few formulas to tell."""
        return self._measurement.exceeded or self._measurement.unchecked


def speed_changes(
    old: Sequence[Record], new: Sequence[Record], tolerance: float | None = None
) -> list[SpeedChange]:
    """Return the change in speed of each solver whose old and new times can be compared."""
    new_by_solver = by_solver(new)
    changes = []
    for solver, old_records in by_solver(old).items():
        if solver not in new_by_solver:
            continue
        pairs = list(_pairs(old_records, new_by_solver[solver]))
        if pairs:
            changes.append(SpeedChange(solver, pairs, tolerance))
    return changes


def _pairs(old: Sequence[Record], new: Sequence[Record]) -> Iterator[Pair]:
    # The paths of the manifests may differ between the runs, so they must not affect the matching.
    old = [replace(record, manifest="") for record in old]
    new = [replace(record, manifest="") for record in new]
    for formula, (old_runs, new_runs) in enumerate(side_by_side(old, new)):
        pair = _pair(formula, old_runs, new_runs)
        if pair:
            yield pair


def _pair(formula: int, old: Runs, new: Runs) -> Pair | None:
    """Return a formula's old and new time, or None if the times cannot be compared.

    Both runs are held to the shorter timeout. If a timeout is unknown, both runs must have solved
    the formula.
    """
    if old.first.clock != new.first.clock:
        return None
    limit = min(old.timeout, new.timeout) or math.inf
    old_time = old.penalised(limit)
    new_time = new.penalised(limit)
    if math.inf in (old_time, new_time):
        return None
    if min(old_time, new_time) == PENALTY_FACTOR * limit:
        return None  # two equal penalties would only pull the ratio toward 1
    return Pair(
        seconds=Costs(new.first.instance, formula, old_time, new_time),
        was_solved=old.solved_within(limit),
        is_solved=new.solved_within(limit),
        old_setback=old.setback,
        new_setback=new.setback,
    )
