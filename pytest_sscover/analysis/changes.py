"""What changed between two runs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..core.grouping import in_order, suite_titles
from ..core.record import Record
from ..core.text import printable
from ..storage.migration import as_named_in


class Change(NamedTuple):
    """One difference in one case."""

    case: str
    what: str
    regression: bool = False


def changes(old: Sequence[Record], new: Sequence[Record], tolerance: float) -> list[Change]:
    """`tolerance` is the fraction by which a count may grow."""
    before, after = _by_case(old), _by_case(new)
    found = [Change(case, "only in the old results") for case in before if case not in after]
    for case, record in after.items():
        found += (
            Change(case, *change) for change in _differences(before.get(case), record, tolerance)
        )
    return found


def shared_cases(old: Sequence[Record], new: Sequence[Record]) -> int:
    return len(_by_case(old).keys() & _by_case(new).keys())


def _by_case(records: Sequence[Record]) -> dict[str, Record]:
    title = suite_titles(records)
    return {
        printable(f"{title(r)}: {r.instance}[{r.label}]{f', run {r.run}' if r.run else ''}"): r
        for r in in_order(records)
    }


def _differences(old: Record | None, new: Record, tolerance: float) -> Iterator[tuple[str, bool]]:
    if old is None:
        yield "only in the new results", False
    before = as_named_in(new, old.faults) if old else []
    after = as_named_in(old, new.faults) if old else list(new.faults)
    if gained := [fault for fault in after if fault not in before]:
        yield f"new fault {', '.join(gained)}", True
    if old is None:
        return
    if lost := [fault for fault in before if fault not in after]:
        yield f"no longer {', '.join(lost)}", False
    if old.verdict != new.verdict:
        yield f"verdict {old.verdict or 'none'} -> {new.verdict or 'none'}", False
    if old.digest != new.digest:
        yield "the formula changed, so its counts are not compared", False
    elif old.counted != new.counted:
        yield f"counted {old.counted} -> {new.counted}, so its counts are not compared", False
    elif old.operations != new.operations:
        yield _count_change(new.unit, old.operations, new.operations, tolerance)


def _count_change(
    unit: str, old: int | None, new: int | None, tolerance: float
) -> tuple[str, bool]:
    text = f"{unit} " + " -> ".join("none" if n is None else f"{n:,}" for n in (old, new))
    if old is None or new is None:
        return text, False
    if not old:
        return text, True
    return f"{text} ({(new - old) / old:+.2%})", (new - old) / old > tolerance
