"""Shuffled copies of a formula, with its variables renamed and its clauses reordered.

Known failures and stored counts depend on the copies, so they must never change. The orders are
therefore drawn from a standard hash, and not from a library's random numbers.
"""

import hashlib
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..utils.bundled import solver
from .loaded import FormulaFields, LoadedFormula
from .model_check import occurring_variables

_Numbers = NDArray[np.integer]
_KEY_TYPE = np.dtype("<u8")


class ShuffledCopy(LoadedFormula):
    """One numbered copy of a formula, which has a model just if its `source` has one.

    Only the variables that occur swap names, and signs are kept. In a sequence, a clause stays
    between the same two calls.
    """

    def __init__(self, source: LoadedFormula, number: int) -> None:
        self.source = source
        self.number = number
        assumed = [abs(literal) for call in source.calls for literal in call.assumptions]
        occurring = occurring_variables(source.formula)
        self._variables = np.union1d(occurring, np.array(assumed, np.int64))
        order = _keys(f"variables {number}", self._variables.size).argsort(kind="stable")
        self._new_names = self._variables[order]
        self._old_names = self._variables[order.argsort()]

        literals, offsets = _reordered_clauses(source, number)
        renamed = self._renamed(literals, self._new_names).astype(np.int32)
        formula = solver.Formula.from_arrays(renamed, offsets, source.formula.variables)
        calls = [call._replace(assumptions=self.in_copy(call.assumptions)) for call in source.calls]
        super().__init__(formula, calls=tuple(calls) if source.is_sequence else ())

    @cached_property
    def fields(self) -> FormulaFields:
        """The source's fields, with its digest, so that all the copies count as one formula."""
        return self.source.fields

    def in_copy(self, literals: Sequence[int]) -> tuple[int, ...]:
        """Translate literals of the source into those of the copy."""
        return tuple(self._renamed(np.array(literals, np.int64), self._new_names).tolist())

    def in_source(self, literals: Sequence[int]) -> tuple[int, ...]:
        """Translate literals of the copy into those of the source."""
        return tuple(self._renamed(np.array(literals, np.int64), self._old_names).tolist())

    def _renamed(self, literals: _Numbers, names: _Numbers) -> _Numbers:
        renamed: _Numbers = names[self._variables.searchsorted(abs(literals))] * np.sign(literals)
        return renamed


def _reordered_clauses(source: LoadedFormula, number: int) -> tuple[_Numbers, _Numbers]:
    """Return the literals and the offsets of a formula's clauses, in the order of one copy."""
    formula = source.formula
    call_ends = [call.clause_count for call in source.calls]
    next_calls = np.searchsorted(call_ends, np.arange(formula.clause_count), side="right")
    order = np.lexsort((_keys(f"clauses {number}", formula.clause_count), next_calls))

    lengths = np.diff(formula.offsets)[order]
    offsets = np.concatenate(([0], lengths.cumsum()))
    shifts = np.repeat(formula.offsets[order] - offsets[:-1], lengths)
    return formula.literals[np.arange(shifts.size) + shifts], offsets


def _keys(purpose: str, count: int) -> _Numbers:
    """Return `count` random numbers to sort by, which are always the same for one `purpose`."""
    stream = hashlib.shake_128(purpose.encode()).digest(count * _KEY_TYPE.itemsize)
    return np.frombuffer(stream, _KEY_TYPE)
