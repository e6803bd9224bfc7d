"""The counter of elementary operations (Definition 4.6)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from .costs import Line


class Phase(StrEnum):
    """A part of the algorithm in which operations are spent. RP counts toward its caller's."""

    TRANSITION = "transition"
    MAIN_VERTICES = "main_vertices"
    GROWTH = "growth"
    CLEANING = "cleaning"
    SEARCH = "search"
    COMPATIBILITY = "compatibility"
    EXTENSION = "extension"


class Peak(StrEnum):
    """Quantities that the paper bounds one by one. A run keeps the greatest value of each."""

    EDGES = "edges"
    MAIN_VERTICES = "main_vertices"
    GROWTH = "growth"
    REMOVAL = "removal"
    CLEANING = "cleaning"
    SEARCH = "search"
    COMPATIBILITY = "compatibility"
    CELLS = "cells"


@dataclass(frozen=True, slots=True)
class Operations:
    """A run's elementary operations. `by_phase` and `by_kind` each add up to `total`."""

    total: int
    by_phase: Mapping[str, int]
    by_kind: Mapping[str, int]
    peaks: Mapping[str, int]
    """The costliest single call of each procedure, the most edges, and the cells of all arrays."""


class Meter:
    """A counter of how often each line of the paper's listings ran, in each phase."""

    def __init__(self) -> None:
        self.total = 0
        self.tallies: dict[Phase, defaultdict[Line, int]] = {
            phase: defaultdict(int) for phase in Phase
        }
        self._tally = self.tallies[Phase.TRANSITION]
        self._peaks: dict[Peak, int] = {}

    def enter(self, phase: Phase) -> None:
        """Count the lines that follow toward `phase`."""
        self._tally = self.tallies[phase]

    def charge(self, line: Line, times: int = 1) -> None:
        """Count that `line` ran, `times` times."""
        self._tally[line] += times
        self.total += line.total * times

    def times(self, line: Line) -> int:
        """Return how often `line` has run, in all phases together."""
        return sum(tally.get(line, 0) for tally in self.tallies.values())

    def spent(self, phase: Phase) -> int:
        """Return the number of operations that `phase` has taken so far."""
        return sum(line.total * times for line, times in self.tallies[phase].items())

    def observe(self, peak: Peak, value: int) -> None:
        """Keep `value` as the peak of that quantity, if it is the greatest so far."""
        if value > self._peaks.get(peak, -1):
            self._peaks[peak] = value

    def operations(self) -> Operations:
        """Return the run's count so far, in total, by phase and by kind."""
        assign = add = compare = 0
        for tally in self.tallies.values():
            for line, times in tally.items():
                cost = line.cost
                assign += cost.assign * times
                add += cost.add * times
                compare += cost.compare * times
        return Operations(
            total=self.total,
            by_phase={phase.value: self.spent(phase) for phase in self.tallies},
            by_kind={"assign": assign, "add": add, "compare": compare},
            peaks={peak.value: value for peak, value in self._peaks.items()},
        )
