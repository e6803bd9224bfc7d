"""Grouping, sorting and titling records, in the same way for every report."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import TypeVar

from .record import Record

Key = TypeVar("Key", bound=Hashable)
Item = TypeVar("Item")


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Return the items in a list for each key, keeping the order in which they came."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def in_order(records: Iterable[Record]) -> list[Record]:
    """Sort records by case, so that the order does not depend on workers or shards."""
    return sorted(records, key=lambda record: record.key)


def by_solver(records: Iterable[Record]) -> dict[str, list[Record]]:
    """Group records by their solver's label, with the labels sorted."""
    groups = grouped(records, lambda record: record.label)
    return dict(sorted(groups.items()))


def by_engine(records: Iterable[Record], apart: Container[str]) -> dict[str, list[Record]]:
    """Group records by solver, with all the variants of an engine in one group.

    A variant is an engine with options that are not the defaults. A variant whose label is in
    `apart` keeps a group of its own. Each group's key is its title, such as "ssc, 12 variants".
    """

    def group_key(record: Record) -> tuple[str, bool, str]:
        is_folded = bool(record.options) and record.label not in apart
        return record.solver, is_folded, "" if is_folded else record.label

    groups = grouped(records, group_key)
    return {_group_title(group): group for _, group in sorted(groups.items())}


def _group_title(records: Sequence[Record]) -> str:
    first = records[0]
    variants = len({record.label for record in records})
    return f"{first.solver}, {variants} variants" if variants > 1 else first.label


def suite_titles(records: Sequence[Record]) -> Callable[[Record], str]:
    """Return a function that gives the title of a record's suite.

    The title is the suite's name, or its manifest's path if two suites share the name.
    """
    suites = {(record.suite, record.manifest) for record in records}
    suites_by_name = Counter(name for name, _ in suites)

    def title(record: Record) -> str:
        is_ambiguous = suites_by_name[record.suite] > 1
        return record.manifest if is_ambiguous and record.manifest else record.suite

    return title


def case_titles(records: Sequence[Record]) -> Callable[[Record], str]:
    """Return a function that gives the title of a record's case.

    The title names the suite, the instance, the solver, and the run unless it is the first.
    """
    suite_title = suite_titles(records)

    def title(record: Record) -> str:
        run = f", run {record.run}" if record.run else ""
        return f"{suite_title(record)}: {record.instance}[{record.label}]{run}"

    return title


def statistic_names(records: Iterable[Record]) -> list[str]:
    """Return the sorted names of the statistics that any of the records has."""
    return sorted({name for record in records for name in record.statistics})


def parameter_names(records: Iterable[Record]) -> list[str]:
    """Return the sorted names of the family parameters that any of the records has."""
    return sorted({name for record in records for name in record.parameters or {}})
