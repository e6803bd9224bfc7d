"""The table of each solver's growth."""

from collections.abc import Sequence

from ...analysis.sweeps import Sweep
from ...core.grouping import grouped
from ...utils.table import Table, cells
from ...utils.text import printable

_HEADER = ("Suite", "Sweep", "Solver", "Exponent", "95% interval", "Limit")
_NUMERIC_COLUMNS = range(3, 6)
_FEW_SIZES = "The curve has three parameters, so it fits any three sizes: use four sizes or more."


def growth_table(sweeps: Sequence[Sweep]) -> Table:
    """Return the table of growth, with a row for each sweep that has a fit or a limit."""
    unfitted = sum(not sweep.fit for sweep in sweeps)
    note = ""
    if unfitted:
        count = f"{unfitted} of {len(sweeps)} sweeps"
        note = f"Not fitted, since the sizes with a count are too few or too close: {count}."
    return _table([[sweep] for sweep in sweeps if sweep.fit or sweep.limit], note)


def folded_growth_table(sweeps: Sequence[Sweep]) -> Table:
    """Return a short table of growth, in which a solver's unremarkable sweeps share rows."""
    shown = [sweep for sweep in sweeps if sweep.fit or sweep.limit]
    foldable = [sweep for sweep in shown if _is_unremarkable(sweep)]
    folded = grouped(foldable, lambda sweep: (sweep.solver, sweep.counted, sweep.limit))
    single = [[sweep] for sweep in shown if not _is_unremarkable(sweep)]
    return _table([*folded.values(), *single], last_note="")


def _is_unremarkable(sweep: Sweep) -> bool:
    """Return whether the fit has an interval, does not bend upward, and clearly keeps any limit."""
    if not (sweep.fit and sweep.fit.bounds):
        return False
    return not (sweep.broken or sweep.red or sweep.fit.bends_upward or sweep.doubt)


def _table(groups: Sequence[Sequence[Sweep]], last_note: str) -> Table:
    """Return a table with a row for each group of sweeps. A group has one kind of count."""
    kinds = {group[0].counted for group in groups}
    unit = "instructions" if kinds == {"instructions"} else "operations"
    header = list(_HEADER)
    rows = [_row(group[0]) if len(group) == 1 else _shared_row(group) for group in groups]
    if len(kinds) > 1:
        header.append("Counted")
        for row, group in zip(rows, groups, strict=True):
            row.append(group[0].counted)

    notes = [_rising_note(group[0]) for group in groups if group[0].rising_to]
    if any(sweep.fit and not sweep.fit.bounds for group in groups for sweep in group):
        notes.append(_FEW_SIZES)
    if last_note:
        notes.append(last_note)
    return Table(f"Growth of {unit} with N", header, rows, _NUMERIC_COLUMNS, " ".join(notes))


def _rising_note(sweep: Sweep) -> str:
    rise = f"the slope keeps rising, to {sweep.rising_to:.1f} at the largest sizes"
    return printable(f"For {sweep.solver} on {sweep.name} no single power fits: {rise}.")


def _row(sweep: Sweep) -> list[str]:
    exponent = "-"
    interval = "not fitted"
    if sweep.fit:
        bend = " bends up" if sweep.fit.bends_upward else ""
        exponent = f"{sweep.fit.exponent:.2f}{bend}"
        interval = sweep.fit.interval
    return cells(sweep.suite, sweep.name, sweep.solver, exponent, interval, _limit_text(sweep))


def _shared_row(group: Sequence[Sweep]) -> list[str]:
    first = group[0]
    suites = {sweep.suite for sweep in group}
    exponents = [sweep.fit.exponent for sweep in group if sweep.fit]
    return cells(
        f"{len(suites)} suites" if len(suites) > 1 else first.suite,
        f"{len(group)} sweeps",
        first.solver,
        f"{min(exponents):.2f}-{max(exponents):.2f}",
        "-",
        _limit_text(first),
    )


def _limit_text(sweep: Sweep) -> str:
    if not sweep.limit:
        return "-"
    text = f"N^{sweep.limit:g}"
    if sweep.broken:
        text += " broken"
    elif sweep.fit and sweep.doubt:
        text += " not judged"
    if sweep.red:
        text += " (new)"
    return text
