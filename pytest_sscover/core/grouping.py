"""The ways in which every report groups records."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import TypeVar

from .record import Record

Key = TypeVar("Key", bound=Hashable)
Item = TypeVar("Item")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def in_order(records: Iterable[Record]) -> list[Record]:
    """One order, however the cases were spread over workers and shards."""
    return sorted(records, key=lambda record: record.key)


def by_solver(records: Iterable[Record]) -> dict[str, list[Record]]:
    return dict(sorted(grouped(records, lambda record: record.label).items()))


def by_engine(records: Iterable[Record], apart: Container[str]) -> dict[str, list[Record]]:
    """Like `by_solver`, with an engine's variants as one, but for the labels that stay `apart`."""

    def entry(record: Record) -> tuple[str, bool, str]:
        folded = bool(record.options) and record.label not in apart
        return record.solver, folded, "" if folded else record.label

    return {_title(own): own for _, own in sorted(grouped(records, entry).items())}


def _title(records: Sequence[Record]) -> str:
    first, variants = records[0], len({record.label for record in records})
    return f"{first.solver}, {variants} variants" if variants > 1 else first.label


def suite_titles(records: Sequence[Record]) -> Callable[[Record], str]:
    """A suite goes by its name, or by its manifest's path if another suite has the same name."""
    manifests = Counter(
        suite for suite, _ in {(record.suite, record.manifest) for record in records}
    )
    return lambda record: (manifests[record.suite] > 1 and record.manifest) or record.suite


def case_titles(records: Sequence[Record]) -> Callable[[Record], str]:
    """A case goes by its suite, its instance, its solver and any run but the first."""
    suite_title = suite_titles(records)

    def title(record: Record) -> str:
        run = f", run {record.run}" if record.run else ""
        return f"{suite_title(record)}: {record.instance}[{record.label}]{run}"

    return title


def statistic_names(records: Iterable[Record]) -> list[str]:
    return sorted({name for record in records for name in record.statistics})
