"""Measuring what a solver spends on a family of formulas, at one size or at rising sizes."""

import math
import time
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ...core.faults import ALLOWABLE, Fault
from ...core.record import Record, Verdict
from ...suite.case import GeneratedSource
from ...suite.families import FAMILIES
from ...suite.families.base import ParameterError
from ...suite.families.patterns import PATTERN_FAMILY, Pattern, literal_count, pattern_text
from ...utils.parsing import Parameter
from ..probe import Probe

# Small steps suit exponential growth. The large sizes are all multiples of 6, so that a cost which
# depends on a remainder does not pass for growth.
_SIZES = (2, 3, 4, 5, 6, 7, 8, 10, 12, *(size * 2**n for n in range(13) for size in (18, 24)))
# A budget of time limits N too, since building a formula takes time of its own.
_LITERALS_FOR_EACH_SECOND = 200_000
_PROJECTED_LITERALS = 25_000
_NEARLY_DOUBLE = 1.7
_GLANCE_BUDGET = 0.03
_TIMEOUT_IN_BUDGETS = 5
_LEAST_SECONDS_MEASURED = 1e-5
_NO_ANSWER: frozenset[Fault] = ALLOWABLE | {"crash"}


class Candidate(NamedTuple):
    """A family that may be the worst case: a pattern, or a built-in family with its defaults."""

    family: str
    pattern: Pattern = ()

    @classmethod
    def of(cls, pattern: Pattern) -> "Candidate":
        """Return the family that a pattern gives."""
        return cls(PATTERN_FAMILY, pattern)

    @property
    def size_name(self) -> str:
        """The name of the family's parameter that sets its size."""
        return FAMILIES[self.family].sizes[0]

    def source(self, size: int) -> GeneratedSource:
        """Return the family's formula of one size, unbuilt."""
        text: dict[str, Parameter] = {"text": pattern_text(self.pattern)} if self.pattern else {}
        return GeneratedSource(self.family, text | {self.size_name: size})

    def sizes(self, most_literals: float) -> Iterator[tuple[int, int]]:
        """Yield each size to try, in ascending order, with an upper bound on its formula's N."""
        for size in _SIZES:
            try:
                literals = FAMILIES[self.family].build(**self.source(size).parameters).literals
            except ParameterError:  # the size is too small for this family
                continue
            if literals > most_literals:
                return
            yield size, literals


class Point(NamedTuple):
    """The cost of one formula: the solver's count, or its CPU time if it has no count."""

    size: int
    """The value of the family's parameter."""
    literals: int
    cost: float
    verdict: Verdict | None


class Curve(NamedTuple):
    """The costs of one family, from its smallest size to the largest that was measured."""

    candidate: Candidate
    points: tuple[Point, ...] = ()
    timeout: Record | None = None
    """The record of the run that ended the curve, if that was a timeout."""

    @property
    def doublings(self) -> list[Point]:
        """The last point, and up to two others, each with about half the N of the one before."""
        chosen = list(self.points[-1:])
        for point in reversed(self.points):
            if _NEARLY_DOUBLE * point.literals <= chosen[-1].literals:
                chosen.append(point)
        return chosen[:3]

    @property
    def slopes(self) -> list[float]:
        """The exponent of the cost over the last doubling of N, and over the one before."""
        # Otherwise a pattern could look steeper just by padding its small formulas.
        padding = sum(len(block.terms) for block in self.candidate.pattern if not block.repeated)
        return [
            math.log(high.cost / low.cost)
            / math.log(max(high.literals - padding, 2) / max(low.literals - padding, 1))
            for high, low in pairwise(self.doublings)
        ]

    @property
    def exponent(self) -> float:
        """A cautious estimate of the exponent, which neither a jump nor a lower-order term raises.

        The effect of such a term halves as N doubles. So a slope that has fallen will fall as far
        again, and one that has risen may be a jump.
        """
        match self.slopes:
            case [last, before]:
                return min(before, last - (before - last))
            case [only]:
                return only
        return 0

    @property
    def score(self) -> float:
        """The logarithm of the cost that the exponent predicts for a far larger formula."""
        return self.log_cost_at(_PROJECTED_LITERALS) if self.slopes else -math.inf

    def log_cost_at(self, literals: int) -> float:
        """Return the logarithm of the cost that the exponent predicts for a formula's N."""
        larger = (point for point in self.points if point.literals >= literals)
        near = next(larger, self.points[-1])
        return math.log(near.cost) + self.exponent * math.log(literals / near.literals)


class Measurer:
    """The runner of one solver on families. A *budget* is the seconds that a run should take."""

    def __init__(self, probe: Probe, *, by_time: bool) -> None:
        """Run the solver on a few tiny formulas, to learn how soon it starts, and if it counts."""
        self._probe = probe
        self.seconds_waited = 0.0
        """The time that was lost to timeouts."""
        self.failures: dict[Fault, Record] = {}
        """The first record of each other way to give no answer, such as a crash."""
        trivial = self._run(Candidate("pigeonhole").source(1), probe.settings.timeout)
        self._start_up = trivial.seconds if trivial.verdict else 0
        samples = (Candidate(name).source(3) for name in ("pigeonhole", "queens", "horn"))
        others = [self._run(source, self._timeout(_GLANCE_BUDGET)) for source in samples]
        self.by_time = by_time or not any(record.count for record in (trivial, *others))
        """Whether the cost is CPU time, since the solver's own count is missing or not wanted."""

    def glance(self, pattern: Pattern, least_literals: float) -> Curve:
        """Measure a pattern at two sizes. The curve has no slope if either gives no cost."""
        candidate = Candidate.of(pattern)
        literals_at = partial(literal_count, pattern)
        step = 3.8 if self.by_time else 1.9  # times are noisy, and need sizes further apart
        small = bisect_left(_SIZES, least_literals, key=literals_at)
        if small == len(_SIZES):  # the formula does not grow with k
            return Curve(candidate)
        large = bisect_left(_SIZES, step * literals_at(_SIZES[small]), key=literals_at)
        sizes = _SIZES[small], *_SIZES[large : large + 1]
        return self._curve(candidate, sizes, self._timeout(_GLANCE_BUDGET))

    def climb(self, candidate: Candidate, budget: float) -> Curve:
        """Measure a family at rising sizes, until a run passes the budget or gives no answer."""
        budget = min(budget, self._probe.settings.timeout / 10)
        sizes = (size for size, _ in candidate.sizes(budget * _LITERALS_FOR_EACH_SECOND))
        return self._curve(candidate, sizes, self._timeout(budget), budget + 3 * self._start_up)

    def _curve(
        self, candidate: Candidate, sizes: Iterable[int], timeout: float, enough: float = math.inf
    ) -> Curve:
        """Measure the sizes in turn, until a run gives no answer, or takes `enough` CPU seconds."""
        points: list[Point] = []
        for size in sizes:
            record = self._run(candidate.source(size), timeout)
            if "timeout" in record.faults:
                return Curve(candidate, tuple(points), timeout=record)
            if not record.verdict or not _NO_ANSWER.isdisjoint(record.faults):
                break
            seconds = max(record.cpu_seconds or 0, _LEAST_SECONDS_MEASURED)
            cost = seconds if self.by_time else record.count
            if cost and record.size:
                points.append(Point(size, record.size, cost, record.verdict))
            if seconds > enough:
                break
        return Curve(candidate, tuple(points))

    def _timeout(self, budget: float) -> float:
        """Return the seconds to wait for a run. They leave a margin to the suite's own timeout."""
        seconds = _TIMEOUT_IN_BUDGETS * (budget + 3 * self._start_up)
        return min(round(seconds, 2), self._probe.settings.timeout / 4)

    def _run(self, source: GeneratedSource, timeout: float) -> Record:
        started = time.monotonic()
        record = self._probe.measure(source, timeout)
        if "timeout" in record.faults:
            self.seconds_waited += time.monotonic() - started
        for fault in _NO_ANSWER.intersection(record.faults) - {"timeout"}:
            self.failures.setdefault(fault, record)
        return record
