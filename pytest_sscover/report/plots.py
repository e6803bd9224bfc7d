"""The figures of the HTML report, as inline SVG."""

import io
import math
import statistics
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import cycle, product
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..core.grouping import by_engine, grouped, suite_titles
from ..core.record import Record
from ..core.text import printable
from .ranking import Ranking, Score
from .significance import LEAST_SECONDS
from .summary import Summary

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "sscover",
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_BLUE, _RED, _GREY = "#0072b2", "#d55e00", "#b8bcc2"
_SOLVER_COLOURS = (_BLUE, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#777777")
# Past this many points, one embedded bitmap is smaller and quicker than a shape for each.
_MAX_VECTOR_POINTS = 1500
_MAX_BOUNDS_DRAWN = 3
_HIGHEST_DRAWN = 100  # as a power of ten
_POWERS: Mapping[float, str] = {1: "", 2: "²", 3: "³", 4: "⁴"}
_SPREAD_FOR_A_LOG = 50
_LEGEND_CHARACTERS = 96

Bars = Sequence[tuple[str, Sequence[Record]]]


class Plot(NamedTuple):
    """A figure and its title."""

    title: str
    svg: str


def plots(summary: Summary) -> Iterator[Plot]:
    if any(record.size and record.operations for record in summary.records):
        yield Plot("Operations against N", _svg(partial(_operations, summary), height=4.6))
    if (bars := _bars(summary)) and any(record.right or record.wrong for record in summary.records):
        height = 0.8 + 0.22 * len(bars)
        yield Plot("Accuracy by family", _svg(partial(_accuracy, bars), height=height))


def cactus(ranking: Ranking) -> str:
    return _svg(partial(_cactus, ranking), height=4.8)


def _svg(draw: Callable[[Axes], None], *, height: float) -> str:
    """Narrow, and with the legend below, so that a phone can show it whole."""
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # The browser draws the text, in fonts of its own.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(layout="constrained")
        draw(axes := figure.add_subplot())
        labels = axes.get_legend_handles_labels()[1]
        columns = max(_LEGEND_CHARACTERS // (max(map(len, labels)) + 8), 1)
        figure.set_size_inches(7, height + 0.22 * math.ceil(len(labels) / columns))
        figure.legend(loc="outside lower center", ncols=columns)
        metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(output := io.StringIO(), format="svg", dpi=160, metadata=metadata)
    svg = output.getvalue()
    return svg[svg.index("<svg") :]


def _literal(name: str) -> str:
    """Matplotlib reads $...$ as mathematics, and hides a label that starts with an underscore."""
    text = printable(name)
    return " " + (text if len(text) <= 28 else f"{text[:12]}...{text[-13:]}").replace("$", r"\$")


def _solver_styles() -> Iterator[dict[str, Any]]:
    for marker, colour in cycle(product("os^D", _SOLVER_COLOURS)):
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


def _operations(summary: Summary, axes: Axes) -> None:
    counted = [record for record in summary.records if record.size and record.operations]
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
    axes.set(xscale="log", yscale="log", xlabel="N, literals", ylabel="elementary operations")
    axes.grid(alpha=0.25)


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
    axes.barh(positions, wrong, left=right, color=_RED, label="wrong")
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
        curve(score, markersize=4, markevery=1 + len(score.solved) // 25, **style)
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
