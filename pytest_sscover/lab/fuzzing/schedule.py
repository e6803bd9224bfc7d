"""The fuzzer's schedule, which says which generator to draw from next, and at what size.

Some bugs show only on large formulas, but small formulas are far cheaper, and solvers differ
greatly in what they can handle. So each generator has a ladder of sizes, and the schedule learns
what each level of the ladder costs this solver. It draws cheap levels often, costly levels seldom,
and levels above a ceiling not at all. The ceiling rises with time, so a long run reaches larger
formulas. An untried level's cost is extrapolated from the levels below.

The full series of draws is fixed: round after round, every generator at every size. Timing only
thins it out. Each level has a period, which is a power of two, and is drawn once in that many
rounds. Doubling a period keeps every second one of the same rounds, so runs with one seed at
different speeds still share most of their formulas.
"""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, zip_longest
from statistics import median_low
from zlib import crc32

from .generators import Generator

# A level's period grows as its cost to this power. Ten times the cost gets a quarter of the draws,
# and so 2.5 times the time.
_THINNING = 0.6
# Differences below this many seconds are noise.
_LEAST_BASE_COST = 0.002
# The most consecutive untried levels that are drawn, and how many times more often than usual.
_MAX_UNTRIED_LEVELS = 2
_UNTRIED_BOOST = 4
# How much rarer a size becomes where larger ones cost no more, as when start-up is most of a run.
_OUTGROWN_RARITY = 4
# The bounds on the factor by which a level is assumed to cost more than the level below.
_LEAST_GROWTH = 1.3
_MOST_GROWTH = 4
# Sizes up to this are drawn however slow the solver is.
_ALWAYS_DRAWN_SIZE = 4
# A size is easy once there are enough answers, and most beat the timeout by this factor.
_ANSWERS_TO_SHOW_EASE = 3
_EASY_MARGIN = 20
# All periods are revised in each of the early rounds, and after those at an interval of rounds.
_EARLY_ROUNDS = 64
_REVIEW_INTERVAL = 16
_LEAST_SOFT_TIMEOUT = 0.25
# The ceiling on the seconds of a draw starts here, and rises by a second in each rise time.
_FIRST_CEILING = 0.05
_CEILING_RISE_TIME = 30


@dataclass
class SizeLevel:
    """One generator at one size, with the time that has been spent on it."""

    generator: Generator
    size: int
    draws: int = 0
    """The number of its formulas that have been tried."""
    seconds: float = 0.0
    """The total time spent on its formulas, each capped at its soft timeout."""
    answer_seconds: list[float] = field(default_factory=list)
    """The solver's time on each of the level's formulas that it answered.

    Only steady draws count, so none with mutations or options.
    """
    expected_seconds: float = 0.0
    """The estimated seconds that its next formula will take."""
    period: int = 1
    """The level is drawn once in so many rounds, or never if 0."""

    def __post_init__(self) -> None:
        self.name = f"{self.generator.name} at size {self.size}"
        self.phase = crc32(self.name.encode())
        """A fixed offset, so that levels with the same period fall in different rounds."""


class Schedule:
    """The endless order in which the levels are drawn.

    It adapts to the solver's speed. No size is above `max_variables`, if that is given. `timeout`
    is the solver's full time limit.
    """

    def __init__(
        self, generators: Iterable[Generator], max_variables: int | None, timeout: float
    ) -> None:
        self._ladders: dict[str, list[SizeLevel]] = {}
        for generator in generators:
            ladder = [SizeLevel(generator, size) for size in _sizes(generator, max_variables)]
            if ladder:
                self._ladders[generator.name] = ladder
        self._timeout = timeout
        self._started = time.monotonic()
        self._base_cost = _LEAST_BASE_COST
        """The usual seconds spent on a formula of any generator's lowest level."""

    def __iter__(self) -> Iterator[tuple[int, SizeLevel]]:
        """Yield, without end, a round's number and the next level to draw."""
        for round_number in count():
            if round_number < _EARLY_ROUNDS or round_number % _REVIEW_INTERVAL == 0:
                self._review()
            for ladder in self._ladders.values():
                for level in ladder[: round_number + 1]:  # the first rounds add one size each
                    if level.period and (round_number + level.phase) % level.period == 0:
                        yield round_number, level

    def charge(self, level: SizeLevel, seconds: float) -> None:
        """Note that a draw of this level took `seconds`, and revise the periods of its ladder."""
        level.draws += 1
        level.seconds += min(seconds, self.soft_timeout(level))
        self._revise(self._ladders[level.generator.name])

    def soft_timeout(self, level: SizeLevel) -> float:
        """Return the seconds to wait for an answer on a formula of this level.

        The wait is usually much shorter than the user's timeout.
        """
        wanted = min(10 * level.expected_seconds, 2 * self._ceiling(level.generator))
        least = _LEAST_SOFT_TIMEOUT + 4 * self._base_cost
        return min(self._timeout, max(wanted, least))

    def shown_to_be_easy(self, level: SizeLevel) -> bool:
        """Return whether the solver answers this level's formulas well within the timeout.

        Answers at larger sizes count too. If there are too few, so do those one size down, with
        their times scaled up.
        """
        ladder = self._ladders[level.generator.name]
        height = ladder.index(level)
        times = [seconds for other in ladder[height:] for seconds in other.answer_seconds]
        if height and len(times) < _ANSWERS_TO_SHOW_EASE:
            times += [_MOST_GROWTH * seconds for seconds in ladder[height - 1].answer_seconds]
        if len(times) < _ANSWERS_TO_SHOW_EASE:
            return False
        upper_quartile = sorted(times)[len(times) * 3 // 4]
        return upper_quartile < self._timeout / _EASY_MARGIN

    def _ceiling(self, generator: Generator) -> float:
        """Return the most seconds that a formula of this generator may be expected to take.

        The levels that cost more are not drawn. The limit rises as the run goes on.
        """
        elapsed = time.monotonic() - self._started
        seconds = min(_FIRST_CEILING + elapsed / _CEILING_RISE_TIME, self._timeout / 4)
        return 3 * self._base_cost + (seconds if generator.deep else seconds / 4)

    def _review(self) -> None:
        """Estimate afresh what the smallest formulas cost, and revise every level's period."""
        lowest_levels = [ladder[0] for ladder in self._ladders.values()]
        costs = [level.seconds / level.draws for level in lowest_levels if level.draws]
        # For a very weak solver, only the first generator's smallest size is cheap.
        usual_cost = min(median_low(costs), 2 * costs[0]) if costs else 0
        self._base_cost = max(usual_cost, _LEAST_BASE_COST)
        for ladder in self._ladders.values():
            self._revise(ladder)

    def _revise(self, ladder: list[SizeLevel]) -> None:
        self._estimate_costs(ladder)
        self._set_periods(ladder)

    def _estimate_costs(self, ladder: list[SizeLevel]) -> None:
        """Estimate the solver's seconds at each level of a ladder.

        An estimate rests on the times so far at that size, and on those of the smaller sizes.
        """
        cost_below = extrapolated = self._base_cost
        for level in ladder:
            # The extrapolation counts as one draw, so that a lucky first draw does not mislead.
            level.expected_seconds = (level.seconds + extrapolated) / (level.draws + 1)
            growth = level.expected_seconds / cost_below
            growth = min(max(growth, _LEAST_GROWTH), _MOST_GROWTH)
            cost_below = level.expected_seconds
            extrapolated = growth * level.expected_seconds

    def _set_periods(self, ladder: list[SizeLevel]) -> None:
        """Set the period of each level of a ladder.

        A level that is too costly is not drawn, and nor is any above it.
        """
        ceiling = self._ceiling(ladder[0].generator)
        untried_in_a_row = 0
        affordable = True
        for level, two_up in zip_longest(ladder, ladder[2:]):
            untried_in_a_row = 0 if level.draws else untried_in_a_row + 1
            if level.size > _ALWAYS_DRAWN_SIZE and level.expected_seconds > ceiling:
                affordable = False
            if affordable and untried_in_a_row <= _MAX_UNTRIED_LEVELS:
                level.period = self._period(level, two_up)
            else:
                level.period = 0

    def _period(self, level: SizeLevel, two_up: SizeLevel | None) -> int:
        """Return a level's period, which is a power of two, and grows with the cost.

        `two_up` is the level two sizes larger on the same ladder.
        """
        relative_cost = max(1, level.expected_seconds / self._base_cost)
        rarity = relative_cost**_THINNING * level.generator.rarity
        if not level.draws:
            rarity /= _UNTRIED_BOOST
        elif two_up and two_up.draws and two_up.expected_seconds < 2 * self._base_cost:
            rarity *= _OUTGROWN_RARITY
        doublings = int(math.log2(max(1, rarity)))
        return 1 << doublings


def _sizes(generator: Generator, max_variables: int | None) -> list[int]:
    """Return the sizes, up to `max_variables`, at which a generator is drawn.

    `max_variables` is itself one of the sizes, if it lies within their usual range.
    """
    if max_variables is None or max_variables > generator.sizes[-1]:
        return list(generator.sizes)
    smaller = [size for size in generator.sizes if size < max_variables]
    if smaller or generator.sizes[0] <= _ALWAYS_DRAWN_SIZE:
        return [*smaller, max_variables]
    return []
