"""Trivial formulas, on which a solver may fail for reasons that have nothing to do with search."""

from collections.abc import Callable
from typing import NamedTuple

from .formulas import Clauses, is_call, variables_of
from .fuzz_input import FuzzInput


class EdgeCase(NamedTuple):
    """A feature of a formula, with the simplest formula that has it."""

    name: str
    example: FuzzInput
    shown_by: Callable[[FuzzInput], bool]


def _any_clause(test: Callable[[tuple[int, ...]], bool]) -> Callable[[FuzzInput], bool]:
    return lambda fuzz_input: any(map(test, fuzz_input.clauses))


def _twins(clauses: Clauses) -> bool:
    return len(set(map(frozenset, clauses))) < len(clauses)


def _solves_no_clauses(fuzz_input: FuzzInput) -> bool:
    return not fuzz_input.clauses or is_call(fuzz_input.lines[0])


NO_CLAUSES = EdgeCase("no clauses", FuzzInput(()), _solves_no_clauses)
EDGE_CASES = (
    NO_CLAUSES,
    EdgeCase("an empty clause", FuzzInput(((),)), _any_clause(lambda c: not c)),
    EdgeCase("a unit clause", FuzzInput(((1,),)), _any_clause(lambda c: len(c) == 1)),
    EdgeCase(
        "opposite unit clauses",
        FuzzInput(((1,), (-1,))),
        lambda s: any((-c[0],) in s.clauses for c in s.clauses if len(c) == 1),
    ),
    EdgeCase(
        "a repeated literal", FuzzInput(((1, 1),)), _any_clause(lambda c: len(set(c)) < len(c))
    ),
    EdgeCase("a tautology", FuzzInput(((1, -1),)), _any_clause(lambda c: any(-x in c for x in c))),
    EdgeCase("a repeated clause", FuzzInput(((1, 2), (1, 2))), lambda s: _twins(s.clauses)),
    EdgeCase(
        "an unused variable",
        FuzzInput(((1, 3),), unused=1),
        lambda s: len(variables_of(s.lines)) < s.variables,
    ),
)
# It has none of the edge cases. A solver that fails on it too is not tripped by one of them.
CONTROL = FuzzInput(((1, 2, 3), (-1, -2)))
OPENING = (NO_CLAUSES.example, CONTROL, *(edge_case.example for edge_case in EDGE_CASES[1:]))
