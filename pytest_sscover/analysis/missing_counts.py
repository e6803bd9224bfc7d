"""Finding the cases whose bound the user asked for, but which have no count to hold against it."""

from collections.abc import Hashable, Iterator, Sequence

from ..core.grouping import by_solver, grouped
from ..core.record import Record
from .growth import is_counted_by_engine


def missing_counts(records: Sequence[Record]) -> dict[Hashable, str]:
    """Return a sentence for each case that fails for lack of a count, by the record's key."""
    bounded = [record for record in records if record.needs_count and not record.is_of_twin]
    suites = grouped(bounded, _origin_of_bound)
    return {
        record.key: f"{_what_is_missing(record)}, so its bound was not checked"
        for suite_records in suites.values()
        for record in _without_a_count(suite_records)
    }


def _origin_of_bound(record: Record) -> Hashable:
    """Return what set the record's bound: a manifest, or a single check of the fixture."""
    return record.suite, record.instance if record.from_fixture else record.manifest


def _without_a_count(suite_records: Sequence[Record]) -> Iterator[Record]:
    """Yield the solved cases of one suite that have no count, and no excuse for that."""
    any_solver_counts = any(map(_shows_a_counter, suite_records))
    for cases in by_solver(suite_records).values():
        has_counter = any(map(_shows_a_counter, cases))
        if not has_counter and _is_exempt(cases[0], any_solver_counts=any_solver_counts):
            continue
        for case in cases:
            # A count of 0 is believed only of a solver that is seen to count.
            has_count = case.operations is not None and has_counter
            if case.solved and case.size and not has_count:
                yield case


def _shows_a_counter(record: Record) -> bool:
    return is_counted_by_engine(record) or record.count is not None


def _is_exempt(case: Record, *, any_solver_counts: bool) -> bool:
    """Return whether a solver with no counter is not the solver that the bound was written for.

    That is so if it runs beside one that counts, or if --sscover-solver brought it to a manifest's
    bound. `max_exponent` has the same exceptions.
    """
    is_from_command_line = "solver" in case.overrides and "c" not in case.overrides
    return case.counted == "reported" and (any_solver_counts or is_from_command_line)


def _what_is_missing(record: Record) -> str:
    if record.counted == "instructions":
        return "its instructions could not be counted"
    return "it reported no count" if record.operations is None else "it reported only counts of 0"
