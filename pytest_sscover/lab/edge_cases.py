"""Trivial formulas, on which a solver may fail for reasons that have nothing to do with search."""

from collections.abc import Callable
from typing import NamedTuple

from .formulas import Clauses
from .fuzz_input import Specimen


class Trait(NamedTuple):
    name: str
    example: Specimen
    shown_by: Callable[[Specimen], bool]


def _any_clause(test: Callable[[tuple[int, ...]], bool]) -> Callable[[Specimen], bool]:
    return lambda specimen: any(map(test, specimen.clauses))


def _twins(clauses: Clauses) -> bool:
    return len(set(map(frozenset, clauses))) < len(clauses)


NO_CLAUSES = Trait("no clauses", Specimen(()), lambda specimen: not specimen.clauses)
TRAITS = (
    NO_CLAUSES,
    Trait("an empty clause", Specimen(((),)), _any_clause(lambda c: not c)),
    Trait("a unit clause", Specimen(((1,),)), _any_clause(lambda c: len(c) == 1)),
    Trait(
        "opposite unit clauses",
        Specimen(((1,), (-1,))),
        lambda s: any((-c[0],) in s.clauses for c in s.clauses if len(c) == 1),
    ),
    Trait("a repeated literal", Specimen(((1, 1),)), _any_clause(lambda c: len(set(c)) < len(c))),
    Trait("a tautology", Specimen(((1, -1),)), _any_clause(lambda c: any(-x in c for x in c))),
    Trait("a repeated clause", Specimen(((1, 2), (1, 2))), lambda s: _twins(s.clauses)),
    Trait(
        "an unused variable",
        Specimen(((1, 3),), unused=1),
        lambda s: len({abs(x) for clause in s.clauses for x in clause}) < s.variables,
    ),
)
# It has none of the traits. A solver that fails on it too is not tripped by one of them.
CONTROL = Specimen(((1, 2, 3), (-1, -2)))
OPENING = (NO_CLAUSES.example, CONTROL, *(trait.example for trait in TRAITS[1:]))
