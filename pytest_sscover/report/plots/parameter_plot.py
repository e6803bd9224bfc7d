"""The plot of the solvers' answers and median costs against one parameter of a family."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, MaxNLocator, NullFormatter, NullLocator

from ...analysis.breakdown import Breakdown, median_count, median_time, right_of, true_verdicts
from ...core.record import VERDICTS, Record, Verdict
from ...utils.parsing import Parameter
from ...utils.text import printable
from .style import GREY, Plot, plot_label, solver_styles

_Measure = Callable[[Sequence[Record]], float | None]
"""A function that gives the height of a point from its cases, or None if there is no point."""

_ASPECT_OF_A_PANEL = 0.3
_LONGEST_FILE_STEM = 100
# An axis is logarithmic if its greatest value is over this many times its least.
_SPREAD_FOR_A_LOG_AXIS = 30
_MOST_VALUES_AS_TICKS = 8
_LINE_STYLES: dict[Verdict, dict[str, Any]] = {
    "sat": {},
    "unsat": {"linestyle": ":", "markerfacecolor": "white", "markeredgewidth": 1},
}


def parameter_plot(breakdown: Breakdown) -> Plot:
    """Return the plot of a table by parameter: a panel of answers, and one for each cost."""
    costs: dict[str, _Measure] = {"median seconds": median_time}
    if breakdown.unit:
        costs = {f"median {breakdown.unit}": median_count, **costs}
    panels = 1 + len(costs)
    stem = re.sub(r"[^\w.]+", "-", breakdown.title, flags=re.ASCII).strip("-.")
    return Plot(
        stem[-_LONGEST_FILE_STEM:],
        printable(breakdown.title),
        partial(_draw, breakdown, costs),
        aspect=0.1 + _ASPECT_OF_A_PANEL * panels,
        panels=(panels, 1),
    )


def _draw(breakdown: Breakdown, costs: dict[str, _Measure], answers: Axes, *below: Axes) -> None:
    all_by_value = breakdown.by_value(breakdown.records)
    places = _places(list(all_by_value), below[-1])

    def curve(
        axes: Axes, cases: dict[Parameter, list[Record]], measure: _Measure, **style: Any
    ) -> None:
        heights = map(measure, cases.values())
        xs = [places[value] for value in cases]
        ys = [math.nan if height is None else height for height in heights]
        axes.plot(xs, ys, markersize=4, **style)

    curve(
        answers, all_by_value, _percent_satisfiable, color=GREY, linewidth=5, label=" satisfiable"
    )
    # With no line at all, the legend would name no solver.
    truths = true_verdicts(breakdown.records) or VERDICTS
    solvers = breakdown.by_solver_and_value().items()
    for (solver, by_value), style in zip(solvers, solver_styles(), strict=False):
        for truth in truths:
            line = style | _LINE_STYLES[truth]
            label = f"{plot_label(solver)}, right on {truth}"
            curve(answers, by_value, partial(_percent_right, truth), label=label, **line)
        for axes, measure in zip(below, costs.values(), strict=True):
            curve(axes, by_value, measure, **style)

    answers.set(ylim=(-5, 105), ylabel="% of cases")
    for axes, name in zip(below, costs, strict=True):
        _scale_costs(axes)
        axes.set_ylabel(name.replace(" ", "\n"))
    for axes in (answers, *below):
        axes.grid(alpha=0.25)
    below[-1].set_xlabel(plot_label(breakdown.parameter))


def _places(values: Sequence[Parameter], axes: Axes) -> dict[Parameter, float]:
    """Return where each value lies on the x axis, and give the axis its scale and ticks."""
    numbers = [value for value in values if isinstance(value, int | float) and _fits_axis(value)]
    if len(numbers) < len(values):
        axes.set_xticks(range(len(values)), [plot_label(str(value)) for value in values])
        return {value: index for index, value in enumerate(values)}
    if _grow_by_factors(numbers):
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(NullLocator())
        axes.set_xticks(numbers, [f"{number:g}" for number in numbers])
    elif all(isinstance(number, int) for number in numbers):
        axes.xaxis.set_major_locator(MaxNLocator(nbins="auto", integer=True))
    return {number: number for number in numbers}


def _fits_axis(number: float) -> bool:
    """Return whether a value is a number that floats can place on an axis."""
    return not isinstance(number, bool) and abs(number) < 1e15


def _grow_by_factors(numbers: Sequence[float]) -> bool:
    """Return whether some sorted numbers are like 10, 20, 40, and not like 10, 20, 30."""
    if not (2 < len(numbers) <= _MOST_VALUES_AS_TICKS and numbers[0] > 0):
        return False
    return all(later >= 1.9 * earlier for earlier, later in pairwise(numbers))


def _percent_satisfiable(cases: Sequence[Record]) -> float | None:
    truths = [case.truth for case in cases if case.truth]
    return 100 * truths.count("sat") / len(truths) if truths else None


def _percent_right(truth: Verdict, cases: Sequence[Record]) -> float | None:
    right, total = right_of(truth, cases)
    return 100 * right / total if total else None


def _scale_costs(axes: Axes) -> None:
    """Make an axis of costs logarithmic if they lie far apart, and otherwise start it at 0."""
    least, greatest = axes.dataLim.intervaly
    if 0 < least < greatest / _SPREAD_FOR_A_LOG_AXIS:
        axes.set_yscale("log")
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(0, 1.1 * greatest if greatest > 0 else 1)
        if greatest >= 1000:
            axes.yaxis.set_major_formatter(EngFormatter(sep=""))
