"""`sscover worst-case`, which looks for the family on which a solver's count grows fastest."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..lab.probe import Probe
from ..lab.worst_case.measuring import Measurer
from ..lab.worst_case.search import WorstCaseSearch
from ..lab.worst_case.suite import WorstCaseSuite
from ..lab.worst_case.summary import closing_lines, family_lines, setback_lines
from ..process.instructions import require_valgrind
from ..utils.parsing import positive_argument
from ..utils.text import plural, printable
from . import INTERRUPTED
from .arguments import warn, whole_number
from .progress import Progress
from .solver_choice import NO_MODEL_HINT, add_solver_choice, chosen_solver

_DEFAULT_SECONDS = 60


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover worst-case` to its parser."""
    add = parser.add_argument
    add(
        "--max-exponent",
        metavar="K",
        type=positive_argument,
        help="exit 1 if the count grows faster than N^K (default: the manifest's limit, or 3)",
    )
    add(
        "--seconds",
        metavar="S",
        type=positive_argument,
        default=_DEFAULT_SECONDS,
        help=f"search for S seconds (default: {_DEFAULT_SECONDS})",
    )
    add(
        "--seed",
        metavar="S",
        type=whole_number,
        default=0,
        help="the seed of the search (default: 0)",
    )
    add(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path("worst"),
        help="the folder in which to write the suite (default: worst)",
    )
    add_solver_choice(parser)


def run(arguments: Namespace) -> int:
    """Search, write the worst case as a suite, and return 1 if that suite is red, else 0."""
    candidate, settings, manifests_limit = chosen_solver(arguments, incremental=False)
    max_exponent = arguments.max_exponent or manifests_limit or settings.degree
    suite = WorstCaseSuite(arguments.out, candidate, max_exponent)
    progress = Progress()
    with Probe(candidate, replace(settings, count="reported")) as probe:
        measurer = Measurer(probe, by_time=settings.count == "instructions")
        if measurer.by_time:
            require_valgrind()
            settings = replace(settings, count="instructions")
        cost = "CPU time, and then in instructions" if measurer.by_time else "its own count"
        _say(f"Searching for the worst case of {candidate.label}, in {cost}.")
        # The suite holds the best so far at all times, so that even a killed search leaves that.
        search = WorstCaseSearch(
            measurer, arguments.seed, progress.show, partial(suite.write, settings)
        )
        is_whole = _search_until_interrupted(search, arguments.seconds, max_exponent, progress)
        curves = search.confirmed()
    suite.write(settings, *curves)
    assessment = suite.run(progress.show)
    progress.clear()

    if probe.warning:
        warn(probe.warning)
    tried = (
        f"{plural(search.patterns_tried, 'pattern')} and {search.families_tried} of our families"
    )
    _say(f"Tried {tried} in {progress.seconds:.0f} s.", "")
    for curve in curves:
        _say(*family_lines(curve.candidate, assessment, settings), "")
    _say(
        *setback_lines(measurer.failures, search.leads.values()), *closing_lines(assessment, suite)
    )
    if any("no-model" in record.faults for record in assessment.records):
        _say(NO_MODEL_HINT)
    if assessment.red:
        return 1
    return 0 if is_whole else INTERRUPTED


def _search_until_interrupted(
    search: WorstCaseSearch, seconds: float, max_exponent: float, progress: Progress
) -> bool:
    """Search and shrink, and return whether that came to its end without a Ctrl-C."""
    try:
        search.run(seconds)
        search.shrink(max_exponent)
    except KeyboardInterrupt:
        progress.clear()
        _say("Stopped early. The best so far is saved. Press Ctrl-C again to skip confirming it.")
        return False
    return True


def _say(*lines: str) -> None:
    print(*map(printable, lines), sep="\n", flush=True)
