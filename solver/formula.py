"""A formula in conjunctive normal form, exactly as it was written."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Protocol

Clause = tuple[int, ...]

# The largest literal that fits the 32-bit integers of every mainstream solver.
MAX_VARIABLE = 2**31 - 1


@dataclass(frozen=True, slots=True)
class Formula:
    """Clauses of signed, non-zero literals over the variables 1 to `variables`."""

    clauses: tuple[Clause, ...]
    variables: int

    def __repr__(self) -> str:
        return f"<Formula: {self.variables} variables, {len(self.clauses)} clauses>"


class HasClauses(Protocol):
    """A `Formula`, or python-sat's `CNF`."""

    @property
    def clauses(self) -> Iterable[Iterable[int]]: ...


FormulaLike = HasClauses | Iterable[Iterable[int]]


def as_formula(source: FormulaLike) -> Formula:
    """Check and copy clauses from a caller."""
    if isinstance(source, Formula):
        return source
    if getattr(source, "atmosts", None):
        raise ValueError("cardinality constraints are not CNF: encode them as clauses first")
    rows = getattr(source, "clauses", source)
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise TypeError(f"expected clauses, not {type(rows).__name__}; read_dimacs() reads a file")
    clauses = tuple(_as_clause(row, number) for number, row in enumerate(rows, 1))
    highest = max(map(abs, chain.from_iterable(clauses)), default=0)
    if highest > MAX_VARIABLE:
        raise ValueError(f"variable {highest} is past the limit of {MAX_VARIABLE:,}")
    declared = getattr(source, "nv", None) or getattr(source, "variables", 0)
    return Formula(clauses, max(highest, declared))


def _as_clause(literals: Iterable[int], number: int) -> Clause:
    try:
        clause = tuple(map(operator.index, literals))
    except TypeError:
        raise TypeError(f"clause {number} is not a list of integers: {literals!r:.60}") from None
    if 0 in clause:
        raise ValueError(f"clause {number} holds 0, which is not a literal: drop the terminator")
    return clause
