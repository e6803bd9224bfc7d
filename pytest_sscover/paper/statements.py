"""The statements of the paper that a record can bear out or refute, each with its test.

As in the paper, n is the number of rows (variables), m the number of columns (clauses), and N the
number of literals. docs/findings.md says how each statement is read.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..core.bundled import solver
from ..core.record import Record, Verdict

_bounds = solver.bounds
_Fact = solver.facts.Fact


def by_ssc(record: Record) -> bool:
    """Return whether a record's solver is the paper's own algorithm, with any options."""
    return record.solver in ("ssc", "ssc-literal")


class Evidence(NamedTuple):
    """What one record shows of one claim of the paper."""

    broken: bool
    """Whether the record refutes the claim."""
    ratio: float | None = None
    """The measured value divided by the value that the claim allows, if the claim is a bound."""


ClaimTest = Callable[[Record], Evidence | None]
"""A function that returns what a record shows of a claim, or None if it shows nothing."""


class Claim(NamedTuple):
    """A statement of the paper, with the test that holds a record against it."""

    name: str
    bound: str
    """The bound as a table shows it, such as "N^3", or "-" if the claim is not a bound."""
    test: ClaimTest
    ssc_only: bool = True
    """Whether the claim is about the paper's listings, and so not about `ssc-backtrack`."""

    def evidence(self, record: Record) -> Evidence | None:
        """Return what a record shows of the claim, or None if the record does not bear on it."""
        if self.ssc_only and not by_ssc(record):
            return None
        return self.test(record)


_SHAPES: Mapping[str, Callable[[int, int], int]] = {
    "(n-1)m": lambda n, m: (n - 1) * m,
    "nm": lambda n, m: n * m,
    "n(n+m)": lambda n, m: n * (n + m),
    "mn(n+m)": lambda n, m: m * n * (n + m),
}

_Measure = Callable[[Record], int | None]


def _at_most(measured: int | None, allowed: int | None) -> Evidence | None:
    if measured is None or allowed is None:
        return None
    return Evidence(broken=measured > allowed, ratio=measured / max(allowed, 1))


def _shape_claim(name: str, measure: _Measure, c: int, shape: str) -> Claim:
    """Return the claim that a measure is at most `c` times one of the `_SHAPES` in n and m."""

    def test(record: Record) -> Evidence | None:
        if not (record.ssc.rows and record.ssc.columns):
            return None
        allowed = c * _SHAPES[shape](record.ssc.rows, record.ssc.columns)
        return _at_most(measure(record), allowed)

    bound = f"{c}{shape}" if c > 1 else shape
    return Claim(name, bound, test)


def _within_size(measure: _Measure, c: int, power: int) -> ClaimTest:
    """Return the test that a measure is at most `c * N**power`."""

    def test(record: Record) -> Evidence | None:
        if not record.size:
            return None
        return _at_most(measure(record), c * record.size**power)

    return test


def _peak(name: str) -> _Measure:
    return lambda record: record.ssc.peaks.get(name)


def _total(record: Record) -> int | None:
    """Return the number of the paper's own operations, even if instructions were counted."""
    if record.counted == "reported":
        return record.operations
    return sum(record.by_kind.values()) or None


def _builds_graph_once(record: Record) -> bool:
    """Return whether a run built its graph just once, as the corollaries of 4.9 assume.

    With `revive`, a run builds parts of its graph again.
    """
    return bool(record.ssc.peaks) and not record.options.get("revive")


def _construction(record: Record) -> int | None:
    """Return the operations that Alg 1 and Alg 2 spent on building the graph."""
    main_vertices = record.ssc.by_phase.get("main_vertices")
    growth = record.ssc.by_phase.get("growth")
    if not _builds_graph_once(record) or main_vertices is None or growth is None:
        return None
    return main_vertices + growth


def _array_operations(record: Record) -> int | None:
    return record.ssc.facts.get(_Fact.ARRAY_OPERATIONS) if _builds_graph_once(record) else None


def _is_right(verdict: Verdict) -> ClaimTest:
    """Return the test that the solver is right whenever it gives this verdict."""

    def test(record: Record) -> Evidence | None:
        is_judged = record.verdict == verdict and (record.truth or "bad-model" in record.faults)
        return Evidence(broken=record.wrong) if is_judged else None

    return test


def _no_model_if(premise: Callable[[Record], bool]) -> ClaimTest:
    """Return the test that a formula is unsatisfiable whenever the premise holds of its record."""

    def test(record: Record) -> Evidence | None:
        if not (record.truth and premise(record)):
            return None
        return Evidence(broken=record.truth == "sat")

    return test


def _has_a_row_single_on_both_sides(record: Record) -> bool:
    return bool(record.ssc.facts.get(_Fact.SINGLE_ON_BOTH_SIDES))


def _has_an_unreachable_clause(record: Record) -> bool:
    """Return whether SSC stopped in Alg 4, at a column that its line 26 calls unreachable."""
    return (record.ssc.reason or "").startswith("compatibility")


def _same_size(record: Record) -> Evidence | None:
    """Test that the paper's matrices hold as many ones as the formula has literals."""
    ones = record.ssc.facts.get(_Fact.ONES)
    if ones is None or record.size is None:
        return None
    return Evidence(broken=ones != record.size)


def _a_swap_loses_a_clause(record: Record) -> Evidence | None:
    """Test that every swap of a variable that satisfies an unreachable clause falsifies another."""
    free_swap = record.ssc.facts.get(_Fact.FREE_SWAP)
    return None if free_swap is None else Evidence(broken=bool(free_swap))


def _is_optimal(record: Record) -> Evidence | None:
    """Test that no assignment satisfies more clauses than SSC's last assignment does."""
    return _at_most(record.ssc.optimum, record.ssc.satisfied)


MAXSAT = Claim("7, MaxSAT", "optimum", _is_optimal)
"""The claim that SSC's last assignment satisfies as many clauses as any assignment can."""

CLAIMS = (
    Claim('A "yes" is right', "-", _is_right("sat"), ssc_only=False),
    Claim('A "no" is right', "-", _is_right("unsat"), ssc_only=False),
    Claim("Rem 4.3, no model", "-", _no_model_if(_has_a_row_single_on_both_sides)),
    _shape_claim("Lemma 4.7, edges", _peak("edges"), 1, "(n-1)m"),
    _shape_claim("Prop 4.8, Alg 1", _peak("main_vertices"), _bounds.MAIN_VERTICES, "nm"),
    _shape_claim("Prop 4.9, Alg 2", _peak("growth"), _bounds.GROWTH, "nm"),
    _shape_claim("Cor 4.9.1, graph", _construction, _bounds.CONSTRUCTION, "nm"),
    _shape_claim("Cor 4.9.2, arrays", _array_operations, _bounds.ARRAY_WRITES, "nm"),
    _shape_claim("Prop 5.3, RP", _peak("removal"), _bounds.REMOVAL, "n(n+m)"),
    _shape_claim("Thm 5.4, Alg 3", _peak("cleaning"), _bounds.CLEANING, "n(n+m)"),
    _shape_claim("Prop 6.5, search", _peak("search"), _bounds.SEARCH, "nm"),
    _shape_claim("Thm 6.6, Alg 4-5", _peak("compatibility"), _bounds.COMPATIBILITY, "mn(n+m)"),
    Claim(
        "Thm 6.7, total",
        f"{_bounds.TOTAL}N^3",
        _within_size(_total, _bounds.TOTAL, 3),
        ssc_only=False,
    ),
    Claim("Prop 7.2, size", "= N", _same_size),
    Claim("Thm 7.3, total", "N^3", _within_size(_total, 1, 3), ssc_only=False),
    Claim("7 (ii), no model", "-", _no_model_if(_has_an_unreachable_clause)),
    Claim("7 (ii), one swap", "-", _a_swap_loses_a_clause),
    MAXSAT,
    _shape_claim("7.4, space", _peak("cells"), _bounds.SPACE, "nm"),
    Claim("7.4, space", "N^2", _within_size(_peak("cells"), 1, 2)),
)
"""Every claim of the paper that is tested, in the order of the tables' rows."""
