"""One solver's times against another's. The page draws it, so that the reader picks the two."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...analysis.ranking import Ranking
from ...analysis.runs import Runs
from ...analysis.significance import LEAST_SECONDS

# Places on an axis, in the units of the drawing.
_SCALE_END, _EDGE = 380, 400
_MOST_TICKS = 7


class Axis(NamedTuple):
    """One solver's place for each formula."""

    solver: str
    places: Sequence[float]
    wrong: Sequence[int]
    """The indices of the formulas that it answered wrongly."""


class Point(NamedTuple):
    """One formula in the plot."""

    instance: str
    verdict: str


class Scatter(NamedTuple):
    """All that the page needs to draw the plot for any two solvers."""

    axes: Sequence[Axis]
    """In the order of the ranking."""
    points: Sequence[Point]
    ticks: Sequence[tuple[float, str]]
    edge: int = _EDGE
    """The place of a formula that was not solved."""


def scatter(ranking: Ranking) -> Scatter:
    times = [runs.time for score in ranking.scores for runs in score.solved]
    logs = [_log(seconds) for seconds in (*times, *(ranking.timeouts or ()))] or [0]
    low = math.floor(min(logs))
    high = max(*logs, low + 1)

    def place(log: float) -> float:
        return round((log - low) / (high - low) * _SCALE_END, 1)

    def axis(solver: str) -> Axis:
        own = [results[solver] for results in ranking.formulas]
        places = [place(_log(runs.time)) if runs.solved else _EDGE for runs in own]
        return Axis(solver, places, [index for index, runs in enumerate(own) if runs.wrong])

    powers = range(low, math.floor(high) + 1, math.ceil((high - low) / _MOST_TICKS))
    return Scatter(
        [axis(score.solver) for score in ranking.scores],
        [_point(list(results.values())) for results in ranking.formulas],
        [(place(power), f"{10.0**power:g}") for power in powers],
    )


def _log(seconds: float) -> float:
    return math.log10(max(seconds, LEAST_SECONDS))


def _point(results: Sequence[Runs]) -> Point:
    verdicts = (runs.first.verdict for runs in results if runs.first.solved)
    return Point(results[0].first.instance, next(filter(None, verdicts), "open"))
