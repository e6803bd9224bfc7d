"""Alg 4: determination of incompatible sets and their elimination (section 6.3)."""

import numpy as np

from ..costs import Alg4Eliminate, Alg4Search
from ..meter import Peak, Phase
from ..result import Obstacle
from .arrays import Arrays, count, ones_in
from .rp import remove


def make_compatible(arrays: Arrays) -> tuple[int, Obstacle | None]:
    """Run Alg 4. Return the number of incompatible sets, and any set that cannot be eliminated."""
    meter = arrays.meter
    before = meter.spent(Phase.SEARCH)
    _form_counts(arrays)  # 1
    arrays.extend_vertices.clear()  # 2
    arrays.extend_columns.clear()
    sets, start, obstacle = 0, 0, None
    while obstacle is None and (j := _next_falsified(arrays, start)) is not None:  # 3-4
        sets += 1  # 5
        members = _incompatible_set(arrays, j)
        if _eliminate(arrays, members):
            start = 0  # 24-25
        elif _list_extension(arrays, j):
            start = j + 1
        else:
            obstacle = Obstacle("compatibility", members[-1], j)  # 45-47
    meter.observe(Peak.SEARCH, meter.spent(Phase.SEARCH) - before)
    return sets, obstacle


def _form_counts(arrays: Arrays) -> None:
    meter = arrays.meter
    meter.enter(Phase.SEARCH)
    meter.charge(Alg4Search.START)
    arrays.true_count[:] = arrays.false_count[:] = 0
    meter.charge(Alg4Search.CLEAR, arrays.true_count.size)
    for i, live in enumerate(arrays.live()):
        true, false = arrays.negative[i], arrays.positive[i]
        if live:
            true, false = false, true
        arrays.true_count += true
        arrays.false_count += false
        meter.charge(Alg4Search.ROW)
        meter.charge(Alg4Search.CELL, true.size)
        meter.charge(Alg4Search.LITERAL, count(true | false))


def _next_falsified(arrays: Arrays, start: int) -> int | None:
    wanted = arrays.true_count[start:] == 0
    if not arrays.options.rescan:
        wanted &= ~arrays.deferred[start:]  # 6.3 (b.2)
    found = ones_in(wanted)
    scanned = wanted[: found[0] + 1] if found else wanted
    arrays.meter.enter(Phase.SEARCH)
    arrays.meter.charge(Alg4Search.COLUMN, scanned.size)
    return start + found[0] if found else None


def _incompatible_set(arrays: Arrays, j: int) -> list[int]:
    """Return the incompatible set of column j, in the order to try it (Alg 4, lines 6-11)."""
    meter, column = arrays.meter, arrays.negative[:, j]
    meter.charge(Alg4Search.SET)
    meter.charge(Alg4Search.SET_ROW, column.size)
    arrays.incompatible.clear()
    for s in ones_in(column & ~arrays.removed):
        arrays.incompatible.append(s)
        meter.charge(Alg4Search.MEMBER)
    return sorted(arrays.incompatible.values(), reverse=arrays.options.order == "descending")


def _eliminate(arrays: Arrays, members: list[int]) -> bool:
    """Remove the set's first removable member, and return whether one went (Alg 4, lines 12-34)."""
    meter = arrays.meter
    meter.enter(Phase.COMPATIBILITY)
    _copy(arrays, restore=False)  # 12-16
    meter.charge(Alg4Eliminate.SET)
    for r in members:  # 17
        meter.charge(Alg4Eliminate.MEMBER)
        if arrays.tried[r]:  # 18
            continue
        arrays.tried[r] = True  # 20
        meter.charge(Alg4Eliminate.ATTEMPT)
        if remove(arrays, r) is None:  # 21-22
            arrays.choice_made = True
            _update_counts(arrays)  # 23
            return True
        _copy(arrays, restore=True)  # 27-31
    return False


def _copy(arrays: Arrays, *, restore: bool) -> None:
    for original, copy in (
        (arrays.multiplicity, arrays.multiplicity_copy),
        (arrays.indegree, arrays.indegree_copy),
        (arrays.removed, arrays.removed_copy),
        (arrays.graph_edges, arrays.graph_edges_copy),
        (arrays.dis_edges, arrays.dis_edges_copy),
    ):
        np.copyto(*((original, copy) if restore else (copy, original)))
    arrays.meter.charge(Alg4Eliminate.COPY_COLUMN, arrays.multiplicity.size)
    arrays.meter.charge(Alg4Eliminate.COPY_ROW, arrays.indegree.size)
    arrays.meter.charge(Alg4Eliminate.COPY_CELL, arrays.graph_edges.size + arrays.dis_edges.size)


def _update_counts(arrays: Arrays) -> None:
    """Swap back the components of the rows that RP has removed (Alg 4, line 23)."""
    meter = arrays.meter
    meter.charge(Alg4Eliminate.SUCCESS)
    for i in arrays.removed_vertices.values():
        change = arrays.negative[i].astype(np.int32) - arrays.positive[i]
        arrays.true_count += change
        arrays.false_count -= change
        meter.charge(Alg4Eliminate.UPDATE_ROW)
        meter.charge(Alg4Eliminate.UPDATE_CELL, change.size)
        meter.charge(Alg4Eliminate.UPDATE_LITERAL, count(change != 0))


def _list_extension(arrays: Arrays, j: int) -> bool:
    """Defer column j, and return whether an unformed vertex can cover it (Alg 4, lines 35-44).

    Each vertex and column is listed only once.
    """
    meter, column = arrays.meter, arrays.positive[:, j]
    meter.charge(Alg4Eliminate.STUCK)
    meter.charge(Alg4Eliminate.STUCK_ROW, column.size)
    additional_ones = ones_in(column & ~arrays.formed)  # 36-37
    for p in additional_ones:
        meter.charge(Alg4Eliminate.UNFORMED)
        if not arrays.listed[p]:  # 38, 40
            arrays.listed[p] = True
            arrays.extend_vertices.append(p)
            meter.charge(Alg4Eliminate.LIST_VERTEX)
        if not arrays.deferred[j]:  # 41-42
            arrays.deferred[j] = True
            arrays.extend_columns.append(j)
            meter.charge(Alg4Eliminate.DEFER)
    return bool(additional_ones)
