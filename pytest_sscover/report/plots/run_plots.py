"""Drawing the plots of counts and of rankings. `figures.py` sizes and saves them."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...analysis.ranking import Ranking, Score
from ...analysis.runs import Runs
from ...analysis.significance import LEAST_SECONDS
from ...core.grouping import by_engine, grouped
from ...core.record import Record
from ..parts.summary import Summary
from .family_plots import family_plots
from .style import BLACK, RED, Plot, plot_label, set_log_x_ticks, solver_styles

_MOST_MARKERS_ON_A_CURVE = 12
# Past this many points, one embedded bitmap is smaller and quicker than a shape for each.
_MAX_VECTOR_POINTS = 1500
# The commonest bounds are drawn, each in one of these line styles.
_BOUND_LINE_STYLES = ("-", "--", ":")
_HIGHEST_BOUND_DRAWN = 100  # as a power of ten
_SUPERSCRIPTS: Mapping[float, str] = {1: "", 2: "²", 3: "³", 4: "⁴"}
# A cactus plot's time axis is logarithmic if the longest time is over this many medians.
_SPREAD_FOR_A_LOG_AXIS = 50


def plots(summary: Summary) -> Iterator[Plot]:
    """Yield a run's plots: counts against N, and those with a bar for each family."""
    counted = [record for record in summary.records if record.size and record.operations]
    records_by_unit = grouped(counted, lambda record: record.unit)
    for unit, records in sorted(records_by_unit.items()):
        yield Plot(unit, f"{unit.capitalize()} against N", partial(_draw_counts, records, summary))
    yield from family_plots(summary)


def cactus(ranking: Ranking) -> Plot:
    """Return a ranking's cactus plot: each solver's times on its solved formulas, sorted."""
    return Plot("cactus", "Cactus plot", partial(_draw_cactus, ranking))


def first_against_second(ranking: Ranking) -> Plot:
    """Return a scatter plot of the times of a ranking's two best solvers."""
    return Plot("scatter", "Scatter plot", partial(_draw_scatter, ranking), aspect=0.95)


def _draw_counts(counted: Sequence[Record], summary: Summary, axes: Axes) -> None:
    is_crowded = len(counted) > _MAX_VECTOR_POINTS

    def mark(records: Sequence[Record], **style: Any) -> None:
        sizes = [record.size or 0 for record in records]
        counts = [float(record.operations or 0) for record in records]
        axes.plot(sizes, counts, linestyle="none", rasterized=is_crowded, **style)

    solvers = by_engine(counted, summary.apart).items()
    for (title, records), style in zip(solvers, solver_styles(), strict=False):
        mark(
            records, markersize=3 if is_crowded else 5, alpha=0.7, label=plot_label(title), **style
        )
    wrong = [record for record in counted if record.wrong]
    if wrong:
        mark(
            wrong,
            marker="o",  # a ring, which leaves the solver's colour in view
            markersize=5 if is_crowded else 9,
            markeredgewidth=0.5 if is_crowded else 1,
            markerfacecolor="none",
            color=RED,
            label=" wrong verdict",
        )
    _draw_bounds(counted, axes)
    axes.set(xscale="log", yscale="log", xlabel="N, literals", ylabel=counted[0].unit)
    set_log_x_ticks(axes)
    axes.grid(alpha=0.25)


def _draw_bounds(counted: Sequence[Record], axes: Axes) -> None:
    sizes = [record.size or 1 for record in counted]
    overhang = 1.3
    left = min(sizes) / overhang
    right = max(sizes) * overhang

    bounds: Counter[tuple[float, float]] = Counter()
    for record in counted:
        c = record.c
        if c and math.log10(c) + record.degree * math.log10(right) < _HIGHEST_BOUND_DRAWN:
            bounds[c, record.degree] += 1

    commonest = [bound for bound, _ in bounds.most_common()]
    for (c, degree), line_style in zip(commonest, _BOUND_LINE_STYLES, strict=False):
        superscript = _SUPERSCRIPTS.get(degree, f"^{degree:g}")
        label = f" bound, {c:g}·N{superscript}"
        heights = [c * left**degree, c * right**degree]
        axes.plot([left, right], heights, line_style, color=BLACK, linewidth=1, label=label)


def _draw_cactus(ranking: Ranking, axes: Axes) -> None:
    def draw_curve(score: Score, **style: Any) -> None:
        times = sorted(_drawn_time(runs) for runs in score.solved)
        label = f"{plot_label(score.solver)} ({len(times):,})"
        axes.plot(range(1, len(times) + 1), times, linewidth=1.2, label=label, **style)

    draw_curve(ranking.virtual_best, color=BLACK, linestyle="--")
    for score, style in zip(ranking.scores, solver_styles(), strict=False):
        marker_step = 1 + len(score.solved) // _MOST_MARKERS_ON_A_CURVE
        draw_curve(score, markersize=4, markevery=marker_step, **style)
    times = [runs.time for score in ranking.scores for runs in score.solved]
    # Where solvers run into a timeout they part near the top, which a logarithm would squeeze.
    if times and statistics.median(times) < max(times) / _SPREAD_FOR_A_LOG_AXIS:
        axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(
        xlabel=f"formulas solved, of {len(ranking.formulas):,}",
        ylabel=f"{ranking.time_name} for each",
    )
    axes.grid(alpha=0.25)


def _draw_scatter(ranking: Ranking, axes: Axes) -> None:
    """Draw the best solver's times, upward, against the second best solver's times.

    An unsolved formula lies on a dotted line: at the timeout, or else beyond all the other points.
    """
    first, second = ranking.scores[:2]
    pairs = [(results[second.solver], results[first.solver]) for results in ranking.formulas]
    all_runs = [runs for pair in pairs for runs in pair]
    has_unsolved = not all(runs.solved for runs in all_runs)
    limit = max(runs.timeout for runs in all_runs) if has_unsolved else 0
    times = [_drawn_time(runs) for runs in all_runs if runs.solved]
    if not times:
        times = [(limit or 1) / 10]
    least = min(times) / 1.5
    edge = limit if limit >= max(times) else 2 * max(times)

    _draw_scatter_points(pairs, edge, axes)
    axes.plot([least, edge], [least, edge], "--", color=BLACK, linewidth=0.7, label="equal")
    if has_unsolved:
        label = f"limit, {limit:g} s" if edge == limit else "unsolved"
        corner_xs = [least, edge, edge]
        corner_ys = [edge, edge, least]
        axes.plot(corner_xs, corner_ys, ":", color=BLACK, linewidth=0.7, label=label)
    ends = least, edge * (edge / least) ** 0.04  # the same margin on any scale
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect="equal")
    set_log_x_ticks(axes)
    axes.set_xlabel(f"{plot_label(second.solver)}, {ranking.time_name}")
    axes.set_ylabel(f"{plot_label(first.solver)}, {ranking.time_name}")


def _draw_scatter_points(pairs: Sequence[tuple[Runs, Runs]], edge: float, axes: Axes) -> None:
    """Draw a point for each formula, at the times that two solvers took on it.

    A solver that did not solve the formula is placed at `edge` seconds.
    """

    def position(runs: Runs) -> float:
        return _drawn_time(runs) if runs.solved else edge

    def mark(chosen: Sequence[tuple[Runs, Runs]], **style: Any) -> None:
        if chosen:
            xs = [position(across) for across, _ in chosen]
            ys = [position(up) for _, up in chosen]
            axes.plot(xs, ys, linestyle="none", **style)

    pairs_by_verdict = grouped(pairs, _solved_verdict)
    for verdict, style in zip(("sat", "unsat", None), solver_styles(), strict=False):
        mark(pairs_by_verdict.get(verdict, []), markersize=3.5, label=verdict or "neither", **style)
    # Without a ring, these points on the limit's line would pass for timeouts.
    failed = [pair for pair in pairs if any(runs.setback for runs in pair)]
    mark(
        failed,
        marker="o",
        markersize=7,
        markerfacecolor="none",
        color=RED,
        label="wrong or failed",
    )


def _solved_verdict(pair: tuple[Runs, Runs]) -> str | None:
    return next((runs.first.verdict for runs in pair if runs.solved), None)


def _drawn_time(runs: Runs) -> float:
    """Return the mean seconds of the runs, kept above 0 for a logarithmic axis."""
    return max(runs.time, LEAST_SECONDS)
