"""A sequence of calls, as a program makes them that uses a solver as a library."""

from typing import NamedTuple

from .formula import Formula


class Call(NamedTuple):
    """One request to solve the clauses that have been added so far."""

    clause_count: int
    """How many clauses were added before this call."""
    assumptions: tuple[int, ...] = ()
    """Literals that must be true, in this call alone."""


class CallSequence(NamedTuple):
    """Clauses in the order that they are added, and the calls that come between them."""

    formula: Formula
    """All the clauses. Its variables include those that are only assumed."""
    calls: tuple[Call, ...]
    """The calls in order. There are none for a plain formula, which is solved once at its end."""
