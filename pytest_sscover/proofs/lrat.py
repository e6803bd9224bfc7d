"""The built-in checker of LRAT. Every lemma up to the empty clause is checked, needed or not.

Each lemma names its hints, so many can be checked at once. `_plainly_follow` accepts the usual
kind in bulk: a chain of unit clauses that ends in a conflict. Whatever it does not accept goes
to `lrat_lemma.follows`, one lemma at a time, which has the last word.
"""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..core.bundled import solver
from ..core.text import clause_text
from .flat_lists import Lists, Numbers, offsets_of, ranges
from .formats import ProofFormatError
from .lrat_clauses import Clauses
from .lrat_lemma import follows
from .lrat_steps import Steps, signed, steps_in

# A batch should fit in the processor's cache.
_LITERALS_AT_ONCE = 2**15
_MOST_CELLS = 2**22


def flaw_in_proof(formula: solver.Formula, path: Path) -> str | None:
    try:
        blocks = list(_up_to_the_empty_clause(path))
        clauses = Clauses(formula, blocks)
    except ProofFormatError as error:
        return f"the proof cannot be read: {error}"
    first = formula.clause_count
    for steps in blocks:
        if flaw := _flaw_in_block(clauses, steps, first):
            return flaw
        first += steps.ids.size
    return "the proof does not lead to the empty clause" if clauses.lengths.all() else None


def _up_to_the_empty_clause(path: Path) -> Iterator[Steps]:
    for steps in steps_in(path):
        if steps.lemmas.lengths.all():
            yield steps
            continue
        count = int(steps.lemmas.lengths.argmin()) + 1
        lemmas, hints = (_part(lists, 0, count) for lists in (steps.lemmas, steps.hints))
        yield steps._replace(
            numbers=steps.numbers[:count], ids=steps.ids[:count], lemmas=lemmas, hints=hints
        )
        return


def _part(lists: Lists, start: int, end: int) -> Lists:
    offsets = lists.offsets[start : end + 1]
    return Lists(lists.values[offsets[0] : offsets[-1]], offsets - offsets[0])


def _flaw_in_block(clauses: Clauses, steps: Steps, first: int) -> str | None:
    """`first` is the index of the block's first lemma."""
    if not steps.ids.size:
        return None
    lemmas = first + np.arange(steps.ids.size)
    hints = Lists(clauses.indices(steps.hints.values), steps.hints.offsets)
    owners = np.arange(lemmas.size).repeat(hints.lengths)
    if not (fresh := clauses.indices(steps.ids) == lemmas).all():
        row = fresh.argmin()
        return f"step {steps.numbers[row]:,} of the proof uses the id {steps.ids[row] // 2} again"
    if not (live := clauses.are_live(hints.values, first + owners)).all():
        step, named = steps.numbers[owners[live.argmin()]], steps.hints.values[live.argmin()] // 2
        return f"step {step:,} of the proof names clause {named}, which is not there or is deleted"

    negative = Lists(steps.hints.values & 1, hints.offsets)
    accepted = np.concatenate(list(_in_batches(clauses, first, hints)))
    accepted[owners[negative.values | clauses.repeat_a_variable[hints.values] != 0]] = False
    for row in np.flatnonzero(~accepted).tolist():
        if not follows(clauses, first + row, hints.at(row), list(map(bool, negative.at(row)))):
            lemma = clause_text(signed(clauses.at(first + row)))
            return f"step {steps.numbers[row]:,} of the proof, {lemma}, does not follow"
    return None


def _in_batches(clauses: Clauses, first: int, hints: Lists) -> Iterator[NDArray[np.bool_]]:
    batches = offsets_of(clauses.lengths[hints.values])[hints.offsets[:-1]] // _LITERALS_AT_ONCE
    cuts = np.flatnonzero(np.diff(batches, prepend=-1, append=-1)).tolist()
    for start, end in pairwise(cuts):
        yield _plainly_follow(clauses, first + start, _part(hints, start, end))


def _plainly_follow(clauses: Clauses, first: int, hints: Lists) -> NDArray[np.bool_]:
    """For each lemma from `first` on, whether its hints are units and then a conflict.

    Assume the lemma false, and read its hints in order. If each is a unit, then the first time that
    a variable is met, the literal that is met is made true. So a literal is false exactly if it is
    the opposite of that first one. This holds only for hints that repeat no variable.
    """
    count = hints.offsets.size - 1
    # Backwards, and the lemmas last: where an assignment repeats an index, the last value stays.
    backwards, rows = hints.values[::-1], np.arange(count)
    indices, offsets = ranges(clauses.offsets[backwards], clauses.lengths[backwards])
    assumed = clauses.literals[clauses.offsets[first] : clauses.offsets[first + count]] ^ 1
    literals = np.concatenate([clauses.literals.take(indices), assumed])
    hints_of_row = hints.offsets[-1] - hints.offsets[::-1]
    sizes = np.concatenate([np.diff(offsets[hints_of_row]), clauses.lengths[first : first + count]])
    cells = (np.concatenate([rows[::-1], rows]) * clauses.variables).repeat(sizes)
    cells += literals >> 1
    if (table_size := count * clauses.variables) > _MOST_CELLS:
        table_size, cells = cells.size, np.unique(cells, return_inverse=True)[1]

    places, table = np.arange(cells.size, dtype=np.int32), np.empty(table_size, np.int32)
    table[cells] = places
    first_met = table.take(cells[: indices.size])
    if (first_met < places[: indices.size]).any():  # soundness must not rest on numpy's order
        return np.zeros(count, np.bool_)
    not_false: Numbers = np.flatnonzero(literals.take(first_met) == literals[: indices.size])
    open_literals = np.diff(not_false.searchsorted(offsets))
    conflicts, non_units = (
        np.diff(offsets_of(found)[hints_of_row])
        for found in (open_literals == 0, open_literals > 1)
    )
    accepted: NDArray[np.bool_] = ((conflicts > 0) & (non_units == 0))[::-1]
    return accepted
