"""The store of all the clauses of a formula and its LRAT proof, and of when each is deleted."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..utils.bundled import solver
from .flat_lists import Lists, Numbers, offsets_of
from .formats import ProofFormatError
from .lrat_steps import Steps

_LOWEST_LITERAL = 2
_HIGHEST_LITERAL = 2**32 - 1
_CLAUSES_AT_ONCE = 2**12
# Ids index an array directly, unless the highest is more than this many times their number.
_MOST_SPARSENESS = 4


class ClauseStore:
    """A formula's clauses and then an LRAT proof's lemmas, each known by its index in that order.

    Literals are stored as codes: twice the variable, plus 1 if negative. So `literal ^ 1` is a
    literal's negation, and `literal >> 1` its variable.
    """

    def __init__(self, formula: solver.Formula, blocks: Sequence[Steps]) -> None:
        """Store the clauses, and note when each is deleted.

        Raise `ProofFormatError` if a lemma holds a number that is no literal.
        """
        for steps in blocks:
            _require_literals(steps)
        formula_codes = abs(formula.literals).astype(np.int64) << 1 | (formula.literals < 0)
        if formula.variables < 2**30:
            formula_codes = formula_codes.astype(np.int32)
        self.literals = np.concatenate([formula_codes, *(steps.lemmas.values for steps in blocks)])
        lengths = np.diff(formula.offsets), *(steps.lemmas.lengths for steps in blocks)
        self.lengths = np.concatenate(lengths).astype(np.intp)
        self.offsets = offsets_of(self.lengths)
        self.variables = int(self.literals.max(initial=0)) // 2 + 1
        """One more than the highest variable of any clause."""
        self.at = Lists(self.literals, self.offsets).at
        """The function that returns the literals of the clause with an index."""
        self.count = self.lengths.size

        ids = np.arange(1, formula.clause_count + 1), *(steps.ids >> 1 for steps in blocks)
        self._by_id = _IdTable(np.concatenate(ids))
        self._deleted_before = np.full(self.count + 1, self.count)
        """For each clause, the index of the first lemma after its deletion, or else `count`.

        The extra last entry takes the deletions of ids that no clause has.
        """
        first_lemma = formula.clause_count
        for steps in blocks:
            self._note_deletions(steps, first_lemma)
            first_lemma += steps.ids.size

    def _note_deletions(self, steps: Steps, first_lemma: int) -> None:
        next_lemmas = first_lemma + steps.numbers.searchsorted(steps.deletion_numbers)
        deleted = self.indices(steps.deletions.values)
        np.minimum.at(self._deleted_before, deleted, next_lemmas.repeat(steps.deletions.lengths))

    def indices(self, id_codes: Numbers) -> Numbers:
        """Return the index of the clause that each id names, or `count` if no clause has it.

        Each id comes as in binary LRAT: doubled, plus 1 if it is negative.
        """
        return self._by_id.indices(id_codes >> 1)

    def are_live(self, indices: Numbers, lemmas: Numbers | int) -> NDArray[np.bool_]:
        """Return whether each clause was added before its lemma, and not deleted before it."""
        live: NDArray[np.bool_] = (indices < lemmas) & (lemmas < self._deleted_before[indices])
        return live

    def live_with(self, literal: int, *, before: int) -> list[int]:
        """Return the indices of the clauses with `literal` that are live at one lemma.

        They are those added before the lemma with index `before`, and not yet deleted.
        """
        sorted_literals, holders = self._occurrences
        bounds = np.array([literal - 1, literal], sorted_literals.dtype)
        start, end = sorted_literals.searchsorted(bounds, "right")
        candidates = holders[start:end]
        live: list[int] = candidates[self.are_live(candidates, before)].tolist()
        return live

    @cached_property
    def repeat_a_variable(self) -> NDArray[np.bool_]:
        """For each clause, whether it holds some variable twice, with either sign."""
        repeats = np.zeros(self.count, np.bool_)
        for first in range(0, self.count, _CLAUSES_AT_ONCE):
            lengths = self.lengths[first : first + _CLAUSES_AT_ONCE]
            variables = self.literals[self.offsets[first] : self.offsets[first + lengths.size]] >> 1
            # A key has the clause in its high half and the variable in its low half.
            keys = np.sort(np.arange(lengths.size).repeat(lengths) << 32 | variables)
            repeated_keys = keys[1:][keys[1:] == keys[:-1]]
            repeats[first + (repeated_keys >> 32)] = True
        return repeats

    @cached_property
    def _occurrences(self) -> tuple[Numbers, Numbers]:
        """All the stored literals in ascending order, and each one's clause index.

        Only the check of a RAT lemma needs them.
        """
        order = self.literals.argsort()
        holders = np.arange(self.count, dtype=np.int32).repeat(self.lengths)
        return self.literals[order], holders[order]


class _IdTable:
    """A map from a clause's id to its index. Its memory grows with the number of ids alone."""

    def __init__(self, ids: Numbers) -> None:
        self._sorted_ids, self._first_indices = np.unique(ids, return_index=True)
        self._missing = ids.size
        self._index_by_id = None
        highest = int(ids.max(initial=0))
        if highest <= _MOST_SPARSENESS * ids.size:
            # Any higher id is clipped to the extra last entry.
            self._index_by_id = np.full(highest + 2, self._missing)
            self._index_by_id[self._sorted_ids] = self._first_indices

    def indices(self, ids: Numbers) -> Numbers:
        """Return the index of the first clause with each id, or the number of clauses if none."""
        if self._index_by_id is not None:
            return self._index_by_id.take(ids, mode="clip")
        places = self._sorted_ids.searchsorted(ids)
        is_known = self._sorted_ids.take(places, mode="clip") == ids
        return np.where(is_known, self._first_indices.take(places, mode="clip"), self._missing)


def _require_literals(steps: Steps) -> None:
    """Raise `ProofFormatError` if a lemma holds a number too low or high for a literal."""
    codes, offsets = steps.lemmas
    is_invalid = (codes < _LOWEST_LITERAL) | (codes.astype(np.int64) > _HIGHEST_LITERAL)
    if is_invalid.any():
        row = offsets.searchsorted(is_invalid.argmax(), "right") - 1
        number = steps.numbers[row]
        raise ProofFormatError(f"step {number:,} holds a huge number, or one that is no literal")
