"""How each solver's time changed between two runs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import starmap
from typing import NamedTuple

from ..core.grouping import by_solver
from ..core.record import Fault, Record
from .runs import Runs, side_by_side
from .significance import TOO_FEW, Ratio, paired_ratio


class Pair(NamedTuple):
    """One formula's penalised times in the old and the new run, and whether it was solved."""

    instance: str
    old: float
    new: float
    was_solved: bool
    is_solved: bool
    setbacks: tuple[Fault | None, Fault | None]
    """In each run, any fault that cost it the formula and says nothing of speed."""


@dataclass(frozen=True)
class SpeedChange:
    """One solver's times on the formulas that both runs have, and at least one has solved."""

    solver: str
    pairs: Sequence[Pair]
    tolerance: float | None
    """The fraction by which it may slow down, if there is a limit."""

    @cached_property
    def ratio(self) -> Ratio:
        return paired_ratio([pair.old for pair in self.pairs], [pair.new for pair in self.pairs])

    @property
    def regression(self) -> bool:
        """Whether the whole interval lies past the tolerance, or there is no interval to hold."""
        if self.tolerance is None:
            return False
        return self.ratio.verdict == TOO_FEW or self.ratio.exceeds(self.tolerance)


def speed_changes(
    old: Sequence[Record], new: Sequence[Record], tolerance: float | None = None
) -> list[SpeedChange]:
    """For each solver that has times which can be compared."""
    before, after = by_solver(old), by_solver(new)
    pairs = {s: list(_pairs(before[s], after[s])) for s in before if s in after}
    return [SpeedChange(solver, own, tolerance) for solver, own in pairs.items() if own]


def _pairs(old: Sequence[Record], new: Sequence[Record]) -> Iterator[Pair]:
    """The two runs are matched like two solvers. Their manifests' paths may differ."""
    old, new = ([replace(record, manifest="") for record in run] for run in (old, new))
    return filter(None, starmap(_pair, side_by_side(old, new)))


def _pair(old: Runs, new: Runs) -> Pair | None:
    """Both are held to the shorter timeout. With none on record, both must have solved it."""
    limit = min(old.timeout, new.timeout) or math.inf
    times = old.penalised(limit), new.penalised(limit)
    # Where neither solved it, two equal penalties would only pull the ratio toward 1.
    if old.first.clock != new.first.clock or math.inf in times or min(times) == 2 * limit:
        return None
    solved = old.solved_within(limit), new.solved_within(limit)
    return Pair(new.first.instance, *times, *solved, (old.setback, new.setback))
