"""All the clauses of a formula and its LRAT proof, and when each is live."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..core.bundled import solver
from .flat_lists import Lists, Numbers, offsets_of
from .formats import ProofFormatError
from .lrat_steps import Steps

_HIGHEST_LITERAL = 2**32 - 1
_CLAUSES_AT_ONCE = 2**12


class Clauses:
    """The formula's clauses and then the lemmas, each known by its index in that order.

    Literals are codes, so `literal ^ 1` is a literal's negation and `literal >> 1` its variable.
    """

    def __init__(self, formula: solver.Formula, blocks: Sequence[Steps]) -> None:
        for steps in blocks:
            _require_literals(steps)
        own = abs(formula.literals).astype(np.int64) << 1 | (formula.literals < 0)
        own = own.astype(np.int32) if formula.variables < 2**30 else own
        self.literals = np.concatenate([own, *(steps.lemmas.values for steps in blocks)])
        lengths = np.diff(formula.offsets), *(steps.lemmas.lengths for steps in blocks)
        self.lengths = np.concatenate(lengths).astype(np.intp)
        self.offsets = offsets_of(self.lengths)
        self.variables = int(self.literals.max(initial=0)) // 2 + 1
        self.at = Lists(self.literals, self.offsets).at

        self.count = count = self.lengths.size
        ids = np.arange(1, formula.clause_count + 1), *(steps.ids >> 1 for steps in blocks)
        self._by_id = _IdTable(np.concatenate(ids))
        self._deleted_before = np.full(count + 1, count)
        """For each clause, the first lemma that may no longer use it. Unknown ids go last."""
        lemmas = formula.clause_count
        for steps in blocks:
            earlier = lemmas + steps.numbers.searchsorted(steps.deletion_numbers)
            deleted = self.indices(steps.deletions.values)
            np.minimum.at(self._deleted_before, deleted, earlier.repeat(steps.deletions.lengths))
            lemmas += steps.ids.size

    def indices(self, id_codes: Numbers) -> Numbers:
        """An id that no clause has gives `count`."""
        return self._by_id.indices(id_codes >> 1)

    def are_live(self, indices: Numbers, lemmas: Numbers | int) -> NDArray[np.bool_]:
        """Whether each clause is there for its lemma: added before it, and not deleted."""
        live: NDArray[np.bool_] = (indices < lemmas) & (lemmas < self._deleted_before[indices])
        return live

    def live_with(self, literal: int, *, before: int) -> list[int]:
        ordered, holders = self._occurrences
        start, end = ordered.searchsorted(np.array([literal - 1, literal], ordered.dtype), "right")
        found: list[int] = holders[start:end][self.are_live(holders[start:end], before)].tolist()
        return found

    @cached_property
    def repeat_a_variable(self) -> NDArray[np.bool_]:
        repeats = np.zeros(self.count, np.bool_)
        for first in range(0, self.count, _CLAUSES_AT_ONCE):
            lengths = self.lengths[first : first + _CLAUSES_AT_ONCE]
            variables = self.literals[self.offsets[first] : self.offsets[first + lengths.size]] >> 1
            keys = np.sort(np.arange(lengths.size).repeat(lengths) << 32 | variables)
            repeats[first + (keys[1:][keys[1:] == keys[:-1]] >> 32)] = True
        return repeats

    @cached_property
    def _occurrences(self) -> tuple[Numbers, Numbers]:
        """Every literal in ascending order, and the clause that holds it. Only RAT needs them."""
        order = self.literals.argsort()
        return self.literals[order], np.arange(self.count, dtype=np.int32).repeat(self.lengths)[
            order
        ]


class _IdTable:
    """The index of each id. Its memory follows the number of ids, however high they are."""

    def __init__(self, ids: Numbers) -> None:
        self._ids, self._first = np.unique(ids, return_index=True)
        self._missing = ids.size
        self._direct = None
        if (highest := int(ids.max(initial=0))) <= 4 * ids.size:
            self._direct = np.full(highest + 2, self._missing)
            self._direct[self._ids] = self._first

    def indices(self, ids: Numbers) -> Numbers:
        """Of an id that is used twice, the first."""
        if self._direct is not None:
            return self._direct.take(ids, mode="clip")
        places = self._ids.searchsorted(ids)
        found = self._ids.take(places, mode="clip") == ids
        return np.where(found, self._first.take(places, mode="clip"), self._missing)


def _require_literals(steps: Steps) -> None:
    values, offsets = steps.lemmas
    if (strays := (values < 2) | (values.astype(np.int64) > _HIGHEST_LITERAL)).any():
        number = steps.numbers[offsets.searchsorted(strays.argmax(), "right") - 1]
        raise ProofFormatError(f"step {number:,} holds a huge number, or one that is no literal")
