"""Trivial formulas, on which a solver may fail for reasons that have nothing to do with search."""

from collections.abc import Callable
from typing import NamedTuple

from .formulas import is_call, variables_of
from .fuzz_input import FuzzInput


class EdgeCase(NamedTuple):
    """An unusual feature of a formula, such as an empty clause."""

    name: str
    example: FuzzInput
    """The simplest formula that has the feature."""
    is_present_in: Callable[[FuzzInput], bool]
    """The test of whether an input has the feature."""


def _solves_no_clauses(fuzz_input: FuzzInput) -> bool:
    return not fuzz_input.clauses or is_call(fuzz_input.lines[0])


def _has_empty_clause(fuzz_input: FuzzInput) -> bool:
    return any(not clause for clause in fuzz_input.clauses)


def _has_unit_clause(fuzz_input: FuzzInput) -> bool:
    return any(len(clause) == 1 for clause in fuzz_input.clauses)


def _has_opposite_units(fuzz_input: FuzzInput) -> bool:
    units = {clause[0] for clause in fuzz_input.clauses if len(clause) == 1}
    return any(-literal in units for literal in units)


def _has_repeated_literal(fuzz_input: FuzzInput) -> bool:
    return any(len(set(clause)) < len(clause) for clause in fuzz_input.clauses)


def _has_tautology(fuzz_input: FuzzInput) -> bool:
    return any(-literal in clause for clause in fuzz_input.clauses for literal in clause)


def _has_repeated_clause(fuzz_input: FuzzInput) -> bool:
    distinct = {frozenset(clause) for clause in fuzz_input.clauses}
    return len(distinct) < len(fuzz_input.clauses)


def _has_unused_variable(fuzz_input: FuzzInput) -> bool:
    return len(variables_of(fuzz_input.lines)) < fuzz_input.variables


NO_CLAUSES = EdgeCase("no clauses", FuzzInput(()), _solves_no_clauses)
EDGE_CASES = (
    NO_CLAUSES,
    EdgeCase("an empty clause", FuzzInput(((),)), _has_empty_clause),
    EdgeCase("a unit clause", FuzzInput(((1,),)), _has_unit_clause),
    EdgeCase("opposite unit clauses", FuzzInput(((1,), (-1,))), _has_opposite_units),
    EdgeCase("a repeated literal", FuzzInput(((1, 1),)), _has_repeated_literal),
    EdgeCase("a tautology", FuzzInput(((1, -1),)), _has_tautology),
    EdgeCase("a repeated clause", FuzzInput(((1, 2), (1, 2))), _has_repeated_clause),
    EdgeCase("an unused variable", FuzzInput(((1, 3),), unused=1), _has_unused_variable),
)
CONTROL = FuzzInput(((1, 2, 3), (-1, -2)))
"""A trivial formula with no edge case. If a solver fails on it, no edge case is to blame."""
OPENING = (NO_CLAUSES.example, CONTROL, *(edge_case.example for edge_case in EDGE_CASES[1:]))
"""The trivial formulas that a fuzz run tries before any random formula."""
