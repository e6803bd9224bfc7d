"""How each solver's time changed between two runs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..core.grouping import by_solver
from ..core.record import Record
from ..core.text import plural, printable
from .runs import Runs, by_formula, runs_by_solver
from .significance import FEWEST_FORMULAS, Ratio, paired_ratio

_NAMES_SHOWN = 3


class Pair(NamedTuple):
    """One formula's penalised times in the old and the new run, and whether it was solved."""

    instance: str
    old: float
    new: float
    was_solved: bool
    is_solved: bool


@dataclass(frozen=True)
class SpeedChange:
    """One solver's times on the formulas that both runs have, and at least one has solved."""

    solver: str
    pairs: Sequence[Pair]

    @cached_property
    def ratio(self) -> Ratio:
        return paired_ratio([pair.old for pair in self.pairs], [pair.new for pair in self.pairs])

    def lines(self) -> Iterator[str]:
        formulas = plural(len(self.pairs), "formula")
        yield f"{printable(self.solver)}: {self.ratio.verdict}, {self.ratio} on {formulas}"
        if len(self.pairs) < FEWEST_FORMULAS:
            yield f"  the test needs at least {FEWEST_FORMULAS} formulas"
        gained = [pair.instance for pair in self.pairs if pair.is_solved and not pair.was_solved]
        lost = [pair.instance for pair in self.pairs if pair.was_solved and not pair.is_solved]
        yield printable(f"  formulas gained: {_some(gained)}; lost: {_some(lost)}")
        moved = [p for p in self.pairs if p.was_solved and p.is_solved and p.old != p.new]
        for pair in sorted(moved, key=lambda pair: -abs(pair.new - pair.old))[:_NAMES_SHOWN]:
            yield printable(f"  moved most: {pair.instance}, {pair.old:.3g} s -> {pair.new:.3g} s")


def speed_changes(old: Sequence[Record], new: Sequence[Record]) -> list[SpeedChange]:
    """For each solver that has times which can be compared."""
    before, after = by_solver(old), by_solver(new)
    found = (SpeedChange(s, list(_pairs(before[s], after[s]))) for s in before if s in after)
    return [change for change in found if change.pairs]


def _pairs(old: Sequence[Record], new: Sequence[Record]) -> Iterator[Pair]:
    """The two runs are matched like two solvers. Their manifests' paths may differ."""
    sides = ("old", old), ("new", new)
    records = [replace(r, solver=side, options={}, manifest="") for side, own in sides for r in own]
    for results in map(runs_by_solver, by_formula(records)):
        if len(results) == len(sides) and (pair := _pair(results["old"], results["new"])):
            yield pair


def _pair(old: Runs, new: Runs) -> Pair | None:
    """Both are held to the shorter timeout. With none on record, both must have solved it."""
    limit = min(old.timeout, new.timeout) or math.inf
    times = old.penalised(limit), new.penalised(limit)
    # Where neither solved it, two equal penalties would only pull the ratio toward 1.
    if old.first.clock != new.first.clock or math.inf in times or min(times) == 2 * limit:
        return None
    return Pair(new.first.instance, *times, old.solved_within(limit), new.solved_within(limit))


def _some(names: Sequence[str]) -> str:
    more = ", ..." if len(names) > _NAMES_SHOWN else ""
    return f"{len(names):,} ({', '.join(names[:_NAMES_SHOWN])}{more})" if names else "0"
