"""The growth of each sweep, as a table."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.grouping import grouped, suite_titles
from ..core.record import Counted, Record
from ..core.table import Table, cells
from ..core.text import printable
from .growth import DeclinedError, Fit, exceeds, fit

_TITLE = "Growth of operations with N"
_HEADER = ("Suite", "Sweep", "Solver", "Exponent", "95% interval", "Limit")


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


def growth_table(found: Sequence[Sweep]) -> Table:
    """A row for each sweep that has a fit, or has a limit and so deserves to know why not."""
    return _table([[sweep] for sweep in found if sweep.fit or sweep.limit], _declined(found))


def _declined(found: Sequence[Sweep]) -> str:
    declined = sum(not sweep.fit for sweep in found)
    note = f"Not fitted, for too few or too close counted sizes: {declined} of {len(found)} sweeps."
    return note if declined else ""


def _table(rows: Sequence[Sequence[Sweep]], note: str) -> Table:
    """The sweeps of one row are counted alike."""
    lines = list(map(_shared_row, rows))
    note = " ".join(filter(None, [*(_rising(alike[0]) for alike in rows), note]))
    if all(alike[0].counted == "reported" for alike in rows):
        return Table(_TITLE, _HEADER, lines, range(3, 6), note)
    lines = [[*line, alike[0].counted] for line, alike in zip(lines, rows, strict=True)]
    return Table(_TITLE, (*_HEADER, "Counted"), lines, range(3, 6), note)


def folded_growth_table(found: Sequence[Sweep]) -> Table:
    """The sweeps in which a solver keeps one limit share a row."""
    kept = [
        sweep for sweep in found if sweep.fit and not (sweep.broken or sweep.red or sweep.rising_to)
    ]
    alike = grouped(kept, lambda sweep: (sweep.solver, sweep.counted, sweep.limit))
    rest = ([sweep] for sweep in found if sweep not in kept and (sweep.fit or sweep.limit))
    return _table([*alike.values(), *rest], note="")


def _rising(sweep: Sweep) -> str | None:
    if not sweep.rising_to:
        return None
    rise = f"the slope keeps rising, to {sweep.rising_to:.1f} at the largest sizes"
    return printable(f"For {sweep.solver} on {sweep.name} no single power fits: {rise}.")


def _row(sweep: Sweep) -> list[str]:
    line = sweep.fit
    figures = (f"{line.exponent:.2f}", line.interval) if line else ("-", "not fitted")
    limit = f"N^{sweep.limit:g}{' broken' if sweep.broken else ''}{' (new)' if sweep.red else ''}"
    return cells(sweep.suite, sweep.name, sweep.solver, *figures, limit if sweep.limit else "-")


def _shared_row(alike: Sequence[Sweep]) -> list[str]:
    first, suites = alike[0], len({sweep.suite for sweep in alike})
    if len(alike) == 1:
        return _row(first)
    exponents = [sweep.fit.exponent for sweep in alike if sweep.fit]
    return cells(
        f"{suites} suites" if suites > 1 else first.suite,
        f"{len(alike)} sweeps",
        first.solver,
        f"{min(exponents):.2f}-{max(exponents):.2f}",
        "-",
        f"N^{first.limit:g}",
    )
