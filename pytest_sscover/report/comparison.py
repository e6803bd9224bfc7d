"""The lines that `sscover compare` prints."""

from collections.abc import Iterator, Sequence

from ..analysis.changes import CompareLimits, Comparison, SpeedChange
from ..analysis.measurements import moved_most
from ..analysis.significance import FEWEST_FORMULAS
from ..utils.text import plural, printable
from .parts.count_phrases import setbacks_text

_NAMES_SHOWN = 3
_ADVICE_ON_TIMES = (
    "Two runs can differ as a whole, because the machine did. To cancel that, compare in one run: "
    "pytest --sscover-against REV --sscover-max-slowdown P"
)


def comparison_text(comparison: Comparison, limits: CompareLimits, warnings: Sequence[str]) -> str:
    """Return the report on two runs: the changes, each solver's speed, warnings and totals."""
    lines = []
    for change in comparison.changes:
        mark = "FAIL" if change.regression else ""
        lines.append(f"{mark:<4} {change.subject}: {change.description}")
    for speed in comparison.speeds:
        lines += _speed_lines(speed)
    if limits.time_tolerance is not None:
        lines.append(_ADVICE_ON_TIMES)
    lines += warnings
    lines.append(" ".join(_totals(comparison, limits)))
    return "".join(f"{printable(line)}\n" for line in lines)


def missing_cases(comparison: Comparison) -> str:
    """Return a phrase that says how many of the old run's cases the new run lacks."""
    return f"{plural(comparison.missing, 'case')} missing from the new run"


def _totals(comparison: Comparison, limits: CompareLimits) -> Iterator[str]:
    changes = plural(len(comparison.changes), "change")
    regressions = plural(comparison.regressions, "regression")
    yield f"{plural(comparison.shared, 'case')} in common: {changes}, {regressions}."
    yield f"{missing_cases(comparison)}."
    yield f"{plural(comparison.counts_compared, 'count')} compared."
    if limits.tolerance:
        yield f"Counts may grow by {100 * limits.tolerance:g}%."


def _speed_lines(speed: SpeedChange) -> Iterator[str]:
    pairs = speed.pairs
    mark = "FAIL " if speed.regression else ""
    formulas = plural(len(pairs), "formula")
    yield f"{mark}time of {speed.solver}: {_speed_verdict(speed)} on {formulas}"
    if len(pairs) < FEWEST_FORMULAS:
        yield f"  the test needs at least {FEWEST_FORMULAS} formulas"

    gained = [pair.seconds.name for pair in pairs if pair.is_solved and not pair.was_solved]
    lost = [pair.seconds.name for pair in pairs if pair.was_solved and not pair.is_solved]
    yield f"  formulas gained: {_count_and_names(gained)}; lost: {_count_and_names(lost)}"

    solved = (pair.seconds for pair in pairs if pair.was_solved and pair.is_solved)
    moved = moved_most(seconds for seconds in solved if seconds.move)
    for seconds in moved[:_NAMES_SHOWN]:
        yield f"  moved most: {seconds.name}, {seconds.old:.3g} s -> {seconds.new:.3g} s"


def _speed_verdict(speed: SpeedChange) -> str:
    """Return a phrase on how a solver's PAR-2 changed.

    The penalty for a wrong answer or a crash is not called slower, nor is its removal faster.
    """
    ratio = speed.ratio
    old_setbacks = setbacks_text(pair.old_setback for pair in speed.pairs)
    new_setbacks = setbacks_text(pair.new_setback for pair in speed.pairs)
    if ratio.verdict == "slower" and new_setbacks:
        return f"{new_setbacks}, so its PAR-2 is {ratio}"
    if ratio.verdict == "faster" and old_setbacks:
        return f"before, {old_setbacks}, so its PAR-2 is now {ratio}"
    return f"{ratio.verdict}, {ratio}"


def _count_and_names(names: Sequence[str]) -> str:
    if not names:
        return "0"
    more = ", ..." if len(names) > _NAMES_SHOWN else ""
    return f"{len(names):,} ({', '.join(names[:_NAMES_SHOWN])}{more})"
