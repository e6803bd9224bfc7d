"""Each bound that the paper states, held against the records of one solver."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.bundled import solver
from ..core.grouping import by_solver, suite_titles
from ..core.record import Record
from ..core.table import Table, cells
from ..core.text import printable, ratio

_C = solver.bounds
_MAXSAT_NOTE = (
    "MaxSAT: this paper does not give that procedure (section 7 defers to its [8]). The row holds "
    "the assignment that SSC ends with against RC2's optimum, on small formulas."
)


Sides = tuple[int, int] | None
"""What was measured and what the claim allows, if the record says."""


class Claim(NamedTuple):
    name: str
    bound: str
    sides: Callable[[Record], Sides]


_SHAPES: Mapping[str, Callable[[int, int], int]] = {
    "(n-1)m": lambda n, m: (n - 1) * m,
    "nm": lambda n, m: n * m,
    "n(n+m)": lambda n, m: n * (n + m),
    "mn(n+m)": lambda n, m: m * n * (n + m),
}


def _on_peak(name: str, peak: str, c: int, shape: str) -> Claim:
    def sides(record: Record) -> Sides:
        if record.by_ssc and peak in record.peaks and record.rows and record.columns:
            return record.peaks[peak], c * _SHAPES[shape](record.rows, record.columns)
        return None

    return Claim(name, f"{c if c > 1 else ''}{shape}", sides)


def _on_total(name: str, c: int) -> Claim:
    def sides(record: Record) -> Sides:
        if record.size and record.operations is not None:
            return record.operations, c * record.size**3
        return None

    return Claim(name, f"{c if c > 1 else ''}N^3", sides)


def _squared_space(record: Record) -> Sides:
    if record.by_ssc and "cells" in record.peaks and record.size:
        return record.peaks["cells"], record.size**2
    return None


def _maxsat(record: Record) -> Sides:
    if record.by_ssc and record.optimum is not None and record.satisfied is not None:
        return record.optimum, record.satisfied
    return None


CLAIMS = (
    _on_peak("Lemma 4.7, edges", "edges", 1, "(n-1)m"),
    _on_peak("Prop 4.8, Alg 1", "main_vertices", _C.MAIN_VERTICES, "nm"),
    _on_peak("Prop 4.9, Alg 2", "growth", _C.GROWTH, "nm"),
    _on_peak("Prop 5.3, RP", "removal", _C.REMOVAL, "n(n+m)"),
    _on_peak("Thm 5.4, Alg 3", "cleaning", _C.CLEANING, "n(n+m)"),
    _on_peak("Prop 6.5, search", "search", _C.SEARCH, "nm"),
    _on_peak("Thm 6.6, Alg 4-5", "compatibility", _C.COMPATIBILITY, "mn(n+m)"),
    _on_total("Thm 6.7, total", _C.TOTAL),
    _on_total("Thm 7.3, total", 1),
    _on_peak("7.4, space", "cells", _C.SPACE, "nm"),
    Claim("7.4, space", "N^2", _squared_space),
    Claim("7, MaxSAT", "optimum", _maxsat),
)


def claim_tables(records: Sequence[Record]) -> list[Table]:
    title = suite_titles(records)

    def short(record: Record) -> str:
        return f"{title(record)}: {record.instance.rpartition('/')[2]}"

    namesakes = Counter(name for name, _ in {(short(r), r.instance) for r in records})

    def place(record: Record) -> str:
        """With no folder, unless that is needed to tell two files apart."""
        full = f"{title(record)}: {record.instance}"
        return full if namesakes[short(record)] > 1 else short(record)

    header = ("Claim", "Bound", "Result", "Broken on", "Worst ratio", "Instance")
    tables = []
    for label, own in by_solver(records).items():
        if own[0].solver not in solver.engines.ENGINES:
            continue  # the paper claims nothing of it
        rows = [*_verdict_rows(own, place), *_bound_rows(own, place)]
        note = _MAXSAT_NOTE if any(map(_maxsat, own)) else ""
        tables.append(
            Table(f"The paper's claims: {printable(label)}", header, rows, range(3, 5), note)
        )
    return tables


def _verdict_rows(records: Sequence[Record], place: Callable[[Record], str]) -> Iterator[list[str]]:
    for word, verdict in (("yes", "sat"), ("no", "unsat")):
        if judged := [r for r in records if r.verdict == verdict and r.reference]:
            wrong = [record for record in judged if record.wrong]
            smallest = place(min(wrong, key=lambda record: record.size or 0)) if wrong else "-"
            yield cells(
                f'A "{word}" is right', "-", *_result(len(wrong), len(judged)), "-", smallest
            )


def _bound_rows(records: Sequence[Record], place: Callable[[Record], str]) -> Iterator[list[str]]:
    for claim in CLAIMS:
        measured = [(sides, record) for record in records if (sides := claim.sides(record))]
        if measured:
            broken = sum(found > allowed for (found, allowed), _ in measured)
            ratios = [(found / max(allowed, 1), record) for (found, allowed), record in measured]
            worst, culprit = max(ratios, key=lambda pair: pair[0])
            yield cells(
                claim.name,
                claim.bound,
                *_result(broken, len(measured)),
                ratio(worst),
                place(culprit),
            )
        elif records[0].by_ssc:
            yield cells(claim.name, claim.bound, "not run", "-", "-", "-")


def _result(broken: int, total: int) -> tuple[str, str]:
    return "refuted" if broken else "held", f"{broken}/{total}"
