"""Plots as figures: inline SVG for the page, and PDF and SVG files for a paper."""

import io
import math
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.figure import Figure

from ..storage.outputs import CREATOR
from .parts.plots import Plot, cactus, first_against_second, plots
from .parts.summary import Summary

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": CREATOR,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.columnspacing": 1,
}
# With no date, the same records give the same bytes.
_METADATA = {
    "pdf": {"Creator": CREATOR, "CreationDate": None},
    "svg": {"Creator": CREATOR, "Date": None},
    "inline": dict.fromkeys(("Creator", "Date", "Format", "Type")),
}
_LINE_HEIGHT, _LETTER_WIDTH = 1.6 / 72, 0.53 / 72  # in inches, for each point of the font's size


class _Size(NamedTuple):
    """A figure's width in inches, and its font's size in points."""

    width: float
    font: float


_ON_THE_PAGE, _IN_A_COLUMN = _Size(7, 10), _Size(3.4, 7)


def inline_svg(plot: Plot) -> str:
    svg = _rendered(plot, _ON_THE_PAGE, "svg", _METADATA["inline"]).decode()
    return svg[svg.index("<svg") :]


def figure_files(summary: Summary) -> Iterator[tuple[str, bytes]]:
    """Each plot in each format, with a name for its file."""
    named = {plot.name: plot for plot in plots(summary)}
    for number, ranking in enumerate(summary.rankings, 1):
        for plot in (cactus(ranking), first_against_second(ranking)):
            named[plot.name if number == 1 else f"{plot.name}-{number}"] = plot
    for name, plot in named.items():
        for kind in ("pdf", "svg"):
            yield f"{name}.{kind}", _rendered(plot, _IN_A_COLUMN, kind, _METADATA[kind])


def _rendered(plot: Plot, size: _Size, kind: str, metadata: Any) -> bytes:
    """The legend goes below, where it hides nothing at any width."""
    with mpl.rc_context(_STYLE | {"font.size": size.font}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a browser has fonts of its own
        figure = Figure(layout="constrained")
        plot.draw(axes := figure.add_subplot())
        labels = axes.get_legend_handles_labels()[1]
        entry_width = (max(map(len, labels)) + 8) * size.font * _LETTER_WIDTH
        columns = max(int(size.width / entry_width), 1)
        lines = plot.rows + math.ceil(len(labels) / columns)
        height = plot.aspect * size.width + lines * size.font * _LINE_HEIGHT
        figure.set_size_inches(size.width, height)
        figure.legend(loc="outside lower center", ncols=columns)
        figure.savefig(output := io.BytesIO(), format=kind, dpi=160, metadata=metadata)
    return output.getvalue()
