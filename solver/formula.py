"""A formula in conjunctive normal form, exactly as it was written."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, Self

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .flat import Flat, Literals, Offsets

Clause = tuple[int, ...]

# The largest literal that fits the 32-bit integers of every mainstream solver.
MAX_VARIABLE = 2**31 - 1


class _BuiltOnDemand:
    """A descriptor that builds `Formula.clauses` from the arrays when it is first read."""

    def __get__(self, formula: Formula | None, owner: type) -> tuple[Clause, ...]:
        if formula is None:
            raise AttributeError("clauses")  # which tells `dataclass` that there is no default
        clauses = vars(formula)["clauses"] = formula.flat.tuples()
        return clauses


@dataclass(frozen=True)
class Formula:
    """Clauses of signed, non-zero literals over the variables 1 to `variables`.

    All work is done on two flat arrays, `literals` and `offsets`. The tuples of `clauses` take ten
    times their memory, so each form is made from the other only when it is asked for.
    """

    if not TYPE_CHECKING:
        clauses = _BuiltOnDemand()
    clauses: tuple[Clause, ...]
    variables: int

    def __post_init__(self) -> None:
        vars(self)["clauses"] = tuple(_as_tuples(self.clauses))

    @classmethod
    def from_arrays(cls, literals: ArrayLike, offsets: ArrayLike, variables: int) -> Self:
        """Make a formula from the arrays `literals` and `offsets`.

        Arrays of int32 and int64 are shared, not copied, so do not write to them afterwards.
        """
        from .flat import Flat  # numpy is slow to import

        formula = cls.__new__(cls)
        vars(formula).update(flat=Flat.from_arrays(literals, offsets), variables=variables)
        return formula

    @cached_property
    def flat(self) -> Flat:
        from .flat import Flat

        try:
            return Flat.from_clauses(self.clauses)
        except OverflowError:
            highest = min(self.variables, MAX_VARIABLE)
            raise ValueError(f"a literal lies outside the variables 1 to {highest}") from None

    @property
    def literals(self) -> Literals:
        """A read-only array of all clauses end to end, with no terminating zeros."""
        return self.flat.literals

    @property
    def offsets(self) -> Offsets:
        """A read-only array such that clause `i` is `literals[offsets[i] : offsets[i + 1]]`."""
        return self.flat.offsets

    @property
    def clause_count(self) -> int:
        return self.flat.clause_count if self._is_flat else len(self.clauses)

    def clause(self, index: int) -> Clause:
        """Return `clauses[index]`, without building the other clauses."""
        return self.flat.clause(index) if self._is_flat else self.clauses[index]

    @property
    def _is_flat(self) -> bool:
        return "flat" in vars(self)

    def __repr__(self) -> str:
        return f"<Formula: {self.variables} variables, {self.clause_count} clauses>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula) or type(other) is not type(self):
            return NotImplemented
        if self._is_flat and other._is_flat:
            return (self.variables, self.flat) == (other.variables, other.flat)
        return (self.variables, self.clauses) == (other.variables, other.clauses)

    def __getstate__(self) -> dict[str, object]:
        state = vars(self).copy()
        if self._is_flat:
            state.pop("clauses", None)
        return state

    def __setstate__(self, state: dict[str, object] | list[object]) -> None:
        # Version 0.1 pickled a list of the two fields.
        fields = zip(("clauses", "variables"), state, strict=True)
        vars(self).update(state if isinstance(state, dict) else fields)


class HasClauses(Protocol):
    """A `Formula`, or python-sat's `CNF`."""

    @property
    def clauses(self) -> Iterable[Iterable[int]]: ...


FormulaLike = HasClauses | Iterable[Iterable[int]]


def as_formula(source: FormulaLike) -> Formula:
    """Check and copy clauses from a caller."""
    if isinstance(source, Formula):
        return source
    _refuse_more_than_clauses(source)
    rows, declared = _clauses_and_variables(source)
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise TypeError(f"expected clauses, not {type(rows).__name__}; read_dimacs() reads a file")
    literals: list[int] = []
    offsets = [0]
    for clause in _as_tuples(rows):
        if 0 in clause:
            number = len(offsets)
            raise ValueError(
                f"clause {number} holds 0, which is not a literal: drop the terminator"
            )
        literals += clause
        offsets.append(len(literals))
    highest = max(map(abs, literals), default=0)
    if highest > MAX_VARIABLE:
        raise ValueError(f"variable {highest} is past the limit of {MAX_VARIABLE:,}")
    return Formula.from_arrays(array("i", literals), offsets, max(highest, declared))


def _clauses_and_variables(source: Any) -> tuple[Any, int]:
    """Return a formula's clauses, and how many variables it declares, or 0 if it declares none."""
    clauses = getattr(source, "clauses", source)
    if hasattr(source, "clauses") and callable(clauses):  # as in CNFgen
        count_variables = getattr(source, "number_of_variables", None)
        return clauses(), count_variables() if count_variables else 0
    declared = getattr(source, "nv", None) or getattr(source, "variables", 0)
    # python-sat sets `nv` to 0.5 once an empty `CNF` has been part of an expression.
    return clauses, int(declared)


def _refuse_more_than_clauses(source: Any) -> None:
    """Refuse python-sat's formulas that are not plain CNF.

    They are recognised by their attributes, so that python-sat need not be imported.
    """
    if getattr(source, "atmosts", None):
        raise ValueError("cardinality constraints are not CNF: encode them as clauses first")
    if hasattr(source, "soft") and hasattr(source, "hard"):
        raise TypeError("weighted clauses are not CNF: pass `.hard`, or `.unweighted()` for all")
    # An expression's `clauses` are at most those of its outermost operator. Nor can we clausify it
    # for the caller: python-sat may give a helper variable the number of an atom.
    is_expression = hasattr(source, "clausify") and not hasattr(source, "nv")
    if is_expression and not (source.clauses and source.clauses == list(source)):
        raise TypeError(
            f"python-sat's {type(source).__name__} is an expression, not CNF: pass "
            "list(expression). Give its atoms names, since numbers can clash with helper variables"
        )


def _as_tuples(rows: Iterable[Iterable[int]]) -> Iterator[Clause]:
    for number, row in enumerate(rows, 1):
        try:
            clause = tuple(map(operator.index, row))
            if not clause and hasattr(row, "clausify"):  # such as python-sat's constant True
                raise TypeError
        except TypeError:
            raise TypeError(f"clause {number} is not a list of integers: {row!r:.60}") from None
        yield clause
