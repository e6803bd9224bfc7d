"""`sscover compare`. Exits 1 on a new fault, or on a count or a time past its tolerance."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path

from ..analysis.assessment import assess
from ..analysis.changes import changes, shared_cases
from ..analysis.disturbances import disturbances
from ..analysis.speed import speed_changes
from ..core.errors import UserError
from ..core.record import Record
from ..core.text import plural
from .arguments import results_in


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", type=Path, help="the results to hold NEW against")
    parser.add_argument("new", metavar="NEW", type=Path)
    parser.add_argument(
        "--tolerance",
        metavar="T",
        type=_fraction,
        default=0.0,
        help="how much a count may grow, as 0.05 or 5%% (default: 0)",
    )
    parser.add_argument(
        "--time-tolerance",
        metavar="T",
        type=_fraction,
        help="exit 1 if a solver has clearly slowed down by more than this, such as 10%%",
    )


def _fraction(text: str) -> float:
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise ArgumentTypeError(
            f"expected a fraction or a percentage, such as 0.05 or 5%, found {text!r}"
        )
    return value


def run(arguments: Namespace) -> int:
    old, new = (assess(results_in(path).records).records for path in (arguments.old, arguments.new))
    if not (shared := shared_cases(old, new)):
        raise UserError(
            f"{arguments.old} and {arguments.new} have no suite, instance and solver in common"
        )
    found = changes(old, new, arguments.tolerance)
    for change in found:
        print(f"{'FAIL' if change.regression else '    '} {change.case}: {change.what}")
    regressions = sum(change.regression for change in found)
    regressions += _compare_times(old, new, arguments.time_tolerance)
    totals = plural(len(found), "change"), plural(regressions, "regression")
    allowed = f" Counts may grow by {100 * arguments.tolerance:g}%." if arguments.tolerance else ""
    print(f"{plural(shared, 'case')} in common: {', '.join(totals)}.{allowed}")
    return 1 if regressions else 0


def _compare_times(old: Sequence[Record], new: Sequence[Record], tolerance: float | None) -> int:
    """Print each solver's change. Returns how many are clearly past the tolerance."""
    found, slowdowns = speed_changes(old, new), 0
    if not found and tolerance is not None:
        raise UserError(
            "no times can be compared: the clocks differ, or no common formula was solved"
        )
    for change in found:
        too_slow = tolerance is not None and change.ratio.low > 1 + tolerance
        slowdowns += too_slow
        print("FAIL " * too_slow + "\n".join(change.lines()))
    for warning in disturbances([*old, *new]):
        print(warning)
    return slowdowns
