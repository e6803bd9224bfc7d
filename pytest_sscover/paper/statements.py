"""Each statement of the paper that a record can bear out or refute."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..core.bundled import solver
from ..core.record import Record, Verdict

_C = solver.bounds
_Fact = solver.facts.Fact


def by_ssc(record: Record) -> bool:
    """Whether the solver is the paper's own algorithm."""
    return record.solver in ("ssc", "ssc-literal")


class Evidence(NamedTuple):
    """What one record shows of one claim."""

    broken: bool
    ratio: float | None = None
    """For a bound, what was measured over what it allows."""


Test = Callable[[Record], Evidence | None]
"""Gives None if the record does not bear on the claim."""


class Claim(NamedTuple):
    """A statement of the paper, with a test of it."""

    name: str
    bound: str
    test: Test
    ssc_only: bool = True
    """Whether it speaks of the listings, so that `ssc-backtrack` is not held to it."""

    def evidence(self, record: Record) -> Evidence | None:
        return self.test(record) if by_ssc(record) or not self.ssc_only else None


_SHAPES: Mapping[str, Callable[[int, int], int]] = {
    "(n-1)m": lambda n, m: (n - 1) * m,
    "nm": lambda n, m: n * m,
    "n(n+m)": lambda n, m: n * (n + m),
    "mn(n+m)": lambda n, m: m * n * (n + m),
}

Measure = Callable[[Record], int | None]


def _at_most(found: int | None, allowed: int | None) -> Evidence | None:
    if found is None or allowed is None:
        return None
    return Evidence(found > allowed, found / max(allowed, 1))


def _in_rows_and_columns(name: str, measure: Measure, c: int, shape: str) -> Claim:
    def test(record: Record) -> Evidence | None:
        if record.ssc.rows and record.ssc.columns:
            return _at_most(
                measure(record), c * _SHAPES[shape](record.ssc.rows, record.ssc.columns)
            )
        return None

    return Claim(name, f"{c if c > 1 else ''}{shape}", test)


def _in_size(measure: Measure, c: int, power: int) -> Test:
    return lambda r: _at_most(measure(r), c * r.size**power) if r.size else None


def _peak(name: str) -> Measure:
    return lambda record: record.ssc.peaks.get(name)


def _total(record: Record) -> int | None:
    """The paper speaks of its own operations, whatever else was counted."""
    return (
        record.operations if record.counted == "reported" else sum(record.by_kind.values()) or None
    )


def _one_graph(record: Record) -> bool:
    """With `revive` a run builds parts of its graph again, which no corollary of 4.9 covers."""
    return bool(record.ssc.peaks) and not record.options.get("revive")


def _construction(record: Record) -> int | None:
    phases = [record.ssc.by_phase.get(phase) for phase in ("main_vertices", "growth")]
    return sum(filter(None, phases)) if _one_graph(record) and None not in phases else None


def _array_operations(record: Record) -> int | None:
    return record.ssc.facts.get(_Fact.ARRAY_OPERATIONS) if _one_graph(record) else None


def _is_right(verdict: Verdict) -> Test:
    def test(record: Record) -> Evidence | None:
        judged = record.verdict == verdict and (record.truth or "bad-model" in record.faults)
        return Evidence(record.wrong) if judged else None

    return test


def _no_model_if(premise: Callable[[Record], object]) -> Test:
    return lambda r: Evidence(r.truth == "sat") if r.truth and premise(r) else None


def _has_a_row_single_on_both_sides(record: Record) -> bool:
    return bool(record.ssc.facts.get(_Fact.SINGLE_ON_BOTH_SIDES))


def _has_an_unreachable_clause(record: Record) -> bool:
    """SSC's line 26 gives that name to the column at which Alg 4 stops."""
    return (record.ssc.reason or "").startswith("compatibility")


def _same_size(record: Record) -> Evidence | None:
    ones = record.ssc.facts.get(_Fact.ONES)
    return None if ones is None or record.size is None else Evidence(ones != record.size)


def _a_swap_loses_a_clause(record: Record) -> Evidence | None:
    free = record.ssc.facts.get(_Fact.FREE_SWAP)
    return None if free is None else Evidence(bool(free))


MAXSAT = Claim(
    "7, MaxSAT", "optimum", lambda record: _at_most(record.ssc.optimum, record.ssc.satisfied)
)

CLAIMS = (
    Claim('A "yes" is right', "-", _is_right("sat"), ssc_only=False),
    Claim('A "no" is right', "-", _is_right("unsat"), ssc_only=False),
    Claim("Rem 4.3, no model", "-", _no_model_if(_has_a_row_single_on_both_sides)),
    _in_rows_and_columns("Lemma 4.7, edges", _peak("edges"), 1, "(n-1)m"),
    _in_rows_and_columns("Prop 4.8, Alg 1", _peak("main_vertices"), _C.MAIN_VERTICES, "nm"),
    _in_rows_and_columns("Prop 4.9, Alg 2", _peak("growth"), _C.GROWTH, "nm"),
    _in_rows_and_columns("Cor 4.9.1, graph", _construction, _C.CONSTRUCTION, "nm"),
    _in_rows_and_columns("Cor 4.9.2, arrays", _array_operations, _C.ARRAY_WRITES, "nm"),
    _in_rows_and_columns("Prop 5.3, RP", _peak("removal"), _C.REMOVAL, "n(n+m)"),
    _in_rows_and_columns("Thm 5.4, Alg 3", _peak("cleaning"), _C.CLEANING, "n(n+m)"),
    _in_rows_and_columns("Prop 6.5, search", _peak("search"), _C.SEARCH, "nm"),
    _in_rows_and_columns("Thm 6.6, Alg 4-5", _peak("compatibility"), _C.COMPATIBILITY, "mn(n+m)"),
    Claim("Thm 6.7, total", f"{_C.TOTAL}N^3", _in_size(_total, _C.TOTAL, 3), ssc_only=False),
    Claim("Prop 7.2, size", "= N", _same_size),
    Claim("Thm 7.3, total", "N^3", _in_size(_total, 1, 3), ssc_only=False),
    Claim("7 (ii), no model", "-", _no_model_if(_has_an_unreachable_clause)),
    Claim("7 (ii), one swap", "-", _a_swap_loses_a_clause),
    MAXSAT,
    _in_rows_and_columns("7.4, space", _peak("cells"), _C.SPACE, "nm"),
    Claim("7.4, space", "N^2", _in_size(_peak("cells"), 1, 2)),
)
