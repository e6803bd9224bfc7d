"""The paper's claims that a record can bear out or refute, with their tests.

As in the paper, n is the number of rows (variables), and m the number of columns (clauses).
docs/findings.md says how each statement is read.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..core.record import Record, Verdict
from ..utils.bundled import solver

_bounds = solver.bounds
_Fact = solver.facts.Fact


def by_ssc(record: Record) -> bool:
    """Return whether a record's solver is SSC as published, with any options."""
    return record.solver in ("ssc", "ssc-literal")


class Evidence(NamedTuple):
    """What one record shows of one claim."""

    broken: bool
    """Whether the record refutes the claim."""
    ratio: float | None = None
    """The measured value divided by the claimed bound, if the claim has one."""


ClaimTest = Callable[[Record], Evidence | None]
"""A function that returns what a record shows of a claim, or None if it shows nothing."""


class Claim(NamedTuple):
    """A claim of the paper, with the test that checks a record against it."""

    name: str
    bound: str
    """The claimed bound as a table shows it, such as "N^3", or "-" if no bound is claimed."""
    test: ClaimTest
    ssc_only: bool = True
    """Whether the claim covers only SSC as published, and not our variant `ssc-backtrack`."""

    def evidence(self, record: Record) -> Evidence | None:
        """Return what a record shows of this claim, or None if it shows nothing."""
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
    """Return the claim that a cost is at most `c` times `shape`, which is a key of `_SHAPES`."""

    def test(record: Record) -> Evidence | None:
        if not (record.rows and record.columns):
            return None
        allowed = c * _SHAPES[shape](record.rows, record.columns)
        return _at_most(measure(record), allowed)

    bound = f"{c}{shape}" if c > 1 else shape
    return Claim(name, bound, test)


def _within_size(measure: _Measure, c: int, power: int) -> ClaimTest:
    """Return a test that a record's measured cost is at most `c * N**power`."""

    def test(record: Record) -> Evidence | None:
        if not record.size:
            return None
        return _at_most(measure(record), c * record.size**power)

    return test


def _peak(name: str) -> _Measure:
    return lambda record: record.peaks.get(name)


def _total(record: Record) -> int | None:
    """Return the number of operations that SSC itself counted, even if Valgrind counted too."""
    if record.counted == "reported":
        return record.operations
    return sum(record.by_kind.values()) or None


def _builds_graph_once(record: Record) -> bool:
    """Return whether a run built its graph just once, as Corollaries 4.9.1 and 4.9.2 assume.

    With the option `revive`, a run builds parts of its graph again.
    """
    return bool(record.peaks) and not record.options.get("revive")


def _construction(record: Record) -> int | None:
    """Return the operations that SSC spent on building its graph (Alg 1 and Alg 2)."""
    main_vertices = record.by_phase.get("main_vertices")
    growth = record.by_phase.get("growth")
    if not _builds_graph_once(record) or main_vertices is None or growth is None:
        return None
    return main_vertices + growth


def _array_operations(record: Record) -> int | None:
    return record.facts.get(_Fact.ARRAY_OPERATIONS) if _builds_graph_once(record) else None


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
    return bool(record.facts.get(_Fact.SINGLE_ON_BOTH_SIDES))


def _has_an_unreachable_clause(record: Record) -> bool:
    """Return whether SSC answered "no" because it found no way to satisfy a falsified clause.

    That happens in Alg 4, and the paper calls such a clause unreachable.
    """
    return (record.reason or "").startswith("compatibility")


def _same_size(record: Record) -> Evidence | None:
    """Test that SSC's matrices for a formula hold as many ones as the formula has literals."""
    ones = record.facts.get(_Fact.ONES)
    if ones is None or record.size is None:
        return None
    return Evidence(broken=ones != record.size)


def _a_swap_loses_a_clause(record: Record) -> Evidence | None:
    """Test that no single flip satisfies the clause at which SSC gave up and falsifies no other."""
    free_swap = record.facts.get(_Fact.FREE_SWAP)
    return None if free_swap is None else Evidence(broken=bool(free_swap))


def _is_optimal(record: Record) -> Evidence | None:
    """Test that no assignment satisfies more clauses than SSC's last assignment does."""
    return _at_most(record.optimum, record.satisfied)


MAXSAT = Claim("7, MaxSAT", "optimum", _is_optimal)
"""The claim that no assignment satisfies more clauses than SSC's last one does."""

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
"""Every claim that is tested, in the order in which reports list them."""
