"""The table with a row for each suite and solver."""

import math
from collections.abc import Callable, Container, Sequence
from functools import partial
from typing import NamedTuple

from ...analysis.breakdown import right_of, true_verdicts
from ...core.grouping import by_engine, grouped, suite_titles
from ...core.record import Record, Verdict
from ...utils.table import Table, cells
from ...utils.text import compact, format_ratio

Column = Callable[[Sequence[Record]], object]
"""A function that computes one cell of a table, from the records of the cell's row."""

_CONDITIONS_BY_HEADING: dict[str, Callable[[Record], bool]] = {
    "Known wrong": lambda record: record.wrong and record.known,
    "Twin wrong": lambda record: record.wrong and record.is_of_twin,
    "New wrong": lambda record: record.wrong and not (record.known or record.is_of_twin),
    "Other failures": lambda record: record.red and not (record.wrong or record.interrupted),
    "Interrupted": lambda record: record.interrupted,
}
"""The columns that count failures, each with its condition."""


class Row(NamedTuple):
    """One solver's records in one suite."""

    suite: str
    solver: str
    records: Sequence[Record]

    @property
    def has_new_failure(self) -> bool:
        """Whether any of the records is red."""
        return any(record.red for record in self.records)


def suite_rows(records: Sequence[Record], apart: Container[str]) -> list[Row]:
    """Group the records into a row for each suite, solver and kind of count.

    A solver's variants share a row, except those whose labels are in `apart`.
    """
    rows = []
    records_by_suite = grouped(records, suite_titles(records))
    for suite, suite_records in sorted(records_by_suite.items()):
        for solver, solver_records in by_engine(suite_records, apart).items():
            by_kind = grouped(solver_records, lambda record: record.counted)
            rows += [Row(suite, solver, row_records) for row_records in by_kind.values()]
    return rows


def shortened(rows: Sequence[Row], solver: str, excess: int) -> list[Row]:
    """Shorten the table by up to `excess` rows, by merging some of one solver's rows.

    The merged row comes last. The rows with the fewest wrong answers are merged first, and a row
    with a new failure never is.
    """
    mergeable = [row for row in rows if row.solver == solver and not row.has_new_failure]
    # A row has only one kind of count.
    same_kind = [
        row for row in mergeable if row.records[0].counted == mergeable[0].records[0].counted
    ]
    same_kind.sort(key=lambda row: sum(record.wrong for record in row.records))
    merged = same_kind[: excess + 1]
    if len(merged) < 2:
        return list(rows)
    kept = [row for row in rows if row not in merged]
    merged_records = [record for row in merged for record in row.records]
    return [*kept, Row(f"{len(merged)} others", solver, merged_records)]


def suite_table(rows: Sequence[Row], *, verbose: bool) -> Table:
    """Return the table of suites, with each row's outcomes, sizes, counts and time.

    Unless it is `verbose`, the counts are shown only if they have a bound.
    """
    records = [record for row in rows for record in row.records]
    columns = _columns(records, verbose=verbose)
    lines = []
    for row in rows:
        values = [column(row.records) for column in columns.values()]
        lines.append(cells(row.suite, row.solver, *values))
    header = ("Suite", "Solver", *columns)
    return Table("Suites", header, lines, numeric=range(2, len(header)), note=_note(records))


def least_c(record: Record) -> float | None:
    """Return the least c for which the count is within c*N^degree, or None with no count or N."""
    if record.operations is None or record.size is None:
        return None
    # N to a high degree would overflow as a divisor.
    return record.operations * math.pow(max(record.size, 1), -abs(record.degree))


def power_text(records: Sequence[Record]) -> str:
    """Return the power of N in the records' bounds, such as "N^3", or "N^d" if they differ."""
    degrees = {record.degree for record in records if record.operations is not None}
    return f"N^{degrees.pop():g}" if len(degrees) == 1 else "N^d"


def _note(records: Sequence[Record]) -> str:
    size_note = "N is a formula's number of literals."
    if any(record.operations is not None and not record.unbounded for record in records):
        return f"{size_note} The bound is c*{power_text(records)} operations."
    if any(record.size is not None for record in records):
        return size_note
    return ""


def _columns(records: Sequence[Record], *, verbose: bool) -> dict[str, Column]:
    """Return the columns by heading, without any that is empty or all zero."""
    columns: dict[str, Column] = {"Cases": len, **right_columns(records)}
    for heading, condition in _CONDITIONS_BY_HEADING.items():
        if any(condition(record) for record in records):
            columns[heading] = partial(_count, condition)
    if any(record.size is not None for record in records):
        columns["N"] = _size_range
    counted = [record for record in records if record.operations is not None]
    if any(record.c for record in counted):
        columns["c"] = _asserted_c
    if any(verbose or not record.unbounded for record in counted):
        power = power_text(records)
        columns[f"Max ops/{power}"] = partial(_greatest_c, power)
    columns["Time"] = _total_time
    if any(record.counted != "reported" for record in records):
        columns["Counted"] = lambda row_records: row_records[0].counted
    return columns


def right_columns(records: Sequence[Record]) -> dict[str, Column]:
    """Return a column of right answers for each true verdict that any of the records has.

    A single figure would flatter a solver that always gives the commoner verdict.
    """
    return {f"Right on {truth}": partial(right_of_all, truth) for truth in true_verdicts(records)}


def right_of_all(truth: Verdict, records: Sequence[Record]) -> str:
    """Format the right answers among the cases with this true verdict, as in "3/8"."""
    right, cases = right_of(truth, records)
    return f"{right}/{cases}" if cases else "-"


def _asserted_c(records: Sequence[Record]) -> str:
    """Format the c of the bound that the counts were held to, or its range if it differs."""
    constants = {record.c for record in records if record.c and record.operations is not None}
    if not constants:
        return "-"
    return f"{min(constants):g}" + (f"-{max(constants):g}" if len(constants) > 1 else "")


def _count(condition: Callable[[Record], bool], records: Sequence[Record]) -> int:
    return sum(condition(record) for record in records)


def _size_range(records: Sequence[Record]) -> str:
    sizes = [record.size for record in records if record.size is not None]
    if not sizes:
        return "-"
    smallest = compact(min(sizes))
    largest = compact(max(sizes))
    return smallest if smallest == largest else f"{smallest}-{largest}"


def _greatest_c(power_in_heading: str, records: Sequence[Record]) -> str:
    """Format the least c for which all the records' counts are within c*N^d.

    The degree d is added if the column's heading does not show it.
    """
    constants = [(c, record.degree) for record in records if (c := least_c(record)) is not None]
    if not constants:
        return "-"
    c, degree = max(constants)
    if power_in_heading == f"N^{degree:g}":
        return format_ratio(c)
    return f"{format_ratio(c)} d={degree:g}"


def _total_time(records: Sequence[Record]) -> str:
    seconds = sum(record.time for record in records)
    return f"{seconds:.2f}s" if seconds < 10 else f"{seconds:.0f}s"
