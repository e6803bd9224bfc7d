"""Breaking a family's records down by the values of one of its parameters."""

import math
import statistics
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core.grouping import by_solver, grouped, parameter_names, suite_titles
from ..core.record import VERDICTS, Record, Verdict
from ..utils.errors import unknown_name_message
from ..utils.parsing import Parameter


class Breakdown(NamedTuple):
    """The records of one family in one suite, to be told apart by one parameter."""

    suite: str
    family: str
    parameter: str
    records: Sequence[Record]

    @property
    def title(self) -> str:
        """A name for a table or a plot, such as "3-sat: random-ksat by ratio"."""
        suite = "" if self.suite == self.family else f"{self.suite}: "
        return f"{suite}{self.family} by {self.parameter}"

    @property
    def is_swept(self) -> bool:
        """Whether the parameter has several values, and is not the seed."""
        return self.parameter != "seed" and len(self.by_value(self.records)) > 1

    @property
    def unit(self) -> str | None:
        """What the records count, or None if none of them has a count."""
        has_counts = any(record.operations is not None for record in self.records)
        return self.records[0].unit if has_counts else None

    @property
    def pooled(self) -> list[str]:
        """The other parameters that have several values, which each row and point mixes."""
        given = {pair for record in self.records for pair in _parameters(record).items()}
        by_name = grouped(given, lambda pair: pair[0])
        return sorted(name for name in by_name.keys() - {self.parameter} if len(by_name[name]) > 1)

    def by_value(self, records: Iterable[Record]) -> dict[Parameter, list[Record]]:
        """Group some of the records by the parameter's value: numbers in order, and then text."""
        groups = grouped(records, lambda record: _parameters(record)[self.parameter])
        return {value: groups[value] for value in sorted(groups, key=_numbers_first)}

    def by_solver_and_value(self) -> dict[str, dict[Parameter, list[Record]]]:
        """Group all the records by the solver's label, and then by the parameter's value."""
        return {label: self.by_value(own) for label, own in by_solver(self.records).items()}


def breakdowns(records: Sequence[Record]) -> Iterator[Breakdown]:
    """Yield a breakdown for each parameter of each family of each suite.

    Counts of operations and of instructions never share one.
    """
    suite_title = suite_titles(records)
    families = grouped(records, lambda record: (suite_title(record), record.family, record.counted))
    for (suite, family, _), members in families.items():
        for name in parameter_names(members):
            having = [record for record in members if name in _parameters(record)]
            yield Breakdown(suite, family or "", name, having)


def unknown_parameter_message(names: Iterable[str], records: Sequence[Record]) -> str | None:
    """Return a sentence on the first of the names that no record has as a parameter, if any."""
    known = parameter_names(records)
    for name in names:
        if not known:
            return f"no case has the parameter {name!r}, since none comes from `generate`"
        if name not in known:
            return unknown_name_message("parameter", name, known)
    return None


def true_verdicts(records: Sequence[Record]) -> list[Verdict]:
    """Return each verdict that is the true one in any of the records."""
    return [truth for truth in VERDICTS if any(record.truth == truth for record in records)]


def right_of(truth: Verdict, records: Iterable[Record]) -> tuple[int, int]:
    """Return how many of the cases with this true verdict are right, and how many there are."""
    cases = [record for record in records if record.truth == truth]
    return sum(record.right for record in cases), len(cases)


def median_count(records: Iterable[Record]) -> float | None:
    """Return the median count, or None if half of the cases or more have none."""
    return _median(records, lambda record: record.operations)


def median_time(records: Iterable[Record]) -> float | None:
    """Return the median seconds to an answer, or None if half of the cases or more have none."""
    return _median(records, lambda record: record.time)


def _median(records: Iterable[Record], cost_of: Callable[[Record], float | None]) -> float | None:
    """Return the median cost. A case with no answer is the costliest, or it would flatter."""
    costs = [cost_of(record) if record.verdict else None for record in records if record.finished]
    if not costs:
        return None
    median = statistics.median(math.inf if cost is None else cost for cost in costs)
    return None if median == math.inf else median


def _parameters(record: Record) -> Mapping[str, Parameter]:
    return record.parameters or {}


def _numbers_first(value: Parameter) -> tuple[int, float, str]:
    return (0, value, "") if isinstance(value, int | float) else (1, 0, str(value))
