"""The table with a row for each suite and solver."""

import math
from collections.abc import Callable, Container, Mapping, Sequence
from typing import NamedTuple

from ...core.grouping import by_engine, grouped, suite_titles
from ...core.record import Record
from ...core.table import Table, cells
from ...core.text import compact, ratio


class Row(NamedTuple):
    """One solver's records in one suite."""

    suite: str
    solver: str
    records: Sequence[Record]

    @property
    def new(self) -> bool:
        return any(record.red for record in self.records)


def suite_rows(records: Sequence[Record], apart: Container[str]) -> list[Row]:
    return [
        Row(suite, solver, own)
        for suite, cases in sorted(grouped(records, suite_titles(records)).items())
        for solver, runs in by_engine(cases, apart).items()
        for own in grouped(runs, lambda record: record.counted).values()
    ]


def shortened(rows: Sequence[Row], solver: str, by: int) -> list[Row]:
    """The solver's suites with the fewest wrong answers share a row, unless a failure is new."""
    quiet = [row for row in rows if row.solver == solver and not row.new]
    quiet = [row for row in quiet if row.records[0].counted == quiet[0].records[0].counted]
    merged = sorted(quiet, key=lambda row: sum(record.wrong for record in row.records))[: by + 1]
    if len(merged) < 2:
        return list(rows)
    records = [record for row in merged for record in row.records]
    return [*(r for r in rows if r not in merged), Row(f"{len(merged)} others", solver, records)]


def suite_table(rows: Sequence[Row]) -> Table:
    columns = _columns(records := [record for row in rows for record in row.records])
    lines = [cells(*names, *(figure(own) for figure in columns.values())) for *names, own in rows]
    numeric = range(2, 2 + len(columns))
    return Table("Suites", ("Suite", "Solver", *columns), lines, numeric, _note(records))


def _note(records: Sequence[Record]) -> str:
    if any(record.operations is not None and not record.unbounded for record in records):
        return f"N is a formula's number of literals. The bound is c*{power(records)} operations."
    return "N is a formula's number of literals." * any(r.size is not None for r in records)


def least_c(record: Record) -> float | None:
    """The least constant with which its bound would have held."""
    if record.operations is None or record.size is None:
        return None
    # A high degree would overflow as a divisor.
    return record.operations * math.pow(max(record.size, 1), -abs(record.degree))


def power(records: Sequence[Record]) -> str:
    """`N^3`, or `N^d` if the counts are held to different degrees."""
    degrees = {record.degree for record in records if record.operations is not None}
    return f"N^{degrees.pop():g}" if len(degrees) == 1 else "N^d"


def _columns(records: Sequence[Record]) -> Mapping[str, Callable[[Sequence[Record]], object]]:
    """Only those that some record has a value for, so that none is all zeros."""
    counts: dict[str, Callable[[Sequence[Record]], object]] = {
        "Cases": len,
        "Right": lambda own: sum(record.right for record in own),
        "Wrong known": lambda own: sum(record.wrong and record.known for record in own),
        "Wrong before": lambda own: sum(record.wrong and record.is_of_twin for record in own),
        "Wrong new": lambda own: sum(r.wrong and not (r.known or r.is_of_twin) for r in own),
        "Other new": lambda own: sum(r.red and not (r.wrong or r.interrupted) for r in own),
        "Interrupted": lambda own: sum(record.interrupted for record in own),
    }
    columns = {heading: count for heading, count in counts.items() if count(records)}
    if any(record.size is not None for record in records):
        columns["N"] = _sizes
    if any(record.operations is not None for record in records):
        shared = power(records)
        columns[f"Max ops/{shared}"] = lambda own: _greatest_c(own, shared)
    columns["Time"] = _time
    if any(record.counted != "reported" for record in records):
        columns["Counted"] = lambda own: own[0].counted
    return columns


def _sizes(records: Sequence[Record]) -> str:
    sizes = sorted(record.size for record in records if record.size is not None)
    return "-".join(dict.fromkeys(map(compact, sizes[:1] + sizes[-1:]))) or "-"


def _greatest_c(records: Sequence[Record], shared: str) -> str:
    found = [(c, record.degree) for record in records if (c := least_c(record)) is not None]
    if not found:
        return "-"
    c, degree = max(found)
    return ratio(c) if shared == f"N^{degree:g}" else f"{ratio(c)} d={degree:g}"


def _time(records: Sequence[Record]) -> str:
    seconds = sum(record.time for record in records)
    return f"{seconds:.{2 if seconds < 10 else 0}f}s"
