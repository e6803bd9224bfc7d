"""The built-in checker of LRAT, which checks many lemmas at once with numpy.

An LRAT proof adds clauses, called lemmas, until it adds the empty clause. With each lemma come its
*hints*: the earlier clauses from which it follows. To check a lemma, make all its literals false
and read the hints in order. In each hint every literal but one should now be false, which forces
that literal to be true, and in the last hint every literal should be false. That conflict shows
that the hints imply the lemma. For example, with the lemma (1) and the hints (1 2), (1 -2):
1 is false, so (1 2) forces 2, and then (1 -2) is a conflict.

A lemma's check reads only the text of its hints, and not the result of their checks. So all lemmas
can be checked side by side, and the proof holds if each does. The work has four parts:

1. `lrat_steps` reads the file into arrays, a block of steps at a time.
2. `lrat_clauses` stores every clause, and notes when each is added and deleted. Each hint must be
   *live*: added before its lemma, and not yet deleted.
3. `_plainly_follow`, below, accepts in bulk the lemmas whose hints are units and a conflict, as in
   the example. Nearly all are. It never rejects a lemma.
4. `lrat_lemma.follows` is the definition, RAT included. It decides each remaining lemma singly.

Every lemma up to the empty clause is checked, whether or not it is needed.
"""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..utils.bundled import solver
from ..utils.text import clause_text
from .flat_lists import Lists, Numbers, offsets_of, ranges
from .formats import ProofFormatError
from .lrat_clauses import ClauseStore
from .lrat_lemma import follows
from .lrat_steps import Steps, signed, steps_in

# The literals in the hints of one batch of lemmas, which should fit in the processor's cache.
_LITERALS_AT_ONCE = 2**15
# The largest table that has a cell for every pair of a lemma and a variable.
_MOST_CELLS = 2**22


def flaw_in_proof(formula: solver.Formula, path: Path) -> str | None:
    """Return why an LRAT proof does not refute the formula, or None if it does."""
    try:
        blocks = list(_up_to_the_empty_clause(path))
        clauses = ClauseStore(formula, blocks)
    except ProofFormatError as error:
        return f"the proof cannot be read: {error}"
    first = formula.clause_count
    for steps in blocks:
        flaw = _flaw_in_block(clauses, steps, first)
        if flaw:
            return flaw
        first += steps.ids.size
    has_empty_clause = not clauses.lengths.all()
    return None if has_empty_clause else "the proof does not lead to the empty clause"


def _up_to_the_empty_clause(path: Path) -> Iterator[Steps]:
    """Yield the proof's steps in blocks, ending with the first empty clause that it adds."""
    for steps in steps_in(path):
        if steps.lemmas.lengths.all():
            yield steps
            continue
        count = int(steps.lemmas.lengths.argmin()) + 1
        yield steps._replace(
            numbers=steps.numbers[:count],
            ids=steps.ids[:count],
            lemmas=steps.lemmas.part(0, count),
            hints=steps.hints.part(0, count),
        )
        return


def _flaw_in_block(clauses: ClauseStore, steps: Steps, first: int) -> str | None:
    """Return what is wrong with one block of steps, or None if all its lemmas follow.

    `first` is the index in `clauses` of the block's first lemma. A *row* counts lemmas from there.
    """
    if not steps.ids.size:
        return None
    rows = np.arange(steps.ids.size)
    hints = Lists(clauses.indices(steps.hints.values), steps.hints.offsets)
    row_of_hint = rows.repeat(hints.lengths)

    id_is_new = clauses.indices(steps.ids) == first + rows
    if not id_is_new.all():
        row = id_is_new.argmin()
        return f"step {steps.numbers[row]:,} of the proof uses the id {steps.ids[row] // 2} again"
    hint_is_live = clauses.are_live(hints.values, first + row_of_hint)
    if not hint_is_live.all():
        bad_hint = hint_is_live.argmin()
        step = steps.numbers[row_of_hint[bad_hint]]
        bad_id = steps.hints.values[bad_hint] // 2
        return f"step {step:,} of the proof names clause {bad_id}, which is not there or is deleted"

    accepted = np.concatenate(list(_accepted_by_batch(clauses, first, hints)))
    # The bulk check holds for no lemma with a negative hint, or a hint that repeats a variable.
    negative = Lists(steps.hints.values & 1, hints.offsets)
    hint_is_unusual = (negative.values | clauses.repeat_a_variable[hints.values]) != 0
    accepted[row_of_hint[hint_is_unusual]] = False

    for row in np.flatnonzero(~accepted).tolist():
        is_negative = list(map(bool, negative.at(row)))
        if not follows(clauses, first + row, hints.at(row), is_negative):
            lemma = clause_text(signed(clauses.at(first + row)))
            return f"step {steps.numbers[row]:,} of the proof, {lemma}, does not follow"
    return None


def _accepted_by_batch(
    clauses: ClauseStore, first: int, hints: Lists
) -> Iterator[NDArray[np.bool_]]:
    """Check lemmas in batches, and yield for each batch which of them a quick test accepts.

    The lemmas are those from index `first` on. One that is not accepted here may still follow.
    """
    literals_before_row = offsets_of(clauses.lengths[hints.values])[hints.offsets[:-1]]
    batch_of_row = literals_before_row // _LITERALS_AT_ONCE
    cuts = np.flatnonzero(np.diff(batch_of_row, prepend=-1, append=-1))
    for start, end in pairwise(cuts.tolist()):
        yield _plainly_follow(clauses, first + start, hints.part(start, end))


def _plainly_follow(clauses: ClauseStore, first: int, hints: Lists) -> NDArray[np.bool_]:
    """Return whether each lemma from `first` on has hints that are units and a conflict.

    Unit propagation goes a step at a time, but its outcome can be read off the hints. List the
    lemma's negated literals, and then the literals of its hints in order. If each hint is a unit,
    the first literal of a variable in this list is the literal that is made true. So a literal is
    false exactly if it differs from that first literal. Call the others *open*. A lemma is accepted
    if none of its hints has two open literals, and some hint has none.

    The result means nothing for a lemma with a hint that repeats a variable: (2 -2) looks a unit.
    """
    count = hints.offsets.size - 1
    rows = np.arange(count)

    # Lay the lists out backwards, so that a variable's first literal is in its last place: all the
    # hints in reverse, and then the negated lemmas.
    reversed_hints = hints.values[::-1]
    row_offsets = hints.offsets[-1] - hints.offsets[::-1]
    indices, hint_offsets = ranges(clauses.offsets[reversed_hints], clauses.lengths[reversed_hints])
    negated_lemmas = clauses.literals[clauses.offsets[first] : clauses.offsets[first + count]] ^ 1
    literals = np.concatenate([clauses.literals.take(indices), negated_lemmas])
    hint_literals = literals[: indices.size]

    # Two literals share a cell if they belong to the same lemma's list and have the same variable.
    hint_literals_per_row = np.diff(hint_offsets[row_offsets])
    run_lengths = np.concatenate([hint_literals_per_row, clauses.lengths[first : first + count]])
    run_rows = np.concatenate([rows[::-1], rows])
    cells = (run_rows * clauses.variables).repeat(run_lengths)
    cells += literals >> 1
    first_met = _last_places(cells, count * clauses.variables, wanted=hint_literals.size)
    if first_met is None:
        return np.zeros(count, np.bool_)

    open_places: Numbers = np.flatnonzero(literals.take(first_met) == hint_literals)
    open_per_hint = np.diff(open_places.searchsorted(hint_offsets))
    conflicts_per_row = _count_per_list(open_per_hint == 0, row_offsets)
    non_units_per_row = _count_per_list(open_per_hint > 1, row_offsets)
    accepted: NDArray[np.bool_] = (conflicts_per_row > 0) & (non_units_per_row == 0)
    return accepted[::-1]


def _last_places(cells: Numbers, table_size: int, *, wanted: int) -> Numbers | None:
    """Return, for each of the first `wanted` values in `cells`, the last index with that value.

    Every value is below `table_size`. Where an assignment to an array repeats an index, numpy keeps
    the last value. Soundness must not rest on that, so the result is None if numpy did otherwise.
    """
    if table_size > _MOST_CELLS:
        table_size = cells.size
        cells = np.unique(cells, return_inverse=True)[1]
    places = np.arange(cells.size, dtype=np.int32)
    table = np.empty(table_size, np.int32)
    table[cells] = places
    last_places = table.take(cells[:wanted])
    return None if (last_places < places[:wanted]).any() else last_places


def _count_per_list(flags: NDArray[np.bool_], offsets: Numbers) -> Numbers:
    """Return the number of true flags between each offset and the next."""
    return np.diff(offsets_of(flags)[offsets])
