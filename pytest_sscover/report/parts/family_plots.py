"""The plots with a bar for each family of formulas and each solver."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from ...core.grouping import by_engine, grouped, suite_titles
from ...core.record import Record
from .plot_style import BLUE, GREY, RED, Plot, plot_label
from .summary import Summary


class _Bar(NamedTuple):
    """A bar of the accuracy plot: one solver's records on one family."""

    label: str
    records: Sequence[Record]


def accuracy_plot(summary: Summary) -> Iterator[Plot]:
    """Yield the plot of right and wrong answers, if any answer is wrong."""
    if any(record.wrong for record in summary.records):
        bars = _bars(summary)
        draw = partial(_draw_accuracy, bars)
        yield Plot("accuracy", "Accuracy by family", draw, aspect=0.13, rows=len(bars))


def _bars(summary: Summary) -> list[_Bar]:
    """Return the accuracy plot's bars: one for each family of formulas and each solver.

    A suite's only family goes by the suite's title.
    """
    suite_title = suite_titles(summary.records)
    families = {(suite_title(record), record.family) for record in summary.records}
    family_counts = Counter(suite for suite, _ in families)

    def family_title(record: Record) -> str:
        suite = suite_title(record)
        return f"{suite}/{record.family or 'files'}" if family_counts[suite] > 1 else suite

    bars = []
    records_by_family = grouped(summary.records, family_title)
    for family, family_records in sorted(records_by_family.items()):
        for solver, records in by_engine(family_records, summary.apart).items():
            bars.append(
                _Bar(f"{plot_label(family)} ·{plot_label(solver)} ({len(records):,})", records)
            )
    return bars


def _draw_accuracy(bars: Sequence[_Bar], axes: Axes) -> None:
    # Percentages of each bar's cases.
    right = [100 * sum(record.right for record in records) / len(records) for _, records in bars]
    wrong = [100 * sum(record.wrong for record in records) / len(records) for _, records in bars]
    judged = [sum(shares) for shares in zip(right, wrong, strict=True)]
    unjudged = [100 - share for share in judged]

    positions = range(len(bars))
    hatched: dict[str, Any] = {"hatch": "////", "edgecolor": "white", "linewidth": 0}
    axes.barh(positions, right, color=BLUE, label="right")
    axes.barh(positions, wrong, left=right, color=RED, label="wrong", **hatched)
    axes.barh(positions, unjudged, left=judged, color=GREY, label="not judged")
    axes.set_yticks(positions, [bar.label for bar in bars])
    axes.set(xlim=(0, 100), ylim=(len(bars) - 0.4, -0.6), xlabel="% of cases")
