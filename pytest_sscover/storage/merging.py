"""Which record stands, where there are several of one case."""

from collections.abc import Iterable

from ..core.grouping import grouped
from ..core.record import Record


def prevailing(*runs: Iterable[Record]) -> Record:
    """The one record that stands, of several for the same solver and formula.

    Each argument holds the records of one run, and the oldest run comes first. A finished record
    prevails over an unfinished one, then the later run, and within a run the worst.
    """

    def precedence(age: int, record: Record) -> tuple[float, ...]:
        # Under a longer limit a solver has had a better chance, so that record says more.
        failing = not record.solved, record.red, bool(record.failures), bool(record.faults)
        return record.finished, age, record.wrong, record.timeout or 0, *failing, record.time

    numbered = ((age, record) for age, run in enumerate(runs) for record in run)
    return max(numbered, key=lambda pair: precedence(*pair))[1]


def one_for_each_case(records: Iterable[Record]) -> list[Record]:
    """Of stored records, oldest first. A case that recurs has been run again."""
    cases = grouped(records, lambda record: record.key).values()
    return [prevailing(*([record] for record in own)) for own in cases]
