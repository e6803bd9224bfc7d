"""Rendering plots: as inline SVG for the HTML report, and as PDF and SVG files for a paper."""

import io
import math
import warnings
from collections.abc import Iterator
from itertools import chain, count
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.figure import Figure

from ..storage.outputs import CREATOR
from .parts.summary import Summary
from .plots.parameter_plot import parameter_plot
from .plots.run_plots import cactus, first_against_second, plots
from .plots.style import Plot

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
# In inches, for each point of the font's size.
_LINE_HEIGHT = 1.6 / 72
_LETTER_WIDTH = 0.53 / 72
# The room that a legend's entry needs beside its label, for its marker and the gaps.
_LEGEND_MARGIN_LETTERS = 8


class _Size(NamedTuple):
    """A figure's width in inches, and its font's size in points."""

    width: float
    font: float


_ON_THE_PAGE = _Size(width=7, font=10)
_IN_A_COLUMN = _Size(width=3.4, font=7)


def inline_svg(plot: Plot) -> str:
    """Render a plot as an <svg> element for the HTML report."""
    svg = _rendered(plot, _ON_THE_PAGE, "svg", _METADATA["inline"]).decode()
    return svg[svg.index("<svg") :]


def figure_files(summary: Summary) -> Iterator[tuple[str, bytes]]:
    """Yield each plot's file name and content, as PDF and as SVG, sized for a journal's column."""
    plots_by_name = {plot.name: plot for plot in plots(summary)}
    for number, ranking in enumerate(summary.rankings_for_a_paper, 1):
        suffix = "" if number == 1 else f"-{number}"
        for plot in (cactus(ranking), first_against_second(ranking)):
            plots_by_name[plot.name + suffix] = plot
    for plot in map(parameter_plot, summary.breakdowns):
        names = chain([plot.name], (f"{plot.name}-{number}" for number in count(2)))
        plots_by_name[next(name for name in names if name not in plots_by_name)] = plot
    for name, plot in plots_by_name.items():
        for file_format in ("pdf", "svg"):
            content = _rendered(plot, _IN_A_COLUMN, file_format, _METADATA[file_format])
            yield f"{name}.{file_format}", content


def _rendered(plot: Plot, size: _Size, file_format: str, metadata: Any) -> bytes:
    """Draw a plot, and return the bytes of its file.

    The legend goes below the plot, where it hides nothing at any width.
    """
    output = io.BytesIO()
    with mpl.rc_context(_STYLE | {"font.size": size.font}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a browser has fonts of its own
        figure = Figure(layout="constrained")
        panels = figure.subplots(*plot.panels, sharex="col", sharey="row", squeeze=False).flatten()
        plot.draw(*panels)
        figure.align_ylabels()

        handles, labels = panels[0].get_legend_handles_labels()
        entry_letters = max(len(label) for label in labels) + _LEGEND_MARGIN_LETTERS
        entry_width = entry_letters * size.font * _LETTER_WIDTH
        legend_columns = max(int(size.width / entry_width), 1)
        text_lines = plot.rows + math.ceil(len(labels) / legend_columns)
        height = plot.aspect * size.width + text_lines * size.font * _LINE_HEIGHT

        figure.set_size_inches(size.width, height)
        figure.legend(handles, labels, loc="outside lower center", ncols=legend_columns)
        figure.savefig(output, format=file_format, dpi=160, metadata=metadata)
    return output.getvalue()
