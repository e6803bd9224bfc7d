"""The figures of the HTML report, as inline SVG."""

import io
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, product
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..core.grouping import by_solver, grouped, suite_titles
from ..core.record import Record
from ..core.text import printable

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "sscover",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_BLUE, _RED, _GREY = "#0072b2", "#d55e00", "#b8bcc2"
_SOLVER_COLOURS = (_BLUE, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#777777")
# Past this many points, one embedded bitmap is smaller and quicker than a shape for each.
_MAX_VECTOR_POINTS = 1500
_MAX_BOUNDS_DRAWN = 3
_HIGHEST_C_DRAWN = 1e100


class Plot(NamedTuple):
    title: str
    svg: str


def plots(records: Sequence[Record]) -> Iterator[Plot]:
    if any(record.size and record.operations for record in records):
        yield _plot("Operations against N", _operations, records, height=4.6)
    if records:
        bars = len(_by_family_and_solver(records))
        yield _plot("Accuracy by family", _accuracy, records, height=1.1 + 0.24 * bars)
    if len(by_solver(records)) > 1:
        yield _plot("Cactus plot", _cactus, records, height=4)


def _plot(
    title: str,
    draw: Callable[[Axes, Sequence[Record]], None],
    records: Sequence[Record],
    height: float,
) -> Plot:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # The browser draws the text, in fonts of its own.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(10, height), layout="constrained")
        draw(figure.add_subplot(), records)
        figure.legend(loc="outside right upper")
        metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(output := io.StringIO(), format="svg", dpi=160, metadata=metadata)
    svg = output.getvalue()
    return Plot(title, svg[svg.index("<svg") :])


def _literal(name: str) -> str:
    """Matplotlib reads $...$ as mathematics, and hides a label that starts with an underscore."""
    text = printable(name)
    return " " + (text if len(text) <= 48 else f"{text[:22]}...{text[-22:]}").replace("$", r"\$")


def _styled_solvers(
    records: Sequence[Record],
) -> Iterator[tuple[str, list[Record], dict[str, Any]]]:
    """A solver has the same colour and marker in every figure."""
    styles = cycle(product("os^D", _SOLVER_COLOURS))
    for (label, own), (marker, colour) in zip(by_solver(records).items(), styles, strict=False):
        yield _literal(label), own, {"marker": marker, "color": colour, "markeredgewidth": 0}


def _by_family_and_solver(records: Sequence[Record]) -> list[tuple[tuple[str, str], list[Record]]]:
    """A suite stands for its family, unless it has several."""
    title = suite_titles(records)
    families = Counter(suite for suite, _ in {(title(record), record.family) for record in records})

    def names(record: Record) -> tuple[str, str]:
        suite = title(record)
        return f"{suite}/{record.family or 'files'}" if families[suite] > 1 else suite, record.label

    return sorted(grouped(records, names).items())


def _operations(axes: Axes, records: Sequence[Record]) -> None:
    counted = [record for record in records if record.size and record.operations]
    many = len(counted) > _MAX_VECTOR_POINTS

    def scatter(chosen: Sequence[Record], **style: Any) -> None:
        sizes, counts = [r.size or 0 for r in chosen], [float(r.operations or 0) for r in chosen]
        axes.plot(sizes, counts, linestyle="none", rasterized=many, **style)

    for label, own, style in _styled_solvers(records):
        if shown := [record for record in own if record.size and record.operations]:
            scatter(shown, markersize=3 if many else 5, alpha=0.7, label=label, **style)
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

    sizes = [record.size or 1 for record in counted]
    ends = [min(sizes) / 1.3, max(sizes) * 1.3]
    constants = Counter(record.c for record in counted if record.c and record.c < _HIGHEST_C_DRAWN)
    for (c, _), dashes in zip(
        constants.most_common(_MAX_BOUNDS_DRAWN), ("-", "--", ":"), strict=False
    ):
        axes.plot(
            ends,
            [c * end**3 for end in ends],
            dashes,
            color="#222",
            linewidth=1,
            label=f" bound, {c:g}·N³",
        )
    axes.set(xscale="log", yscale="log", xlabel="N, literals", ylabel="elementary operations")
    axes.grid(alpha=0.25)


def _accuracy(axes: Axes, records: Sequence[Record]) -> None:
    groups = _by_family_and_solver(records)
    positions = range(len(groups))
    right = [100 * sum(r.right for r in own) / len(own) for _, own in groups]
    wrong = [100 * sum(r.wrong for r in own) / len(own) for _, own in groups]
    judged = [one + other for one, other in zip(right, wrong, strict=True)]
    axes.barh(positions, right, color=_BLUE, label="right")
    axes.barh(positions, wrong, left=right, color=_RED, label="wrong")
    axes.barh(
        positions, [100 - share for share in judged], left=judged, color=_GREY, label="undecided"
    )
    names = [
        f"{_literal(suite)} ·{_literal(label)} ({len(own):,})" for (suite, label), own in groups
    ]
    axes.set_yticks(positions, names)
    axes.set(xlim=(0, 100), ylim=(len(groups) - 0.4, -0.6), xlabel="% of cases")


def _cactus(axes: Axes, records: Sequence[Record]) -> None:
    for label, own, style in _styled_solvers(records):
        times = sorted(max(record.seconds, 1e-6) for record in own if record.right)
        name, every = f"{label} ({len(times):,} of {len(own):,})", 1 + len(times) // 50
        axes.plot(
            range(1, len(times) + 1), times, markersize=4, markevery=every, label=name, **style
        )
    if any(record.right for record in records):
        axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="cases answered rightly", ylabel="seconds for each")
    axes.grid(alpha=0.25)
