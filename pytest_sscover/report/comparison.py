"""The lines that `sscover compare` prints."""

from collections.abc import Iterator, Sequence

from ..analysis.changes import Comparison, Gates
from ..analysis.significance import FEWEST_FORMULAS
from ..analysis.speed import SpeedChange
from ..core.text import plural, printable
from .parts.count_phrases import setbacks

_NAMES_SHOWN = 3
_TWO_RUNS = (
    "Two runs can differ as a whole, because the machine did. To cancel that, compare in one run: "
    "pytest --sscover-against REV --sscover-max-slowdown P"
)


def comparison_text(comparison: Comparison, gates: Gates, warnings: Sequence[str]) -> str:
    lines = [
        f"{'FAIL' if change.regression else '    '} {change.subject}: {change.description}"
        for change in comparison.changes
    ]
    for speed in comparison.speeds:
        lines += _speed_lines(speed)
    if gates.time_tolerance is not None:
        lines.append(_TWO_RUNS)
    lines += [*warnings, " ".join(_totals(comparison, gates))]
    return "".join(f"{printable(line)}\n" for line in lines)


def missing_cases(comparison: Comparison) -> str:
    return f"{plural(comparison.missing, 'case')} missing from the new run"


def _totals(comparison: Comparison, gates: Gates) -> Iterator[str]:
    changes = plural(len(comparison.changes), "change")
    regressions = plural(comparison.regressions, "regression")
    yield f"{plural(comparison.shared, 'case')} in common: {changes}, {regressions}."
    yield f"{missing_cases(comparison)}."
    yield f"{plural(comparison.counts_compared, 'count')} compared."
    if gates.tolerance:
        yield f"Counts may grow by {100 * gates.tolerance:g}%."


def _speed_lines(speed: SpeedChange) -> Iterator[str]:
    pairs, mark = speed.pairs, "FAIL " if speed.regression else ""
    formulas = plural(len(pairs), "formula")
    yield f"{mark}{speed.solver}: {_change(speed)} on {formulas}"
    if len(pairs) < FEWEST_FORMULAS:
        yield f"  the test needs at least {FEWEST_FORMULAS} formulas"
    gained = [pair.instance for pair in pairs if pair.is_solved and not pair.was_solved]
    lost = [pair.instance for pair in pairs if pair.was_solved and not pair.is_solved]
    yield f"  formulas gained: {_some(gained)}; lost: {_some(lost)}"
    moved = [pair for pair in pairs if pair.was_solved and pair.is_solved and pair.old != pair.new]
    for pair in sorted(moved, key=lambda pair: -abs(pair.new - pair.old))[:_NAMES_SHOWN]:
        yield f"  moved most: {pair.instance}, {pair.old:.3g} s -> {pair.new:.3g} s"


def _change(speed: SpeedChange) -> str:
    """The penalty for a wrong answer or a crash is not called slower, nor its mend faster."""
    verdict, ratio = speed.ratio.verdict, speed.ratio
    before = setbacks(pair.old_setback for pair in speed.pairs)
    now = setbacks(pair.new_setback for pair in speed.pairs)
    if verdict == "slower" and now:
        return f"{now}, so its PAR-2 is {ratio}"
    if verdict == "faster" and before:
        return f"before, {before}, so its PAR-2 is now {ratio}"
    return f"{verdict}, {ratio}"


def _some(names: Sequence[str]) -> str:
    more = ", ..." if len(names) > _NAMES_SHOWN else ""
    return f"{len(names):,} ({', '.join(names[:_NAMES_SHOWN])}{more})" if names else "0"
