"""Finding what changed between two runs, and which of the changes are regressions.

Verdicts, faults and counts are compared case by case. Times are compared solver by solver, by the
same rule as in a gate.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..core.faults import Fault
from ..core.grouping import by_solver, case_titles
from ..core.record import STEADY_SPREAD, Record
from ..storage.migration import with_former_names
from ..utils.text import percent
from .assessment import Assessment, assess
from .measurements import Costs, Measurement, by_time
from .runs import PENALTY_FACTOR, Runs, joint_spread, side_by_side
from .significance import Ratio


class CompareLimits(NamedTuple):
    """What the new run must meet, besides having no new failures."""

    tolerance: float | None = None
    """The fraction by which a case's count may rise in the new run.

    With None, no count may rise, but a count that cannot be compared is no regression.
    """
    time_tolerance: float | None = None
    """The fraction by which a solver may slow down, or None for no limit."""
    require_all: bool = False
    """Whether the new run must have every case of the old run."""


class Change(NamedTuple):
    """One difference between an old run and a new run."""

    subject: str
    """The case, limit, solver or option in which the runs differ."""
    description: str
    regression: bool = False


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


class Comparison(NamedTuple):
    """The differences between an old run and a new run, and how much could be compared."""

    changes: Sequence[Change]
    speeds: Sequence[SpeedChange]
    shared: int
    """The number of cases that both runs have."""
    missing: int
    """The number of the old run's cases that the new run lacks, or has with another formula."""
    counts_compared: int
    """The number of cases that have a count in the same unit in both runs."""

    @property
    def regressions(self) -> int:
        """The number of changes and slowdowns that count against the new run."""
        slowdowns = sum(speed.regression for speed in self.speeds)
        return slowdowns + sum(change.regression for change in self.changes)


def compare(
    old_records: Sequence[Record], new_records: Sequence[Record], limits: CompareLimits
) -> Comparison:
    """Assess two runs, and return how their verdicts, faults, counts and times differ.

    What the old run has settled about a formula is evidence on the new run's answer too.
    """
    old = assess(old_records)
    new = assess(new_records, evidence=old_records)
    old_cases = _by_title(old, old.on_trial)
    new_cases = _by_title(new, new.on_trial)
    old_gates_and_growth = _by_title(old, [*old.growth, *old.gate_records])
    new_gates_and_growth = _by_title(new, [*new.growth, *new.gate_records])
    pairs = {
        title: (old_cases[title], new_cases[title]) for title in new_cases if title in old_cases
    }

    changes = [
        *_outcome_changes(old_cases, new_cases),
        *_outcome_changes(old_gates_and_growth, new_gates_and_growth),
    ]
    for title, (old_case, new_case) in pairs.items():
        changes += _count_changes(title, old_case, new_case, limits.tolerance)
    changes.sort(key=lambda change: change.subject)

    counts_compared = sum(_has_comparable_counts(*pair) for pair in pairs.values())
    if limits.tolerance is not None and not counts_compared:
        reason = "no case has a count of the same kind in both runs, so nothing was compared"
        changes.append(Change("--tolerance", reason, regression=True))

    missing = len(old_cases) - sum(_is_same_formula(*pair) for pair in pairs.values())
    if limits.require_all and missing:
        reason = f"the new run lacks {missing:,} of the old run's cases"
        changes.append(Change("--require-all", reason, regression=True))

    speeds = speed_changes(old.on_trial, new.on_trial, limits.time_tolerance)
    if limits.time_tolerance is not None:
        shared_solvers = {old_case.label for old_case, _ in pairs.values()}
        untimed = shared_solvers - {speed.solver for speed in speeds}
        reason = "none of its times can be compared"
        changes += [Change(solver, reason, regression=True) for solver in sorted(untimed)]
    return Comparison(changes, speeds, len(pairs), missing, counts_compared)


def _by_title(run: Assessment, records: Sequence[Record]) -> dict[str, Record]:
    """Index records of a run by the titles of their cases.

    Two runs may have started in different folders, so `Record.key` would not match.
    """
    title = case_titles(run.records)
    return {title(record): record for record in records}


def _outcome_changes(
    old_by_title: Mapping[str, Record], new_by_title: Mapping[str, Record]
) -> Iterator[Change]:
    """Yield a change for each record that only one run has, and each new fault or verdict.

    A fault that has gone is a change too.
    """
    for title in old_by_title.keys() - new_by_title.keys():
        yield Change(title, "only in the old results")
    for title, new in new_by_title.items():
        old = old_by_title.get(title)
        if not old:
            yield Change(title, "only in the new results")
        yield from _fault_changes(title, old, new)
        if old and old.verdict != new.verdict:
            yield Change(title, f"verdict {old.verdict or 'none'} -> {new.verdict or 'none'}")


def _fault_changes(title: str, old: Record | None, new: Record) -> Iterator[Change]:
    """Yield a change for the faults that a case has gained or lost.

    A new reason why the case is red is a regression.
    """
    old_faults = with_former_names(new, old.faults if old else (), old)
    old_reasons = with_former_names(new, old.why_red if old else (), old)
    new_faults = with_former_names(old or new, new.faults, new)
    new_reasons = with_former_names(old or new, new.why_red, new)

    newly_red = [reason for reason in new_reasons if reason not in old_reasons]
    gained = [fault for fault in new_faults if fault not in old_faults]
    lost = [fault for fault in old_faults if fault not in new_faults]
    failures = [fault for fault in gained if fault in newly_red]
    harmless = [fault for fault in gained if fault not in newly_red]

    if failures:
        yield Change(title, f"new fault {', '.join(failures)}", regression=True)
    if harmless:
        yield Change(title, f"new fault {', '.join(harmless)}, which is not red")
    for reason in newly_red:
        if reason not in gained:
            why = new.why_red.get(reason) or "nothing excuses it any more"
            yield Change(title, f"newly red, {reason}: {why}", regression=True)
    if lost:
        yield Change(title, f"no longer {', '.join(lost)}")


def _is_same_formula(old: Record, new: Record) -> bool:
    # A case that was cut short before its formula was read has no digest.
    has_same_digest = old.digest == new.digest or not (old.digest and new.digest)
    return has_same_digest and old.shuffled == new.shuffled


def _has_comparable_counts(old: Record, new: Record) -> bool:
    both_counted = old.count is not None and new.count is not None
    return both_counted and old.counted == new.counted and _is_same_formula(old, new)


def _count_changes(
    title: str, old: Record, new: Record, tolerance: float | None
) -> Iterator[Change]:
    """Yield how a case's count changed between the runs, if it did.

    Under a `tolerance`, a count that is lost, or is in another unit, is a regression too.
    """
    has_tolerance = tolerance is not None
    if not _is_same_formula(old, new):
        yield Change(title, "the formula changed, so its counts are not compared")
    elif old.counted != new.counted:
        description = f"counted {old.counted} -> {new.counted}, so its counts are not compared"
        yield Change(title, description, regression=has_tolerance)
    elif old.count != new.count:
        counts = f"{new.unit} {_count_text(old.count)} -> {_count_text(new.count)}"
        if new.count is None:
            yield Change(title, f"{counts}: it has lost its count", regression=has_tolerance)
        elif old.count is None:
            yield Change(title, counts, regression=old.reported_zero)
        else:
            growth = (new.count - old.count) / old.count
            spread = joint_spread([old], [new])
            unsteady = f", unsteady by {percent(spread)}" if spread else ""
            noise = STEADY_SPREAD if new.counted == "instructions" else 0
            grew = growth > max(tolerance or 0, spread, noise)
            yield Change(title, f"{counts} ({growth:+.2%}{unsteady})", regression=grew)


def _count_text(count: int | None) -> str:
    return "none" if count is None else f"{count:,}"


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
