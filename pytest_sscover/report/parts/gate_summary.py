"""What a report says of a gate: its verdict, a line for each measurement, and its formulas."""

import math
import statistics
from collections.abc import Callable, Iterator, Sequence

from ...analysis.gates import MeasuredGate, PairedRuns
from ...analysis.measurements import Costs, Measurement, moved_most
from ...analysis.runs import Runs, joint_spread
from ...utils.table import Table, cells
from ...utils.text import percent, plural, printable

_GATES_IN_FULL = 3
_FORMULAS_NAMED = 3
_LEAST_MOVE = 0.0005  # less would be shown as 0.0%
_LABEL_WIDTH = len("instructions  ")
_MISSING = "-"

_Figure = Callable[[Runs], str]
"""A function that formats one figure of a solver's runs on a formula."""


def gates_in_order(gates: Sequence[MeasuredGate]) -> list[MeasuredGate]:
    """Return the gates whose verdicts open the finding: the red ones, and then the largest."""
    judged = [gate for gate in gates if not _is_only_a_remark(gate)]
    return sorted(judged, key=lambda gate: (not gate.red, -len(gate.cases)))


def remarks_on_twins(gates: Sequence[MeasuredGate]) -> list[str]:
    """Return a sentence on each solver that has no twin, and needs none."""
    return [verdict(gate) for gate in gates if _is_only_a_remark(gate)]


def figures_under_verdicts(gates: Sequence[MeasuredGate], *, verbose: bool) -> Iterator[list[str]]:
    """Yield for each gate a line on each thing that it measured, and on the formulas that moved.

    Of many gates that are green and moved no verdict, only the first few get any lines.
    """
    for place, gate in enumerate(gates):
        is_notable = place < _GATES_IN_FULL or gate.red or any(_verdict_changes(gate))
        rows = _rows(gate, verbose) if verbose or is_notable else ()
        yield [printable(f"{label:<{_LABEL_WIDTH}}{text}") for label, text in rows]


def verdict(gate: MeasuredGate, reservation: str | None = None) -> str:
    """Return whether a gate passed, and by how much. A `reservation` qualifies a pass."""
    if gate.exceeded:
        text = f"FAILED. {_it_takes(gate.exceeded)}"
    elif gate.doubt:
        text = f"FAILED. It could not be checked: {gate.doubt}."
    elif gate.limited:
        but = f", but {reservation}" if reservation else ""
        text = f"PASSED{but}. {_it_takes([*gate.limited, *_suspicious_time(gate)])}"
    elif gate.cost.ratio:
        text = f"no limit is set. {_it_takes([gate.cost])}"
    else:
        text = f"{gate.cost.doubt}."
    return f"{_subject(gate)}: {printable(text)}"


def gate_table(gate: MeasuredGate) -> Table:
    """Return the gate's formulas, sorted by how far their cost moved. Those left out come last."""
    figures = _figures(gate)
    costs_by_name = {cost.name: cost for cost in moved_most(gate.cost.costs)}
    places = {name: place for place, name in enumerate(costs_by_name)}
    rows = []
    for pair in sorted(gate.pairs, key=lambda pair: places.get(pair.name, len(places))):
        texts = [figure(runs) for figure in figures.values() for runs in (pair.old, pair.new)]
        rows.append(cells(pair.name, _change_cell(costs_by_name.get(pair.name)), *texts))
    headings = [f"{side} {name}" for name in figures for side in ("Old", "New")]
    header = ("Formula", "Change", *headings)
    note = f"Change compares the {gate.cost.unit}. The largest difference comes first."
    return Table(f"By formula: {_subject(gate)}", header, rows, range(1, len(header)), note)


def _subject(gate: MeasuredGate) -> str:
    """Return the name of a gate, such as "mine against mine@main"."""
    suite = f" on {gate.suite}" if gate.suite else ""
    return printable(f"{gate.solver} against {gate.settings.baseline}{suite}")


def _change(old: float, new: float) -> str:
    """Format the change from one cost to another, such as "+6.7%"."""
    if not old:
        return "from 0" if new else "+0.0%"
    return f"{new / old - 1:+.1%}"


def _is_only_a_remark(gate: MeasuredGate) -> bool:
    return bool(gate.settings.no_twin) and not gate.red


def _suspicious_time(gate: MeasuredGate) -> list[Measurement]:
    """Return the time if it came out past its limit, which even a pass must tell."""
    time = gate.time
    if time and time.ratio and time.limit is not None and time.ratio.value > 1 + time.limit:
        return [time]
    return []


def _it_takes(measurements: Sequence[Measurement]) -> str:
    phrases = []
    for measurement in measurements:
        assert measurement.ratio
        factor = measurement.ratio.value
        amount = f"{factor:.3f}x the {measurement.unit}"
        if factor == math.inf:
            amount = f"{measurement.unit} where there were none"
        phrases.append(", ".join([amount, *_against_the_limit(measurement)]))
    return f"It takes {', and '.join(phrases)}."


def _against_the_limit(measurement: Measurement) -> Iterator[str]:
    """Yield a phrase on whether a measurement kept its limit, if it has one."""
    if measurement.limit is None:
        return
    limit = f"the limit of {percent(measurement.limit)}"
    if measurement.exceeded:
        yield f"over {limit}"
    elif measurement.unchecked or not measurement.ratio:
        yield f"not checked against {limit}"
    elif measurement.ratio.within(measurement.limit):
        yield f"within {limit}"
    else:
        yield f"not shown to be over {limit}"


def _rows(gate: MeasuredGate, verbose: bool) -> Iterator[tuple[str, str]]:
    if gate.cost.ratio:
        yield from (("search", text) for text in _search_phrases(gate))
        for measurement in gate.measurements:
            yield measurement.unit, "; ".join(_clauses(gate, measurement))
    moved = _moved_most([*gate.exceeded, *gate.limited, gate.cost][0])
    if moved:
        yield "moved most", moved
    if any(record.is_of_twin for record in gate.baseline_cases):
        yield from _rows_on_a_twin(gate, verbose)


def _search_phrases(gate: MeasuredGate) -> Iterator[str]:
    """Yield phrases on whether the search changed, and on what follows if that is unknown."""
    same, changed, unknown = gate.search
    formulas = plural(same + changed + unknown, "formula")
    if changed:
        yield f"search changed on {changed:,} of {formulas}"
    elif same:
        yield f"same search on {same:,} of {formulas}"
    has_interval_over_formulas = changed or gate.cost.unit == "time"
    if unknown and not has_interval_over_formulas:
        where = f" on {unknown:,}" if same else ""
        yield f"no `conflicts` reported{where}: the ratio is for these formulas only"


def _clauses(gate: MeasuredGate, measurement: Measurement) -> Iterator[str]:
    if measurement.ratio:
        left_out = gate.formulas - len(measurement.costs)
        formulas = plural(len(measurement.costs), "formula")
        formulas += f" ({left_out:,} left out)" if left_out else ""
        yield f"{measurement.ratio.text(decimals=3)} on {formulas}"
    if measurement.spread:
        yield f"the counts are unsteady, by {percent(measurement.spread)}"
    if measurement.doubt and measurement.doubt != gate.doubt:  # which the verdict has told
        yield measurement.doubt
    yield from _against_the_limit(measurement)


def _moved_most(measurement: Measurement) -> str:
    moved = moved_most(cost for cost in measurement.costs if cost.move > _LEAST_MOVE * cost.old)
    return ", ".join(
        f"{cost.name} {_change(cost.old, cost.new)}" for cost in moved[:_FORMULAS_NAMED]
    )


def _rows_on_a_twin(gate: MeasuredGate, verbose: bool) -> Iterator[tuple[str, str]]:
    """Yield rows on how many verdicts and counts moved. Unlike a ratio, they omit no formula."""
    formulas = plural(len(gate.pairs), "formula")
    moved_counts = sum(map(_has_moved_count, gate.pairs))
    if moved_counts:
        yield "counts", f"moved on {moved_counts:,} of {formulas}"
    changes = list(_verdict_changes(gate))
    shown = changes if verbose else changes[:_FORMULAS_NAMED]
    if changes:
        ending = ":" if shown == changes else ", which -v lists:"
        yield "verdicts", f"moved on {len(changes):,} of {formulas}{ending}"
        yield from (("", text) for text in shown)


def _has_moved_count(pair: PairedRuns) -> bool:
    """Return whether a count moved that is exact."""
    _, _, old, new = pair
    is_exact = new.first.counted == "reported" and not joint_spread(old.records, new.records)
    counts = {old.count_or_zero, new.count_or_zero} - {None}
    return is_exact and len(counts) == 2


def _verdict_changes(gate: MeasuredGate) -> Iterator[str]:
    for pair in gate.pairs:
        if any(old.verdict != new.verdict for old, new in pair.run_by_run):
            yield f"{pair.name}: {_verdicts(pair.old)} -> {_verdicts(pair.new)}"


def _verdicts(runs: Runs) -> str:
    words = (f"{run.verdict or 'none'}{' (wrong)' if run.wrong else ''}" for run in runs.records)
    return " and ".join(dict.fromkeys(words))


def _figures(gate: MeasuredGate) -> dict[str, _Figure]:
    """Return the figures that the gate's formulas have, by their names in the table's header."""
    figures: dict[str, _Figure] = {}
    if gate.cost.unit != "time":
        figures["count"] = lambda runs: _whole_number(runs.count_or_zero)
    figures["time"] = _time
    if any(pair.old.conflicts or pair.new.conflicts for pair in gate.pairs):
        figures["conflicts"] = _conflicts
    if gate.memory.limit is not None:
        figures["memory"] = _megabytes
    return figures


def _change_cell(costs: Costs | None) -> str:
    return _change(costs.old, costs.new) if costs else "left out"


def _time(runs: Runs) -> str:
    return f"{runs.time:.3f}s" if runs.time < 100 else f"{runs.time:.0f}s"


def _conflicts(runs: Runs) -> str:
    return _whole_number(statistics.fmean(runs.conflicts) if runs.conflicts else None)


def _megabytes(runs: Runs) -> str:
    return f"{runs.peak_memory / 10**6:,.1f}MB" if runs.peak_memory else _MISSING


def _whole_number(number: float | None) -> str:
    return _MISSING if number is None else f"{number:,.0f}"
