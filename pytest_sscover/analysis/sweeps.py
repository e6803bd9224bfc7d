"""The growth of each sweep, held against its limit."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.grouping import grouped, suite_titles
from ..core.record import Counted, Record
from .growth import DeclinedError, Fit, exceeds, fit


class Sweep(NamedTuple):
    """One solver's growth over formulas that differ only in size and seed."""

    suite: str
    name: str
    solver: str
    counted: Counted
    limit: float
    """0 if it has none."""
    fit: Fit | None
    broken: bool
    red: bool

    @property
    def rising_to(self) -> float | None:
        return self.fit.rising_to if self.fit else None

    @property
    def notable(self) -> bool:
        """Whether it is shown without -v."""
        return bool(self.limit or (self.fit and (self.rising_to or self.counted != "reported")))


def sweeps(records: Sequence[Record], items: Sequence[Record]) -> list[Sweep]:
    """Those that have a limit or a count.

    `items` are the records of a run's growth items. They have the last word, since they see the
    whole sweep even where the run holds only a share of its cases.
    """
    title = suite_titles([*records, *items])

    def names(record: Record) -> tuple[str, str, str, Counted, float]:
        return (
            title(record),
            record.sweep or "",
            record.label,
            record.counted,
            record.max_exponent or 0,
        )

    cases, judged = grouped((r for r in records if r.sweep), names), grouped(items, names)
    found = []
    for key in sorted(cases.keys() | judged.keys()):
        own, verdicts, limit = cases.get(key, []), judged.get(key, []), key[-1]
        line = _fitted(own)
        broken = bool(line and limit and exceeds(line, limit))
        if verdicts and broken != any("over-budget" in item.faults for item in verdicts):
            line, broken = None, not broken
        if limit or any(record.operations for record in own):
            found.append(Sweep(*key, line, broken, any(item.red for item in verdicts)))
    return found


def _fitted(records: Sequence[Record]) -> Fit | None:
    try:
        return fit(records)
    except DeclinedError:
        return None
