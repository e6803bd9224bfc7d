"""The part of a record that only the engines fill in."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class SscMeasurements:
    """What an engine tells of its run, so that the paper's claims can be tested.

    For any other solver, every field is empty.
    """

    rows: int | None = None
    """The number of variables that occur, which are the rows of SSC's matrix."""
    columns: int | None = None
    """The number of clauses, less tautologies, which are the columns of SSC's matrix."""
    proved: bool | None = None
    """Whether SSC's verdict has a sound argument, beyond the paper's claim."""
    reason: str | None = None
    """Where SSC stopped and why, if it answered "unsat"."""
    by_phase: Mapping[str, int] = field(default_factory=dict)
    """The number of operations in each phase of SSC."""
    peaks: Mapping[str, int] = field(default_factory=dict)
    """The peak of each quantity that the paper bounds, such as the graph's edges."""
    satisfied: int | None = None
    """The number of clauses that are satisfied by the assignment with which SSC's search ended."""
    optimum: int | None = None
    """The most clauses that any assignment satisfies, if that was worked out."""
    facts: Mapping[str, int] = field(default_factory=dict)
    """Further numbers with which to test the paper's claims, by name.

    The names are those in `solver.facts.Fact`.
    """
