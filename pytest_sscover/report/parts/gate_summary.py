"""The line of a report that compares a solver's cost with its baseline's."""

from collections.abc import Iterator, Sequence

from ...analysis.baselines import Contest
from ...analysis.measurements import Measurement
from ...analysis.runs import Runs, joint_spread
from ...core.text import percent, plural, printable

_FORMULAS_NAMED = 3
_LEAST_MOVE = 0.0005  # less would be shown as 0.0%


def contest_line(contest: Contest) -> str:
    """Return a line that compares a solver's cost with its baseline's.

    It gives their ratio, whether any limit was kept, and the formulas whose cost moved most.
    """
    suite = f" on {contest.suite}" if contest.suite else ""
    subject = f"{contest.solver} against {contest.gate.baseline}{suite}"
    line = f"{subject}: {'; '.join(_clauses(contest))}."
    moved = _moved_most(contest.cost)
    if moved:
        line += f" Moved most: {moved}."
    return printable(line)


def change_lines(contest: Contest, *, verbose: bool) -> Iterator[str]:
    """Yield lines on the formulas whose verdict or count differs between a solver and its twin.

    Unlike the ratio, they leave out no formula. Without `verbose`, only a few are named.
    """
    if not any(record.is_of_twin for record in contest.baseline_cases):
        return
    pairs = [(pair.old, pair.new) for pair in contest.pairs]
    formulas = plural(len(pairs), "formula")
    # The line of the ratio has named the counts that moved most.
    kinds = (
        ("verdict", _verdict_changes(pairs), _FORMULAS_NAMED),
        ("count", _count_changes(pairs), 0),
    )
    for kind, changes, named_anyway in kinds:
        shown = changes if verbose else changes[:named_anyway]
        if changes:
            ending = ":" if shown == changes else ". -v lists them all."
            yield f"  The {kind} moved on {len(changes):,} of {formulas}{ending}"
            yield from (printable(f"    {change}") for change in shown)


def _verdict_changes(pairs: Sequence[tuple[Runs, Runs]]) -> list[str]:
    return [
        f"{new.first.instance}: {_verdict(old)} -> {_verdict(new)}"
        for old, new in pairs
        if old.first.verdict != new.first.verdict
    ]


def _verdict(runs: Runs) -> str:
    verdict = runs.first.verdict or "none"
    return f"{verdict} (wrong)" if runs.first.wrong else verdict


def _count_changes(pairs: Sequence[tuple[Runs, Runs]]) -> list[str]:
    """Describe each move of a count that is exact, the largest first."""
    moves = [
        (new.first.instance, old.count, new.count)
        for old, new in pairs
        if old.count and new.count and old.count != new.count
        if new.first.counted == "reported" and not joint_spread(old.records, new.records)
    ]
    moves.sort(key=lambda move: abs(move[2] - move[1]), reverse=True)
    return [f"{name}: {old:,.0f} -> {new:,.0f} ({new / old - 1:+.1%})" for name, old, new in moves]


def _clauses(contest: Contest) -> Iterator[str]:
    measurement = contest.cost
    limit = contest.gate.max_slowdown
    if measurement.ratio:
        formulas = plural(len(measurement.costs), "formula")
        left_out = f" ({contest.left_out:,} left out)" if contest.left_out else ""
        yield f"{measurement.ratio.text(decimals=3)} in {measurement.unit} on {formulas}{left_out}"
    if measurement.spread:
        yield f"the counts are unsteady, by {percent(measurement.spread)}"
    if measurement.doubt:
        yield measurement.doubt
    if limit is not None:
        yield _verdict_on_limit(contest, limit)


def _verdict_on_limit(contest: Contest, limit: float) -> str:
    name = f"the limit of {percent(limit)}"
    ratio = contest.cost.ratio
    if contest.exceeded:
        return f"over {name}"
    if contest.unchecked or not ratio:
        return f"{name} could not be checked"
    return f"within {name}" if ratio.within(limit) else f"not shown to be over {name}"


def _moved_most(measurement: Measurement) -> str:
    """Name the formulas on which a solver's cost is furthest from its baseline's, with percentages.

    The order is by the absolute difference.
    """
    measured = (cost for cost in measurement.costs if cost.old)
    moved = [cost for cost in measured if abs(cost.new - cost.old) > _LEAST_MOVE * cost.old]
    moved.sort(key=lambda cost: abs(cost.new - cost.old), reverse=True)
    named = moved[:_FORMULAS_NAMED]
    return ", ".join(f"{cost.name} {cost.new / cost.old - 1:+.1%}" for cost in named)
