"""The table with a row for each formula of a gate, and its old and new figures."""

import statistics
from collections.abc import Callable

from ...analysis.baselines import Contest
from ...analysis.measurements import Costs, moved_most
from ...analysis.runs import Runs
from ...utils.table import Table, cells
from .gate_summary import change, subject

_Figure = Callable[[Runs], str]
"""A function that formats one figure of a solver's runs on a formula."""

_MISSING = "-"


def gate_table(contest: Contest) -> Table:
    """Return the gate's formulas, sorted by how far their cost moved. Those left out come last."""
    figures = _figures(contest)
    costs_by_name = {cost.name: cost for cost in moved_most(contest.cost.costs)}
    places = {name: place for place, name in enumerate(costs_by_name)}
    rows = []
    for pair in sorted(contest.pairs, key=lambda pair: places.get(pair.name, len(places))):
        texts = [figure(runs) for figure in figures.values() for runs in (pair.old, pair.new)]
        rows.append(cells(pair.name, _change(costs_by_name.get(pair.name)), *texts))
    headings = [f"{side} {name}" for name in figures for side in ("Old", "New")]
    header = ("Formula", "Change", *headings)
    note = f"Change compares the {contest.cost.unit}. The largest difference comes first."
    return Table(f"By formula: {subject(contest)}", header, rows, range(1, len(header)), note)


def _figures(contest: Contest) -> dict[str, _Figure]:
    """Return the figures that the gate's formulas have, by their names in the table's header."""
    figures: dict[str, _Figure] = {}
    if contest.cost.unit != "time":
        figures["count"] = lambda runs: _whole_number(runs.count_or_zero)
    figures["time"] = _time
    if any(pair.old.conflicts or pair.new.conflicts for pair in contest.pairs):
        figures["conflicts"] = _conflicts
    if contest.memory.limit is not None:
        figures["memory"] = _megabytes
    return figures


def _change(costs: Costs | None) -> str:
    return change(costs.old, costs.new) if costs else "left out"


def _time(runs: Runs) -> str:
    return f"{runs.time:.3f}s" if runs.time < 100 else f"{runs.time:.0f}s"


def _conflicts(runs: Runs) -> str:
    return _whole_number(statistics.fmean(runs.conflicts) if runs.conflicts else None)


def _megabytes(runs: Runs) -> str:
    return f"{runs.peak_memory / 10**6:,.1f}MB" if runs.peak_memory else _MISSING


def _whole_number(number: float | None) -> str:
    return _MISSING if number is None else f"{number:,.0f}"
