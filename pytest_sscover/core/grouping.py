"""The ways in which every report groups records."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from .record import Record

Key = TypeVar("Key", bound=Hashable)


def grouped(records: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return dict(groups)


def in_order(records: Iterable[Record]) -> list[Record]:
    """One order, however the cases were spread over workers and shards."""
    return sorted(records, key=lambda record: record.key)


def by_solver(records: Iterable[Record]) -> dict[str, list[Record]]:
    return dict(sorted(grouped(records, lambda record: record.label).items()))


def suite_titles(records: Sequence[Record]) -> Callable[[Record], str]:
    """A suite goes by its name, or by its manifest's path if another suite has the same name."""
    manifests = Counter(
        suite for suite, _ in {(record.suite, record.manifest) for record in records}
    )
    return lambda record: (manifests[record.suite] > 1 and record.manifest) or record.suite
