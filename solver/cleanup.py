"""The step from a formula to its decomposition, which drops what Definition 2.1 rules out.

None of this work is counted.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .decomposition import Decomposition, Lists
from .flat import Flat
from .formula import MAX_VARIABLE, Formula

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

# Python lists are the quickest to read, until there are too many for the processor's cache.
_MAX_UNPACKED = 5_000
# Up to this width, comparing each pair of literals in a clause is quicker than sorting them.
_MAX_PAIRWISE = 12
# Two numbers are packed in one, so that a plain sort orders by the first and then by the second.
_HALF = 32
_LOW_HALF = 2**_HALF - 1


def decompose(formula: Formula, alpha: int) -> Decomposition:
    """Drop repeated literals and tautologies, and give each variable that remains a row."""
    _check_range(formula)
    column, variable, positive = _distinct_literals(formula.flat)
    kept = _not_tautologies(column, variable, formula.clause_count)
    if not kept.all():
        stays = kept[column]
        variable, positive = variable[stays], positive[stays]
        column = (kept.cumsum() - 1)[column[stays]]
    by_row = _stable_order(variable)
    ascending = variable[by_row]
    starts_row = _differs_from_previous(ascending)
    row = np.empty_like(variable)
    row[by_row] = starts_row.cumsum() - 1
    variables, clauses = ascending[starts_row].tolist(), (kept.nonzero()[0] + 1).tolist()

    n, m = len(variables), len(clauses)
    negative = positive if alpha else ~positive
    negative_counts = np.bincount(column.compress(negative), minlength=m)

    def rows_by_column(chosen: Mask) -> Lists:
        return _grouped(column.compress(chosen), row.compress(chosen), m)

    def columns_by_row(chosen: Mask) -> Lists:
        order = by_row.compress(chosen[by_row])
        return _grouped(row[order], column[order], n)

    def true_literals(swapped: Sequence[bool]) -> list[int]:
        true = np.frombuffer(bytes(swapped), np.bool_)[row] != negative
        counts: list[int] = np.bincount(column.compress(true), minlength=m).tolist()
        return counts

    return Decomposition(
        variables=variables,
        clauses=clauses,
        size=row.size,
        negatives=rows_by_column(negative),
        positives=rows_by_column(~negative),
        negative_in=columns_by_row(negative),
        positive_in=columns_by_row(~negative),
        single_in=columns_by_row(negative & (negative_counts == 1)[column]),
        negative_counts=negative_counts.tolist(),
        true_literals=true_literals,
    )


def size(formula: Formula) -> int:
    """Return N, the formula's number of literals without repeats and tautologies."""
    return sum(map(_size, formula.flat.blocks()))


def first_empty_clause(formula: Formula) -> int | None:
    """Return the number of the first empty clause, counted from 1, or None if there is none."""
    empty = (formula.flat.widths() == 0).nonzero()[0]
    return int(empty[0]) + 1 if empty.size else None


def _size(block: Flat) -> int:
    if not _may_repeat_a_variable(block):
        return block.literals.size
    clause, variable, _ = _distinct_literals(block)
    return int(np.count_nonzero(_not_tautologies(clause, variable, block.clause_count)[clause]))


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


def _check_range(formula: Formula) -> None:
    """Refuse a literal that is out of range, which a `Formula` built by hand may hold."""
    literals, highest = formula.literals, min(formula.variables, MAX_VARIABLE)
    if literals.size and not (
        literals.all() and -highest <= literals.min() <= literals.max() <= highest
    ):
        raise ValueError(f"a literal lies outside the variables 1 to {highest}")


def _not_tautologies(clause: Integers, variable: Integers, count: int) -> Mask:
    kept = np.ones(count, np.bool_)
    kept[clause[1:][(clause[1:] == clause[:-1]) & (variable[1:] == variable[:-1])]] = False
    return kept


def _distinct_literals(flat: Flat) -> tuple[Integers, Integers, Mask]:
    """Return the clause, variable and sign of each distinct literal, sorted in that order."""
    keys = (np.arange(flat.clause_count) << _HALF).repeat(flat.widths())
    keys |= abs(flat.literals).view(np.uint32) << 1 | (flat.literals > 0)
    keys.sort(kind="stable")  # which gains from the clauses being in order already
    keys = keys[_differs_from_previous(keys)]
    return keys >> _HALF, (keys & _LOW_HALF) >> 1, (keys & 1).astype(np.bool_)


def _differs_from_previous(values: Integers) -> Mask:
    differs = np.ones(values.size, np.bool_)
    differs[1:] = values[1:] != values[:-1]
    return differs


def _stable_order(variable: Integers) -> Integers:
    """Return the indices that sort `variable` stably.

    The low 16 bits are sorted first and then the high ones, since numpy sorts numbers of that size
    in linear time.
    """
    order = variable.astype(np.uint16).argsort(kind="stable")
    high = (variable >> 16).astype(np.uint16)
    return order[high[order].argsort(kind="stable")] if high.any() else order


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
