"""The plots with a bar for each family and each solver."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from ...core.grouping import by_engine, grouped, suite_titles
from ...core.record import Record, Verdict
from ...utils.text import format_ratio
from ..parts.suite_table import right_of_all
from ..parts.summary import Summary
from .style import BLUE, COLOURS, GREY, RED, Plot, plot_label

# With a longer label, the bars would have no room in a journal's column.
_LONGEST_LABEL_IN_A_LINE = 38
_HATCHED: dict[str, Any] = {"edgecolor": "white", "linewidth": 0}
_HATCHES = ("", "////", "", "....", "", "\\\\\\\\", "")


class _Bar(NamedTuple):
    """One solver's records on one family."""

    label: str
    records: Sequence[Record]


def family_plots(summary: Summary) -> Iterator[Plot]:
    """Yield the plot of accuracy if any answer is wrong, and that of SSC's phases if it ran."""
    if any(record.wrong for record in summary.records):
        bars = _bars(summary.records, summary)
        draw = partial(_draw_accuracy, bars)
        yield Plot("accuracy", "Accuracy by family", draw, 0.18, rows=_lines(bars), panels=(1, 2))
    with_phases = [record for record in summary.records if any(record.by_phase.values())]
    if with_phases:
        bars = _bars(with_phases, summary)
        draw = partial(_draw_phases, bars, summary.background.phases)
        yield Plot("phases", "SSC's operations by phase", draw, 0.13, rows=_lines(bars))


def _bars(records: Sequence[Record], summary: Summary) -> list[_Bar]:
    """Return a bar for each family and each solver. A suite's only family has the suite's title."""
    suite_title = suite_titles(summary.records)
    families = {(suite_title(record), record.family) for record in summary.records}
    family_counts = Counter(suite for suite, _ in families)

    def family_title(record: Record) -> str:
        suite = suite_title(record)
        return f"{suite}/{record.family or 'files'}" if family_counts[suite] > 1 else suite

    bars = []
    for family, family_records in sorted(grouped(records, family_title).items()):
        for solver, own in by_engine(family_records, summary.apart).items():
            bars.append(_Bar(f"{plot_label(family)} ·{plot_label(solver)} ({len(own):,})", own))
    if any(len(bar.label) > _LONGEST_LABEL_IN_A_LINE for bar in bars):
        return [bar._replace(label=bar.label.replace(" · ", "\n", 1)) for bar in bars]
    return bars


def _lines(bars: Sequence[_Bar]) -> int:
    return sum(len(bar.label.splitlines()) for bar in bars)


def _draw_accuracy(bars: Sequence[_Bar], on_sat: Axes, on_unsat: Axes) -> None:
    _draw_answers(bars, "sat", on_sat)
    _draw_answers(bars, "unsat", on_unsat)
    on_sat.set_xlabel("% of the\nsatisfiable")
    on_unsat.set_xlabel("% of the\nunsatisfiable")
    _label_bars(bars, on_sat)


def _draw_answers(bars: Sequence[_Bar], truth: Verdict, axes: Axes) -> None:
    """Draw the shares of right and wrong answers among the cases with one true verdict."""
    cases = [[record for record in records if record.truth == truth] for _, records in bars]
    right = [sum(record.right for record in records) for records in cases]
    wrong = [sum(record.wrong for record in records) for records in cases]
    unjudged = [sum(not record.judged for record in records) for records in cases]
    parts = [
        (right, {"color": BLUE, "label": "right"}),
        (wrong, {"color": RED, "label": "wrong", "hatch": "////", **_HATCHED}),
        (unjudged, {"color": GREY, "label": "not judged"}),
    ]
    _stack(parts, axes)
    _write_beside([right_of_all(truth, records) for _, records in bars], axes)


def _draw_phases(bars: Sequence[_Bar], phases: Sequence[str], axes: Axes) -> None:
    parts = []
    for phase, colour, hatch in zip(phases, cycle(COLOURS), cycle(_HATCHES)):
        counts = [sum(record.by_phase.get(phase, 0) for record in records) for _, records in bars]
        style = {"color": colour, "label": phase.replace("_", " "), "hatch": hatch, **_HATCHED}
        parts.append((counts, style))
    _stack(parts, axes)
    totals = [sum(sum(record.by_phase.values()) for record in records) for _, records in bars]
    _write_beside([format_ratio(total) for total in totals], axes)
    axes.set_xlabel("% of operations")
    _label_bars(bars, axes)


def _stack(parts: Sequence[tuple[Sequence[int], dict[str, Any]]], axes: Axes) -> None:
    """Draw bars that are each 100% long. A part has its amount in each bar, and its style."""
    totals = [sum(amounts) or 1 for amounts in zip(*(amounts for amounts, _ in parts), strict=True)]
    ends = [0.0] * len(totals)
    for amounts, style in parts:
        shares = [100 * amount / total for amount, total in zip(amounts, totals, strict=True)]
        axes.barh(range(len(totals)), shares, left=ends, **style)
        ends = [end + share for end, share in zip(ends, shares, strict=True)]
    axes.set_xlim(0, 100)


def _write_beside(texts: Sequence[str], axes: Axes) -> None:
    """Write a text at the right end of each bar."""
    margin = axes.secondary_yaxis("right")
    margin.set_yticks(range(len(texts)), texts)
    margin.tick_params(length=0)
    margin.spines["right"].set_visible(False)


def _label_bars(bars: Sequence[_Bar], axes: Axes) -> None:
    axes.set_yticks(range(len(bars)), [bar.label for bar in bars])
    axes.set_ylim(len(bars) - 0.4, -0.6)
