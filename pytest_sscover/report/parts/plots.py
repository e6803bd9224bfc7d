"""What each plot shows. `figures` gives it a size and a file format."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple, get_args

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ...analysis.ranking import Ranking, Score
from ...analysis.runs import Runs
from ...analysis.significance import LEAST_SECONDS
from ...core.grouping import by_engine, grouped, suite_titles
from ...core.record import Record, Verdict
from ...core.text import printable
from .summary import Summary

_BLUE, _RED, _GREY = "#0072b2", "#d55e00", "#d5d8dc"
_SOLVER_COLOURS = (_BLUE, "#e69f00", "#009e73", "#cc79a7", "#6a3d9a", "#56b4e9", "#777777")
# Past this many points, one embedded bitmap is smaller and quicker than a shape for each.
_MAX_VECTOR_POINTS = 1500
_MAX_BOUNDS_DRAWN = 3
_HIGHEST_DRAWN = 100  # as a power of ten
_POWERS: Mapping[float, str] = {1: "", 2: "²", 3: "³", 4: "⁴"}
_SPREAD_FOR_A_LOG = 50

Bars = Sequence[tuple[str, Sequence[Record]]]


class Plot(NamedTuple):
    """A drawing that is ready to be made at any width."""

    name: str
    """For its files."""
    title: str
    draw: Callable[[Axes], None]
    aspect: float = 0.7
    """Its height over its width, without the legend and the `rows`."""
    rows: int = 0
    """How many lines of text it holds, one above the other."""


def plots(summary: Summary) -> Iterator[Plot]:
    """Those that are not about a ranking."""
    counted = (record for record in summary.records if record.size and record.operations)
    for unit, own in sorted(grouped(counted, lambda record: record.unit).items()):
        yield Plot(unit, f"{unit.capitalize()} against N", partial(_operations, own, summary))
    if any(record.wrong for record in summary.records):
        bars = _bars(summary)
        yield Plot("accuracy", "Accuracy by family", partial(_accuracy, bars), 0.13, len(bars))


def cactus(ranking: Ranking) -> Plot:
    return Plot("cactus", "Cactus plot", partial(_cactus, ranking))


def first_against_second(ranking: Ranking) -> Plot:
    return Plot("scatter", "Scatter plot", partial(_scatter, ranking), aspect=0.95)


def _literal(name: str) -> str:
    """Matplotlib reads $...$ as mathematics, and hides a label that starts with an underscore."""
    text = printable(name)
    return " " + (text if len(text) <= 28 else f"{text[:12]}...{text[-13:]}").replace("$", r"\$")


def _solver_styles() -> Iterator[dict[str, Any]]:
    """Each has a shape of its own, so that they differ in grey too."""
    for marker, colour in zip(cycle("os^DvP<X>*ph"), cycle(_SOLVER_COLOURS)):
        yield {"marker": marker, "color": colour, "markeredgewidth": 0}


def _bars(summary: Summary) -> Bars:
    """A suite stands for its family, unless it has several."""
    title = suite_titles(summary.records)
    families = Counter(suite for suite, _ in {(title(r), r.family) for r in summary.records})

    def family(record: Record) -> str:
        suite = title(record)
        return f"{suite}/{record.family or 'files'}" if families[suite] > 1 else suite

    return [
        (f"{_literal(name)} ·{_literal(solver)} ({len(own):,})", own)
        for name, cases in sorted(grouped(summary.records, family).items())
        for solver, own in by_engine(cases, summary.apart).items()
    ]


def _operations(counted: Sequence[Record], summary: Summary, axes: Axes) -> None:
    many = len(counted) > _MAX_VECTOR_POINTS

    def scatter(chosen: Sequence[Record], **style: Any) -> None:
        sizes, counts = [r.size or 0 for r in chosen], [float(r.operations or 0) for r in chosen]
        axes.plot(sizes, counts, linestyle="none", rasterized=many, **style)

    solvers = by_engine(counted, summary.apart).items()
    for (title, own), style in zip(solvers, _solver_styles(), strict=False):
        scatter(own, markersize=3 if many else 5, alpha=0.7, label=_literal(title), **style)
    if wrong := [record for record in counted if record.wrong]:
        scatter(
            wrong,
            marker="o",  # a ring, which leaves the solver's colour in view
            markersize=5 if many else 9,
            markeredgewidth=0.5 if many else 1,
            markerfacecolor="none",
            color=_RED,
            label=" wrong verdict",
        )
    _bounds(counted, axes)
    axes.set(xscale="log", yscale="log", xlabel="N, literals", ylabel=counted[0].unit)
    _label_short_axis(axes)
    axes.grid(alpha=0.25)


def _label_short_axis(axes: Axes) -> None:
    """A short logarithmic axis would have a single label, or several that run into each other."""
    low, high = axes.get_xlim()
    axes.xaxis.set_minor_formatter(NullFormatter())
    if high < 100 * low:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")


def _bounds(counted: Sequence[Record], axes: Axes) -> None:
    sizes = [record.size or 1 for record in counted]
    ends = [min(sizes) / 1.3, max(sizes) * 1.3]
    bounds = Counter(
        (c, record.degree)
        for record in counted
        if (c := record.c) and math.log10(c) + record.degree * math.log10(ends[1]) < _HIGHEST_DRAWN
    )
    commonest = bounds.most_common(_MAX_BOUNDS_DRAWN)
    for ((c, degree), _), dashes in zip(commonest, ("-", "--", ":"), strict=False):
        label = f" bound, {c:g}·N{_POWERS.get(degree, f'^{degree:g}')}"
        heights = [c * end**degree for end in ends]
        axes.plot(ends, heights, dashes, color="#222", linewidth=1, label=label)


def _accuracy(bars: Bars, axes: Axes) -> None:
    positions = range(len(bars))
    right = [100 * sum(r.right for r in own) / len(own) for _, own in bars]
    wrong = [100 * sum(r.wrong for r in own) / len(own) for _, own in bars]
    judged = [one + other for one, other in zip(right, wrong, strict=True)]
    axes.barh(positions, right, color=_BLUE, label="right")
    hatched: dict[str, Any] = {"hatch": "////", "edgecolor": "white", "linewidth": 0}
    axes.barh(positions, wrong, left=right, color=_RED, label="wrong", **hatched)
    axes.barh(
        positions, [100 - share for share in judged], left=judged, color=_GREY, label="not judged"
    )
    axes.set_yticks(positions, [name for name, _ in bars])
    axes.set(xlim=(0, 100), ylim=(len(bars) - 0.4, -0.6), xlabel="% of cases")


def _cactus(ranking: Ranking, axes: Axes) -> None:
    def curve(score: Score, **style: Any) -> None:
        times = sorted(max(runs.time, LEAST_SECONDS) for runs in score.solved)
        label = f"{_literal(score.solver)} ({len(times):,})"
        axes.plot(range(1, len(times) + 1), times, linewidth=1.2, label=label, **style)

    curve(ranking.virtual_best, color="#222", linestyle="--")
    for score, style in zip(ranking.scores, _solver_styles(), strict=False):
        curve(score, markersize=4, markevery=1 + len(score.solved) // 12, **style)
    times = [runs.time for score in ranking.scores for runs in score.solved]
    # Where solvers run into a timeout they part near the top, which a logarithm would squeeze.
    if times and statistics.median(times) < max(times) / _SPREAD_FOR_A_LOG:
        axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(
        xlabel=f"formulas solved, of {len(ranking.formulas):,}",
        ylabel=f"{ranking.time_name} for each",
    )
    axes.grid(alpha=0.25)


def _scatter(ranking: Ranking, axes: Axes) -> None:
    """An unsolved formula lies on a dotted line: at the timeout, or with none beyond all others."""
    first, second, *_ = ranking.scores
    pairs = [(results[second.solver], results[first.solver]) for results in ranking.formulas]
    has_unsolved = not all(runs.solved for pair in pairs for runs in pair)
    limit = max(runs.timeout for pair in pairs for runs in pair) if has_unsolved else 0
    times = [max(runs.time, LEAST_SECONDS) for runs in (*first.solved, *second.solved)]
    times = times or [(limit or 1) / 10]
    least, edge = min(times) / 1.5, limit if limit >= max(times) else 2 * max(times)

    def mark(chosen: Sequence[tuple[Runs, Runs]], **style: Any) -> None:
        places = [[max(r.time, LEAST_SECONDS) if r.solved else edge for r in two] for two in chosen]
        if places:
            axes.plot(*zip(*places, strict=True), linestyle="none", **style)

    by_verdict = grouped(
        pairs, lambda pair: next((r.first.verdict for r in pair if r.solved), None)
    )
    for verdict, style in zip((*get_args(Verdict), None), _solver_styles(), strict=False):
        mark(by_verdict.get(verdict, []), markersize=3.5, label=verdict or "neither", **style)
    # On the limit's line, these would pass for timeouts.
    failed = [pair for pair in pairs if any(runs.setback for runs in pair)]
    mark(
        failed,
        marker="o",
        markersize=7,
        markerfacecolor="none",
        color=_RED,
        label="wrong or failed",
    )
    axes.plot([least, edge], [least, edge], "--", color="#222", linewidth=0.7, label="equal")
    if has_unsolved:
        corner = [least, edge, edge], [edge, edge, least]
        label = f"limit, {limit:g} s" if edge == limit else "unsolved"
        axes.plot(*corner, ":", color="#222", linewidth=0.7, label=label)
    ends = least, edge * (edge / least) ** 0.04  # the same margin on any scale
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect="equal")
    _label_short_axis(axes)
    axes.set_xlabel(f"{_literal(second.solver)}, {ranking.time_name}")
    axes.set_ylabel(f"{_literal(first.solver)}, {ranking.time_name}")
