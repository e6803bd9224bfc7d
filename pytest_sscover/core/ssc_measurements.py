"""The part of a record that only the bundled solvers of Margaryan's algorithm SSC fill in."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class SscMeasurements:
    """What a bundled solver tells of its run, so that the claims made for SSC can be tested.

    SSC is the algorithm of Margaryan's paper. For any other solver, every field is empty.
    """

    rows: int | None = None
    """The number of variables that occur, which are the rows of the bundled solvers' matrix."""
    columns: int | None = None
    """The number of clauses, less tautologies: the columns of the bundled solvers' matrix."""
    proved: bool | None = None
    """Whether the algorithm SSC's verdict has a sound argument, beyond its author's claim."""
    reason: str | None = None
    """Where the algorithm SSC stopped and why, if it answered "unsat"."""
    by_phase: Mapping[str, int] = field(default_factory=dict)
    """The number of operations in each phase of the algorithm SSC."""
    peaks: Mapping[str, int] = field(default_factory=dict)
    """The peak of each quantity that the paper on the algorithm SSC bounds, such as graph edges."""
    satisfied: int | None = None
    """The number of clauses that are satisfied by the assignment with which SSC's search ended."""
    optimum: int | None = None
    """The most clauses that any assignment satisfies, if that was worked out."""
    facts: Mapping[str, int] = field(default_factory=dict)
    """Further numbers with which to test the claims made for the algorithm SSC, by name.

    The names are those in `solver.facts.Fact`.
    """
