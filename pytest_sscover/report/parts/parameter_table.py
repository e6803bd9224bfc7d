"""The table with a row for each value of a family's parameter."""

from collections.abc import Sequence

from ...analysis.breakdown import Breakdown, median_count, median_time
from ...core.record import Record
from ...utils.table import Table, cells
from ...utils.text import format_seconds, join_names, printable
from .suite_table import Column, right_columns

_NO_MEDIAN = "A case with no answer counts as the costliest. If half have none, there is no median."


def parameter_table(breakdown: Breakdown) -> Table:
    """Return a table of each solver's cases, answers and median costs at each value."""
    records = breakdown.records
    columns: dict[str, Column] = {"Cases": len, "Satisfiable": _satisfiable}
    columns |= right_columns(records)
    if breakdown.unit:
        columns[f"Median {breakdown.unit}"] = _median_count
    columns["Median time"] = _median_time
    rows = [
        cells(solver, value, *(column(cases) for column in columns.values()))
        for solver, by_value in breakdown.by_solver_and_value().items()
        for value, cases in by_value.items()
    ]
    header = cells("Solver", breakdown.parameter, *columns)
    title = printable(breakdown.title)
    return Table(title, header, rows, range(1, len(header)), printable(_note(breakdown)))


def _satisfiable(cases: Sequence[Record]) -> str:
    """Format the number of cases with a satisfiable formula, which open cases may yet raise."""
    satisfiable = sum(case.truth == "sat" for case in cases)
    unsettled = sum(case.truth is None for case in cases)
    return f"{satisfiable}-{satisfiable + unsettled}" if unsettled else str(satisfiable)


def _median_count(cases: Sequence[Record]) -> str:
    count = median_count(cases)
    return "-" if count is None else f"{count:,.0f}"


def _median_time(cases: Sequence[Record]) -> str:
    seconds = median_time(cases)
    return "-" if seconds is None else f"{format_seconds(seconds)}s"


def _note(breakdown: Breakdown) -> str:
    sentences = []
    pooled = breakdown.pooled
    if pooled:
        sentences.append(f"A row pools all values of {join_names(pooled, most=len(pooled))}.")
    if not all(record.verdict for record in breakdown.records):
        sentences.append(_NO_MEDIAN)
    return " ".join(sentences)
