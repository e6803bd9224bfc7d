"""`sscover compare`, which lists what changed between two results files."""

import math
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..analysis.changes import CompareLimits, compare
from ..analysis.disturbances import timing_warnings
from ..core.record import Record
from ..report.comparison import comparison_text, missing_cases
from ..utils.errors import UserError
from ..utils.parsing import as_argument, fraction, lacks_percent_sign
from .arguments import results_in, warn


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover compare` to its parser."""
    parser.add_argument("old", metavar="OLD", type=Path, help="the earlier results file")
    parser.add_argument("new", metavar="NEW", type=Path, help="the later results file")
    parser.add_argument(
        "--tolerance",
        metavar="T",
        type=as_argument(_tolerance),
        help="exit 1 if a case's count grows by more than this, such as 0.05 or 5%% (default: 0). "
        "Instructions may always grow by 0.1%%. "
        "If you give this option, also exit 1 if a count cannot be compared",
    )
    parser.add_argument(
        "--time-tolerance",
        metavar="T",
        type=as_argument(_tolerance),
        help="exit 1 if a solver has clearly slowed down by more than this, such as 10%%",
    )
    parser.add_argument(
        "--require-all", action="store_true", help="exit 1 if NEW lacks a case that OLD has"
    )


def _tolerance(text: str) -> float:
    """Parse a tolerance as a share, and warn if it was probably meant as a percentage."""
    share = fraction(text)
    if lacks_percent_sign(text) and math.isfinite(share):
        warn(f"a tolerance of {text} means {100 * share:g}%; did you mean {text}%?")
    return share


def run(arguments: Namespace) -> int:
    """Print what changed between two results files, and return the exit status.

    The status is 1 if a case newly fails or a limit such as --tolerance is broken, and else 0.
    """
    old = _records_in(arguments.old)
    new = _records_in(arguments.new)
    limits = CompareLimits(arguments.tolerance, arguments.time_tolerance, arguments.require_all)
    comparison = compare(old, new, limits)
    if not comparison.shared:
        raise UserError(
            f"{arguments.old} and {arguments.new} have no suite, instance and solver in common: "
            f"{missing_cases(comparison)}"
        )
    disturbed = list(timing_warnings([*old, *new]))
    print(comparison_text(comparison, limits, disturbed), end="")
    if limits.time_tolerance is not None and not comparison.speeds:
        raise UserError(
            "no times can be compared: the clocks differ, or no common formula was solved"
        )
    return 1 if comparison.regressions else 0


def _records_in(path: Path) -> list[Record]:
    """Return the records of a results file, and warn if its last run did not finish."""
    results = results_in(path)
    if results.pending or results.stale:
        warn(f"the last run on {path} did not finish")
    return results.records
