"""The growth of each sweep, as a table."""

from collections.abc import Sequence

from ...analysis.sweeps import Sweep
from ...core.grouping import grouped
from ...core.table import Table, cells
from ...core.text import printable

_HEADER = ("Suite", "Sweep", "Solver", "Exponent", "95% interval", "Limit")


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
    note = " ".join(filter(None, [*(_rising(alike[0]) for alike in rows), _few_sizes(rows), note]))
    kinds = {alike[0].counted for alike in rows}
    title = f"Growth of {'instructions' if kinds == {'instructions'} else 'operations'} with N"
    if len(kinds) <= 1:
        return Table(title, _HEADER, lines, range(3, 6), note)
    lines = [[*line, alike[0].counted] for line, alike in zip(lines, rows, strict=True)]
    return Table(title, (*_HEADER, "Counted"), lines, range(3, 6), note)


def folded_growth_table(found: Sequence[Sweep]) -> Table:
    """The sweeps in which a solver keeps one limit share a row."""
    kept = [
        sweep
        for sweep in found
        if sweep.fit
        and sweep.fit.bounds
        and not (sweep.broken or sweep.red or sweep.fit.bends_upward or sweep.doubt)
    ]
    alike = grouped(kept, lambda sweep: (sweep.solver, sweep.counted, sweep.limit))
    rest = ([sweep] for sweep in found if sweep not in kept and (sweep.fit or sweep.limit))
    return _table([*alike.values(), *rest], note="")


def _few_sizes(rows: Sequence[Sequence[Sweep]]) -> str | None:
    if all(sweep.fit.bounds for alike in rows for sweep in alike if sweep.fit):
        return None
    return "The curve has three parameters, so it fits any three sizes: use four sizes or more."


def _rising(sweep: Sweep) -> str | None:
    if not sweep.rising_to:
        return None
    rise = f"the slope keeps rising, to {sweep.rising_to:.1f} at the largest sizes"
    return printable(f"For {sweep.solver} on {sweep.name} no single power fits: {rise}.")


def _row(sweep: Sweep) -> list[str]:
    line = sweep.fit
    bend = " bends up" if line and line.bends_upward else ""
    figures = (f"{line.exponent:.2f}{bend}", line.interval) if line else ("-", "not fitted")
    state = " broken" if sweep.broken else " not judged" if line and sweep.doubt else ""
    limit = f"N^{sweep.limit:g}{state}{' (new)' if sweep.red else ''}"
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
        f"N^{first.limit:g}" if first.limit else "-",
    )
