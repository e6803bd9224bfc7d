"""What changed between two runs, and which of the changes are regressions."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.grouping import case_titles
from ..core.record import Record
from ..core.text import percent
from ..storage.migration import as_named_in
from .assessment import Assessment, assess
from .runs import joint_spread
from .speed import SpeedChange, speed_changes


class Gates(NamedTuple):
    """What a comparison asks for, beside that nothing is newly red."""

    tolerance: float | None = None
    """The fraction by which a count may grow. With None, none may, but counts need not exist."""
    time_tolerance: float | None = None
    require_all: bool = False


class Change(NamedTuple):
    """One difference between the runs."""

    subject: str
    what: str
    regression: bool = False


class Comparison(NamedTuple):
    """A new run, held against an old one."""

    changes: Sequence[Change]
    speeds: Sequence[SpeedChange]
    shared: int
    """How many cases both runs have."""
    missing: int
    """How many cases of the old run the new one lacks, or has with another formula."""
    counts_compared: int

    @property
    def regressions(self) -> int:
        slowdowns = sum(speed.regression for speed in self.speeds)
        return slowdowns + sum(change.regression for change in self.changes)


def compare(
    old_records: Sequence[Record], new_records: Sequence[Record], gates: Gates
) -> Comparison:
    """What the old run has settled of a formula is evidence on the new run's answer too."""
    old, new = assess(old_records), assess(new_records, evidence=old_records)
    before, after = _by_title(old, old.on_trial), _by_title(new, new.on_trial)
    pairs = {title: (before[title], after[title]) for title in after if title in before}

    changes = list(_of_verdicts(before, after))
    limits = (_by_title(run, [*run.growth, *run.slowdowns]) for run in (old, new))
    changes += _of_verdicts(*limits)
    for title, pair in pairs.items():
        changes += _of_the_count(title, *pair, gates.tolerance)
    changes.sort(key=lambda change: change.subject)

    counts_compared = sum(_has_comparable_counts(*pair) for pair in pairs.values())
    if gates.tolerance is not None and not counts_compared:
        reason = "no case has a count of the same kind in both runs, so nothing was compared"
        changes.append(Change("--tolerance", reason, regression=True))
    missing = len(before) - sum(_is_same_formula(*pair) for pair in pairs.values())
    if gates.require_all and missing:
        reason = f"the new run lacks {missing:,} of the old run's cases"
        changes.append(Change("--require-all", reason, regression=True))
    speeds = speed_changes(old.on_trial, new.on_trial, gates.time_tolerance)
    if gates.time_tolerance is not None:
        untimed = {record.label for record, _ in pairs.values()} - {s.solver for s in speeds}
        reason = "none of its times can be compared"
        changes += (Change(solver, reason, regression=True) for solver in sorted(untimed))
    return Comparison(changes, speeds, len(pairs), missing, counts_compared)


def _by_title(run: Assessment, records: Sequence[Record]) -> dict[str, Record]:
    """Two runs may have started in different folders, so a case's key would not match."""
    title = case_titles(run.records)
    return {title(record): record for record in records}


def _of_verdicts(before: Mapping[str, Record], after: Mapping[str, Record]) -> Iterator[Change]:
    for title in before.keys() - after.keys():
        yield Change(title, "only in the old results")
    for title, new in after.items():
        old = before.get(title)
        if not old:
            yield Change(title, "only in the new results")
        yield from _of_faults(title, old, new)
        if old and old.verdict != new.verdict:
            yield Change(title, f"verdict {old.verdict or 'none'} -> {new.verdict or 'none'}")


def _of_faults(title: str, old: Record | None, new: Record) -> Iterator[Change]:
    """A regression is a reason to be red that the new record has, and the old one had not."""
    had = as_named_in(new, old.faults if old else (), old)
    was_red = as_named_in(new, old.why_red if old else (), old)
    has = as_named_in(old or new, new.faults, new)
    is_red = as_named_in(old or new, new.why_red, new)
    gained = [fault for fault in has if fault not in had]
    newly_red = [reason for reason in is_red if reason not in was_red]

    if failures := [fault for fault in gained if fault in newly_red]:
        yield Change(title, f"new fault {', '.join(failures)}", regression=True)
    if harmless := [fault for fault in gained if fault not in newly_red]:
        yield Change(title, f"new fault {', '.join(harmless)}, which is not red")
    for reason in newly_red:
        if reason not in gained:
            why = new.why_red.get(reason) or "nothing excuses it any more"
            yield Change(title, f"newly red, {reason}: {why}", regression=True)
    if lost := [fault for fault in had if fault not in has]:
        yield Change(title, f"no longer {', '.join(lost)}")


def _is_same_formula(old: Record, new: Record) -> bool:
    """A case that was cut short before its formula was read has no digest."""
    return old.digest == new.digest or not (old.digest and new.digest)


def _has_comparable_counts(old: Record, new: Record) -> bool:
    both_counted = old.count is not None and new.count is not None
    return both_counted and old.counted == new.counted and _is_same_formula(old, new)


def _of_the_count(
    title: str, old: Record, new: Record, tolerance: float | None
) -> Iterator[Change]:
    """Under a `tolerance`, a count that can no longer be compared is a regression too."""
    is_gate = tolerance is not None
    if not _is_same_formula(old, new):
        yield Change(title, "the formula changed, so its counts are not compared")
    elif old.counted != new.counted:
        what = f"counted {old.counted} -> {new.counted}, so its counts are not compared"
        yield Change(title, what, regression=is_gate)
    elif old.count != new.count:
        counts = ("none" if count is None else f"{count:,}" for count in (old.count, new.count))
        what = f"{new.unit} {' -> '.join(counts)}"
        if new.count is None:
            yield Change(title, f"{what}: it has lost its count", regression=is_gate)
        elif old.count is None:
            # A solver that said 0 has grown. Our 0 was no count.
            yield Change(title, what, regression=(old.operations, old.counted) == (0, "reported"))
        else:
            growth = (new.count - old.count) / old.count
            spread = joint_spread([old], [new])
            unsteady = f", unsteady by {percent(spread)}" if spread else ""
            grew = growth > max(tolerance or 0, spread)
            yield Change(title, f"{what} ({growth:+.2%}{unsteady})", regression=grew)
