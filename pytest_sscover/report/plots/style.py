"""What all plots share: their type, their colours and markers, and their labels."""

from collections.abc import Callable, Iterator
from itertools import cycle
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from ...utils.text import printable

BLUE = "#0072b2"
RED = "#d55e00"
GREY = "#d5d8dc"
BLACK = "#222"
COLOURS = (BLUE, "#e69f00", "#009e73", "#cc79a7", "#6a3d9a", "#56b4e9", "#777777")
_SOLVER_MARKERS = "os^DvP<X>*ph"
_LONGEST_LABEL = 28


class Plot(NamedTuple):
    """A plot that is ready to be drawn at any width."""

    name: str
    """The stem of the plot's file names."""
    title: str
    draw: Callable[..., None]
    """The function that draws the plot, given the `Axes` of each panel."""
    aspect: float = 0.7
    """The plot's height over its width, without the room for the legend and any labelled rows."""
    rows: int = 0
    """The number of labelled rows in the plot, each of which adds a line of text to its height."""
    panels: tuple[int, int] = (1, 1)
    """The rows of panels, which share their x axis, and the columns, which share their y axis."""


def plot_label(name: str) -> str:
    """Shorten a name, and escape it so that matplotlib shows it literally.

    Matplotlib reads $...$ as mathematics, and hides a label that starts with an underscore.
    """
    text = printable(name)
    if len(text) > _LONGEST_LABEL:
        text = f"{text[:12]}...{text[-13:]}"
    return " " + text.replace("$", r"\$")


def solver_styles() -> Iterator[dict[str, Any]]:
    """Yield a plot style for each solver, without end. Markers differ, to be told apart in grey."""
    for marker, colour in zip(cycle(_SOLVER_MARKERS), cycle(COLOURS)):
        yield {"marker": marker, "color": colour, "markeredgewidth": 0}


def set_log_x_ticks(axes: Axes) -> None:
    """Label a logarithmic x axis at 1, 2 and 5 times each power of ten, if the axis is short.

    By default, a short axis has a single label, or several labels that run into each other.
    """
    low, high = axes.get_xlim()
    axes.xaxis.set_minor_formatter(NullFormatter())
    if high < 100 * low:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
