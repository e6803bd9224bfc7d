"""Which kind and size of formula comes next.

The full sequence is fixed: round after round, every generator at every size. Timing only thins it
out. A size that takes long is drawn in every second, fourth or eighth round and so on, so runs at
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

# Ten times the cost gets a quarter of the draws, and so 2.5 times the time.
_THINNING = 0.6
# Differences below this many seconds are noise.
_LEAST_UNIT = 0.002
_UNTRIED_LEVELS, _UNTRIED_HASTE = 2, 4
# How much rarer a size becomes where larger ones cost no more, as when start-up is most of a run.
_OUTGROWN = 4
_LEAST_GROWTH, _MOST_GROWTH = 1.3, 4
# This size is always drawn, however slow the solver is.
_SMALLEST = 4
# A size is easy once so many answers took at most one part in so many of the timeout.
_PEERS, _MARGIN = 3, 20


@dataclass
class SizeLevel:
    """One generator at one size, and what it has cost."""

    generator: Generator
    size: int
    draws: int = 0
    seconds: float = 0.0
    answers: list[float] = field(default_factory=list)
    """The solver's times on steady formulas."""
    expected: float = 0.0
    period: int = 1
    """It is drawn once in so many rounds, or never if this is 0."""

    def __post_init__(self) -> None:
        self.name = f"{self.generator.name} at size {self.size}"
        self.phase = crc32(self.name.encode())


class Schedule:
    """The order in which generators and sizes are drawn."""

    def __init__(
        self, generators: Iterable[Generator], variables: int | None, timeout: float
    ) -> None:
        self._ladders = {
            generator.name: [SizeLevel(generator, size) for size in sizes]
            for generator in generators
            if (sizes := _sizes(generator, variables))
        }
        self._timeout = timeout
        self._started = time.monotonic()
        self._unit = _LEAST_UNIT
        """What a draw at the smallest size usually costs."""

    def __iter__(self) -> Iterator[tuple[int, SizeLevel]]:
        """The rounds, and the levels to draw in them."""
        for number in count():
            if number < 64 or number % 16 == 0:
                self._review()
            for ladder in self._ladders.values():
                for level in ladder[: number + 1]:
                    if level.period and (number + level.phase) % level.period == 0:
                        yield number, level

    def charge(self, level: SizeLevel, seconds: float) -> None:
        level.draws += 1
        level.seconds += min(seconds, self.soft_timeout(level))
        self._pace(self._ladders[level.generator.name])

    def soft_timeout(self, level: SizeLevel) -> float:
        """How long to wait for an answer before moving on."""
        wanted = min(10 * level.expected, 2 * self._dearest(level.generator))
        return min(self._timeout, max(wanted, 0.25 + 4 * self._unit))

    def shown_to_be_easy(self, level: SizeLevel) -> bool:
        """Whether it answers steady formulas of this size in a small part of the timeout."""
        ladder = self._ladders[level.generator.name]
        height = ladder.index(level)
        times = [seconds for other in ladder[height:] for seconds in other.answers]
        if height and len(times) < _PEERS:
            times += [_MOST_GROWTH * seconds for seconds in ladder[height - 1].answers]
        return len(times) >= _PEERS and sorted(times)[len(times) * 3 // 4] < self._timeout / _MARGIN

    def _dearest(self, generator: Generator) -> float:
        """What a formula may be expected to cost. It rises, so that a long run goes deep."""
        seconds = min(0.05 + (time.monotonic() - self._started) / 30, self._timeout / 4)
        return 3 * self._unit + (seconds if generator.deep else seconds / 4)

    def _review(self) -> None:
        lowest = (ladder[0] for ladder in self._ladders.values())
        costs = [level.seconds / level.draws for level in lowest if level.draws]
        # For a very weak solver, only the first generator's smallest size is cheap.
        usual = min(median_low(costs), 2 * costs[0]) if costs else 0
        self._unit = max(usual, _LEAST_UNIT)
        for ladder in self._ladders.values():
            self._pace(ladder)

    def _pace(self, ladder: list[SizeLevel]) -> None:
        unit, dearest = self._unit, self._dearest(ladder[0].generator)
        below = guess = unit
        for level in ladder:
            # The guess from the sizes below counts as one draw, against a lucky first one.
            level.expected = (level.seconds + guess) / (level.draws + 1)
            growth = min(max(level.expected / below, _LEAST_GROWTH), _MOST_GROWTH)
            below, guess = level.expected, growth * level.expected
        untried, within_reach = 0, True
        for level, larger in zip_longest(ladder, ladder[2:]):
            untried = 0 if level.draws else untried + 1
            within_reach &= level.size <= _SMALLEST or level.expected <= dearest
            rarity = max(1, level.expected / unit) ** _THINNING * level.generator.rarity
            if untried:
                rarity /= _UNTRIED_HASTE
            elif larger and larger.draws and larger.expected < 2 * unit:
                rarity *= _OUTGROWN
            is_open = within_reach and untried <= _UNTRIED_LEVELS
            level.period = 2 ** int(math.log2(max(1, rarity))) if is_open else 0


def _sizes(generator: Generator, variables: int | None) -> list[int]:
    """Up to `variables`, which is itself a size if it falls within the ladder."""
    if variables is None or variables > generator.sizes[-1]:
        return list(generator.sizes)
    sizes = [size for size in generator.sizes if size < variables]
    return [*sizes, variables] if sizes or generator.sizes[0] <= _SMALLEST else []
