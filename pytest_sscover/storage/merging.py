"""Choosing the record that counts, where there are several records of one case."""

from collections.abc import Iterable, Sequence

from ..core.faults import NOT_STARTED
from ..core.grouping import grouped
from ..core.record import UNDATED, Record


def worst(records: Iterable[Record]) -> Record:
    """Return the worst of several records of a solver on one formula, preferring finished runs."""
    return max(records, key=lambda record: (record.finished, _badness(record)))


def outdates_others(record: Record) -> bool:
    """Return whether the record displaces earlier records of its case.

    A finished record does. So does a failed build, since earlier records are of a stale program.
    """
    return record.finished or not NOT_STARTED.isdisjoint(record.faults)


def one_for_each_case(records: Iterable[Record]) -> list[Record]:
    """Return the record that prevails for each case: a finished record, the latest, the worst.

    The order of the records matters only among undated records, of which the last prevails.
    """
    cases = grouped(records, lambda record: record.key)
    return [_prevailing(case_records) for case_records in cases.values()]


def without_surplus_runs(records: Iterable[Record]) -> list[Record]:
    """Return the records without the repeated runs that a lower `repeat` setting has dropped."""
    cases = grouped(records, lambda record: record.key[:-1])  # the key without the run's number
    return [record for runs in cases.values() for record in _within_latest_repeat(runs)]


def _prevailing(records: Sequence[Record]) -> Record:
    if len(records) == 1:
        return records[0]

    def precedence(position: int) -> tuple[object, ...]:
        record = records[position]
        tie_break = _badness(record) if record.date != UNDATED else ()
        return outdates_others(record), record.date, tie_break, position

    return records[max(range(len(records)), key=precedence)]


def _badness(record: Record) -> tuple[float, ...]:
    """Return a sort key under which a worse record is greater."""
    is_excused = record.known or record.allowed
    return (
        record.wrong,
        record.timeout or 0,  # under a longer limit the solver had a better chance
        not record.solved,
        bool(record.failures) and not is_excused,
        bool(record.failures),
        bool(record.faults),
        record.time,
    )


def _within_latest_repeat(runs: Sequence[Record]) -> Sequence[Record]:
    """Return a repeated case's records, without the runs beyond its latest `repeat` setting."""
    if len({run.repeat for run in runs}) == 1:
        return runs
    latest = max(runs, key=lambda run: (run.finished, run.date, -run.repeat))
    return [run for run in runs if run.run < latest.repeat]
