"""The data of the HTML report's scatter plot, which sets one solver's times against another's.

The page draws the plot itself, so that the reader can pick the two solvers.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...analysis.ranking import Ranking
from ...analysis.runs import FormulaResults
from ...analysis.significance import LEAST_SECONDS

# Positions on an axis, in SVG units: of the longest time, and of an unsolved formula.
_SCALE_END = 380
_EDGE = 400
_MOST_TICKS = 7


class Axis(NamedTuple):
    """One solver's results. `scatter.js` reads the fields by their order."""

    solver: str
    positions: Sequence[float]
    """Where each formula lies on this solver's time axis, in SVG units."""
    wrong: Sequence[int]
    """The indices, among the plot's points, of the formulas that the solver got wrong."""


class ScatterPoint(NamedTuple):
    """One formula in the scatter plot."""

    instance: str
    verdict: str
    """The point's CSS class: "sat", "unsat", or "open" if no solver solved the formula."""


class Scatter(NamedTuple):
    """All that the page needs to draw the plot for any two solvers of a ranking."""

    axes: Sequence[Axis]
    """An axis for each solver, the best solver first."""
    points: Sequence[ScatterPoint]
    ticks: Sequence[tuple[float, str]]
    """The position and label of each tick, which are the same on both axes."""
    edge: int = _EDGE
    """Where an unsolved formula lies on an axis, in SVG units."""


def scatter(ranking: Ranking) -> Scatter:
    """Place every solver's times from a ranking on one logarithmic scale."""
    times = [runs.time for score in ranking.scores for runs in score.solved]
    times += ranking.timeouts or []
    logs = [_log(seconds) for seconds in times] or [0]
    low = math.floor(min(logs))
    high = max(*logs, low + 1)

    def position(log: float) -> float:
        return round((log - low) / (high - low) * _SCALE_END, 1)

    def axis(solver: str) -> Axis:
        solver_runs = [results[solver] for results in ranking.formulas]
        positions = [position(_log(runs.time)) if runs.solved else _EDGE for runs in solver_runs]
        wrong = [index for index, runs in enumerate(solver_runs) if runs.wrong]
        return Axis(solver, positions, wrong)

    tick_step = math.ceil((high - low) / _MOST_TICKS)
    powers_of_ten = range(low, math.floor(high) + 1, tick_step)
    return Scatter(
        axes=[axis(score.solver) for score in ranking.scores],
        points=[_point(results) for results in ranking.formulas],
        ticks=[(position(power), f"{10.0**power:g}") for power in powers_of_ten],
    )


def _log(seconds: float) -> float:
    return math.log10(max(seconds, LEAST_SECONDS))


def _point(results: FormulaResults) -> ScatterPoint:
    records = [runs.first for runs in results.values()]
    verdicts = (record.verdict for record in records if record.solved and record.verdict)
    return ScatterPoint(records[0].instance, next(verdicts, "open"))
