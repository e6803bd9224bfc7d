"""Which record stands, where there are several of one case."""

from collections.abc import Iterable, Sequence

from ..core.grouping import grouped
from ..core.record import UNDATED, Record


def worst(records: Iterable[Record]) -> Record:
    """The record that stands, of several that one run has for the same solver and formula."""
    return max(records, key=lambda record: (record.finished, _badness(record)))


def outdates_others(record: Record) -> bool:
    """Whether it displaces earlier results. After a failed build, those are of a stale program."""
    return record.finished or "build-failed" in record.faults


def one_for_each_case(records: Iterable[Record]) -> list[Record]:
    """The record that prevails for each case: a finished one, then the latest, then the worst.

    The order of the records matters only among those with no date, of which the last prevails.
    """
    return list(map(_prevailing, grouped(records, lambda record: record.key).values()))


def without_surplus_runs(records: Iterable[Record]) -> list[Record]:
    """Leave out each run that a lower `repeat` has since dropped from its case."""
    cases = grouped(records, lambda record: record.key[:-1]).values()
    return [record for runs in cases for record in _wanted(runs)]


def _prevailing(records: Sequence[Record]) -> Record:
    def precedence(position: int) -> tuple[object, ...]:
        record = records[position]
        tie_break = _badness(record) if record.date != UNDATED else ()
        return outdates_others(record), record.date, tie_break, position

    return records[0] if len(records) == 1 else records[max(range(len(records)), key=precedence)]


def _badness(record: Record) -> tuple[float, ...]:
    # Under a longer limit a solver has had a better chance, so that record says more.
    limit = record.timeout or 0
    unexcused = bool(record.failures) and not (record.known or record.allowed)
    failing = not record.solved, unexcused, bool(record.failures), bool(record.faults)
    return record.wrong, limit, *failing, record.time


def _wanted(runs: Sequence[Record]) -> Sequence[Record]:
    if len({run.repeat for run in runs}) == 1:
        return runs
    latest = max(runs, key=lambda run: (run.finished, run.date, -run.repeat))
    return [run for run in runs if run.run < latest.repeat]
