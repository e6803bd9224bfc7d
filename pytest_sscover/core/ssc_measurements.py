"""The part of a record that only the bundled engines of SSC fill in."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class SscMeasurements:
    """What an engine of SSC tells of its run, so that the paper's claims can be tested.

    For any other solver, every field is empty.
    """

    rows: int | None = None
    """The number of rows of the paper's matrix, one for each variable that occurs."""
    columns: int | None = None
    """The number of columns of the paper's matrix, one for each clause but tautologies."""
    proved: bool | None = None
    """Whether SSC's verdict rests on a sound argument, and not only on the paper's claim."""
    reason: str | None = None
    """Where SSC stopped and why, if it answered "unsat"."""
    by_phase: Mapping[str, int] = field(default_factory=dict)
    """The number of operations in each phase of the algorithm."""
    peaks: Mapping[str, int] = field(default_factory=dict)
    """The greatest value of each quantity that the paper bounds, such as its graph's edges."""
    satisfied: int | None = None
    """The number of clauses that SSC's last assignment satisfies."""
    optimum: int | None = None
    """The most clauses that any assignment satisfies, if that was worked out."""
    facts: Mapping[str, int] = field(default_factory=dict)
    """Further numbers that the paper's claims speak of, by the names in `solver.facts.Fact`."""
