"""From a formula to its decomposition, dropping what Definition 2.1 rules out. Not counted."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .decomposition import Decomposition, Lists
from .flat import Flat
from .formula import Formula

Integers = NDArray[np.int64]

# Python lists are the quickest to read, until there are too many for the processor's cache.
_MAX_UNPACKED = 5_000
# Up to this width, comparing each pair of literals in a clause is quicker than sorting them.
_MAX_PAIRWISE = 12
# Two numbers are packed in one, so that a plain sort orders by the first and then by the second.
_HALF = 32
_LOW_HALF = 2**_HALF - 1


def decompose(formula: Formula, alpha: int) -> Decomposition:
    """Drop repeated literals and tautologies, and give each variable that remains a row."""
    variable, clause, positive = _distinct_literals(formula.flat)
    if variable.size and (variable[0] < 1 or variable[-1] > formula.variables):
        raise ValueError(f"a literal lies outside the variables 1 to {formula.variables}")
    kept = _not_tautologies(variable, clause, formula.clause_count)
    column = clause
    if not kept.all():
        stays = kept[clause]
        variable, positive = variable[stays], positive[stays]
        column = (kept.cumsum() - 1)[clause[stays]]
    starts_row = _differs_from_previous(variable)
    row = starts_row.cumsum() - 1
    variables, clauses = variable[starts_row].tolist(), (kept.nonzero()[0] + 1).tolist()

    n, m = len(variables), len(clauses)
    if alpha:
        positive = ~positive
    negative_rows, negative_columns = row[~positive], column[~positive]
    positive_rows, positive_columns = row[positive], column[positive]
    negative_counts = np.bincount(negative_columns, minlength=m)
    single = negative_counts[negative_columns] == 1
    return Decomposition(
        variables=variables,
        clauses=clauses,
        size=row.size,
        negatives=_grouped(negative_columns, _sorted_by(negative_columns, negative_rows), m),
        positives=_grouped(positive_columns, _sorted_by(positive_columns, positive_rows), m),
        negative_in=_grouped(negative_rows, negative_columns, n),
        positive_in=_grouped(positive_rows, positive_columns, n),
        single_in=_grouped(negative_rows[single], negative_columns[single], n),
        negative_counts=negative_counts.tolist(),
    )


def size(formula: Formula) -> int:
    """N(f), without building the decomposition."""
    return sum(map(_size, formula.flat.blocks()))


def first_empty_clause(formula: Formula) -> int | None:
    """Its number, counted from 1."""
    empty = (formula.flat.widths() == 0).nonzero()[0]
    return int(empty[0]) + 1 if empty.size else None


def _size(block: Flat) -> int:
    if not _may_repeat_a_variable(block):
        return block.literals.size
    variable, clause, _ = _distinct_literals(block)
    return int(np.count_nonzero(_not_tautologies(variable, clause, block.clause_count)[clause]))


def _may_repeat_a_variable(block: Flat) -> bool:
    widths = block.widths()
    if (widest := widths.max()) > _MAX_PAIRWISE:
        return True
    variable = abs(block.literals)
    for distance in range(1, widest):
        first = (variable[:-distance] == variable[distance:]).nonzero()[0]
        clause_end = block.offsets[block.offsets.searchsorted(first, "right")]
        if (first + distance < clause_end).any():
            return True
    return False


def _not_tautologies(variable: Integers, clause: Integers, count: int) -> NDArray[np.bool_]:
    kept = np.ones(count, np.bool_)
    kept[clause[1:][(clause[1:] == clause[:-1]) & (variable[1:] == variable[:-1])]] = False
    return kept


def _distinct_literals(flat: Flat) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Each literal's variable, clause and sign, sorted in that order."""
    widths, literals = flat.widths(), flat.literals.astype(np.int64)
    keys = abs(literals) << _HALF | np.arange(0, 2 * widths.size, 2).repeat(widths) | (literals > 0)
    keys.sort()
    keys = keys[_differs_from_previous(keys)]
    return keys >> _HALF, (keys & _LOW_HALF) >> 1, (keys & 1).astype(np.bool_)


def _differs_from_previous(values: Integers) -> NDArray[np.bool_]:
    differs = np.ones(values.size, np.bool_)
    differs[1:] = values[1:] != values[:-1]
    return differs


def _sorted_by(groups: Integers, values: Integers) -> Integers:
    keys: Integers = np.sort(groups << _HALF | values) & _LOW_HALF
    return keys


def _grouped(groups: Integers, values: Integers, count: int) -> Lists:
    """Cut `values`, already in order of group, into one list for each group."""
    ends = np.bincount(groups, minlength=count).cumsum()
    if count > _MAX_UNPACKED:
        return _PackedLists(np.concatenate(([0], ends)), values)
    flat = values.tolist()
    return [flat[start:end] for start, end in pairwise([0, *ends.tolist()])]


class _PackedLists:
    """Many short lists, end to end in one block of memory."""

    def __init__(self, starts: Integers, values: Integers) -> None:
        self._starts = starts.astype(np.uint32).data
        self._values = values.astype(np.uint32).data

    def __getitem__(self, index: int, /) -> Sequence[int]:
        return self._values[self._starts[index] : self._starts[index + 1]]
