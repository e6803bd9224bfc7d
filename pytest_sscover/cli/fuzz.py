"""`sscover fuzz`, which looks for inputs on which a solver fails, and saves them as a suite."""

import math
import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..core.grouping import grouped
from ..lab.edge_cases import CONTROL, OPENING
from ..lab.formulas import is_call, literal_count
from ..lab.fuzz_input import NEGATIVE_LITERALS, FuzzInput
from ..lab.fuzzing.draws import Draw, RandomDraws, exhaustive
from ..lab.fuzzing.finds import FindsFolder, manifest_path
from ..lab.fuzzing.fuzzer import Fuzzer
from ..lab.fuzzing.schedule import Schedule
from ..lab.fuzzing.triage import Find
from ..lab.fuzzing.variation import Variation
from ..lab.probe import Probe
from ..report.parts.answer_advice import answer_advice, gave_no_readable_answer
from ..utils.errors import UserError
from ..utils.parsing import positive_argument
from ..utils.text import clause_text, plural, printable
from .arguments import counting_number, warn, whole_number
from .fuzz_variation import add_variation, chosen_variation
from .progress import Progress
from .solver_choice import NO_MODEL_HINT, add_solver_choice, chosen_solver

_DEFAULT_SECONDS = 30
_DEFAULT_FINDS = 10
_EXHAUSTIVE_VARIABLES = 12
_MAX_LITERALS_SHOWN = 24
_EARLIER_SOLVER_HINT = (
    "One solver has left something behind for the next, such as a global or static variable. "
    "The inputs that must run first lie beside the find, as *-earlier-1 and so on."
)
_SECONDS_FOR_A_TRIVIAL_FORMULA = 3
_NEARLY_ALL = 3 / 4
_OUTPUT_LINES = 5


class _Plan(NamedTuple):
    """The inputs that a fuzz run tries, and the seconds that the run may take."""

    draws: Iterable[Draw]
    schedule: Schedule | None
    seconds: float


class _SavedFind(NamedTuple):
    """A find, and the file that holds its input."""

    find: Find
    path: Path


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover fuzz` to its parser."""
    add = parser.add_argument
    add(
        "--seed",
        metavar="S",
        type=whole_number,
        default=0,
        help="the seed of the random inputs (default: 0)",
    )
    add(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path("fuzz"),
        help="the folder in which to save the finds (default: fuzz)",
    )
    add(
        "--seconds",
        metavar="S",
        type=positive_argument,
        help=f"stop after S seconds (default: {_DEFAULT_SECONDS}; no limit with --exhaustive)",
    )
    add(
        "--finds",
        metavar="K",
        type=counting_number,
        default=_DEFAULT_FINDS,
        help=f"stop after K finds (default: {_DEFAULT_FINDS})",
    )
    add(
        "--variables",
        metavar="V",
        type=counting_number,
        help="the most variables in a formula (default: as many as the solver handles quickly; "
        f"{_EXHAUSTIVE_VARIABLES} with --exhaustive)",
    )
    add(
        "--exhaustive",
        metavar="N",
        type=whole_number,
        help="try every formula of up to N literals and V variables, instead of random ones",
    )
    add(
        "--incremental",
        action="store_true",
        help="try sequences instead of formulas; the solver must be a library, a solver of "
        "python-sat or module:Class",
    )
    add_variation(parser)
    add_solver_choice(parser)


def run(arguments: Namespace) -> int:
    """Fuzz the solver, save and print the finds, and return 1 if there are any, else 0."""
    incremental = arguments.incremental
    if incremental and arguments.exhaustive is not None:
        raise UserError("--exhaustive is for plain formulas; leave it out, or --incremental")
    candidate, settings, _ = chosen_solver(arguments, incremental=incremental)
    noun = FuzzInput.blank(sequence=incremental).noun
    if not (arguments.solver or arguments.command or arguments.manifest):
        print("No solver was named, so we chose SSC. For yours, give --solver.", flush=True)
    variation = chosen_variation(arguments, candidate)
    progress = Progress()
    saved_finds: list[_SavedFind] = []

    def show_shrinking(best: FuzzInput) -> None:
        progress.show(f"examining a {noun} of {plural(best.size, 'literal')}")

    with Probe(candidate, settings) as probe:
        _require_readable_answers(probe)
        folder = FindsFolder(arguments.out, probe, sequences=incremental)
        plan = _plan(arguments, variation, settings.timeout)
        fuzzer = Fuzzer(probe, variation, plan.seconds, plan.schedule, show_shrinking)
        for find in fuzzer.run(plan.draws):
            if find:
                saved = _SavedFind(find, folder.add(find))
                saved_finds.append(saved)
                progress.clear()
                print(_find_line(saved), flush=True)
            if len(saved_finds) == arguments.finds:
                break
            progress.show(f"{fuzzer.tried:,} {noun}s tried, {fuzzer.failed:,} failed")
    progress.clear()
    if probe.warning:
        warn(probe.warning)
    print(
        f"Tried {plural(fuzzer.tried, noun)} in {progress.seconds:.1f} s: {fuzzer.failed:,} failed."
    )
    _print_outcomes(fuzzer, [saved.find for saved in saved_finds], has_host=probe.has_host)
    if arguments.exhaustive is not None:
        _print_coverage(arguments, fuzzer)
    _print_next_steps(arguments, saved_finds)
    if arguments.c and not (probe.has_counted or saved_finds):
        raise UserError(
            f"--c was not checked, since {candidate.label} reported no count. Have a command "
            "print `c operations 1234`, or a function call `meter.add(k)`"
        )
    return 1 if saved_finds else 0


def _require_readable_answers(probe: Probe) -> None:
    """Print advice and raise `UserError`, if few of a command's trivial answers can be read.

    It most likely has a form of its own, and then every input would seem to show a crash.
    """
    if not probe.solver.adapter.takes_arguments:
        return
    control = probe.run(CONTROL, _SECONDS_FOR_A_TRIVIAL_FORMULA).record
    if not gave_no_readable_answer(control):
        return
    records = [probe.run(trivial, _SECONDS_FOR_A_TRIVIAL_FORMULA).record for trivial in OPENING]
    unreadable = sum(map(gave_no_readable_answer, records))
    if unreadable < _NEARLY_ALL * len(records):
        return
    all_output = "\n".join(record.output for record in (control, *records))
    lines = [
        "The end of its output:",
        *(f"  | {line}" for line in control.output.expandtabs().splitlines()[-_OUTPUT_LINES:]),
        "Next:",
        *(f"  {line}" for line in answer_advice(all_output)),
        "  Put that key in the solver's entry in a manifest, and name the manifest in --manifest.",
    ]
    print(*map(printable, lines), sep="\n", file=sys.stderr)
    raise UserError(
        f"nothing was fuzzed, since {unreadable} of {len(records)} answers of {probe.solver.label} "
        f"to trivial formulas could not be read: {control.details['crash']}"
    )


def _plan(arguments: Namespace, variation: Variation, timeout: float) -> _Plan:
    """Return the inputs to fuzz with, and the time limit. Inputs are random unless --exhaustive."""
    if arguments.exhaustive is not None:
        variables = arguments.variables or _EXHAUSTIVE_VARIABLES
        every_draw = exhaustive(arguments.exhaustive, variables, variation, arguments.seed)
        return _Plan(every_draw, schedule=None, seconds=arguments.seconds or math.inf)
    draws = RandomDraws(
        arguments.seed, arguments.variables, variation, timeout, sequences=arguments.incremental
    )
    return _Plan(draws, draws.schedule, seconds=arguments.seconds or _DEFAULT_SECONDS)


def _print_outcomes(fuzzer: Fuzzer, finds: list[Find], *, has_host: bool) -> None:
    """Print how often each symptom was met, and how many inputs were left in doubt."""
    if finds:
        print(f"The first find was met after {finds[0].seconds_into_run:.1f} s.")
    for symptom, symptom_finds in grouped(finds, lambda find: find.symptom).items():
        times = plural(fuzzer.failures[symptom], "time")
        print(printable(f"Met {times}: {symptom_finds[0].cause or symptom.fault}"))
    if any(find.symptom.fault == "no-model" for find in finds):
        print(NO_MODEL_HINT)
    if any(find.earlier for find in finds):
        print(_EARLIER_SOLVER_HINT)
    elif has_host and any(find.failed_only_once for find in finds):
        print("A find that failed only once may need an earlier solver in the same process.")
    if fuzzer.refused_options:
        print(printable(f"It refused these options: {', '.join(fuzzer.refused_options)}"))
    if fuzzer.unanswered:
        print(
            f"On {fuzzer.unanswered:,} of those tried it gave no answer; they may be merely hard."
        )
    if fuzzer.unverified:
        print(f"On {fuzzer.unverified:,} of those tried, no reference confirmed its verdict.")
    changed = sum(find.changes_in_disguise for find in finds)
    if changed:
        print(f"Renaming, flipping or reordering changed the verdict on {plural(changed, 'find')}.")


def _print_coverage(arguments: Namespace, fuzzer: Fuzzer) -> None:
    """Print whether `sscover fuzz --exhaustive` tried every formula within its limits."""
    literals = plural(arguments.exhaustive, "literal")
    variables = plural(arguments.variables or _EXHAUSTIVE_VARIABLES, "variable")
    extent = "every" if fuzzer.exhausted else "not every"
    print(f"That was {extent} formula of up to {literals} and {variables}.")


def _print_next_steps(arguments: Namespace, saved_finds: list[_SavedFind]) -> None:
    """Print the smallest repeatable find, if any, and how to rerun the finds."""
    repeatable = [saved for saved in saved_finds if not saved.find.flakiness]
    if not repeatable:
        return
    smallest = min(repeatable, key=lambda saved: saved.find.fuzz_input.size)
    print(f"Smallest: {_find_line(smallest)}")
    folder = shlex.quote(str(arguments.out))
    print(f"To run the finds: pytest {printable(folder)}")
    unfinished = next((saved for saved in repeatable if not saved.find.fully_shrunk), None)
    if unfinished:
        print(printable(f"To shrink further: {_shrink_command(unfinished)}"))
    if arguments.incremental:
        print("Beside each find is a program that shows it, and needs only the solver.")


def _shrink_command(saved: _SavedFind) -> str:
    """Return the command that goes on shrinking a find, under the options that it needs."""
    find, path = saved
    manifest = manifest_path(path.parent, find.fuzz_input)
    options = f"--manifest={manifest}", f"--out=small{path.suffix}"
    return shlex.join(["sscover", "shrink", str(path), *options])


def _find_line(saved: _SavedFind) -> str:
    """Return a line on a find: its fault, size and path, and its clauses if they are few."""
    find, path = saved
    fuzz_input = find.fuzz_input
    notes = [find.symptom.fault, plural(fuzz_input.size, "literal")]
    if fuzz_input.calls:
        notes.append(plural(len(fuzz_input.calls), "call"))
    if find.earlier:
        notes.append("not repeatable alone, as it needs an earlier solver in the same process")
    elif find.flakiness:
        failures, runs = find.flakiness
        notes.append(f"not repeatable (failed {failures} of {runs} runs)")
    elif not find.fully_shrunk:
        notes.append("not fully shrunk")
    if fuzz_input.options:
        notes.append(f"with {' '.join(fuzz_input.options)}")
    if fuzz_input.spellings:
        notes.append(f"written with {' and '.join(fuzz_input.spellings)}")
    if NEGATIVE_LITERALS in fuzz_input.quirks:
        notes.append("when ipasir_val is asked about negative literals")
    is_short = literal_count(fuzz_input.lines) <= _MAX_LITERALS_SHOWN
    clauses = "".join(map(_line_text, fuzz_input.lines)) if is_short else ""
    line = f"{', '.join(notes)}: {path} {clauses}".rstrip()
    return printable(f"{line}: {find.cause}" if find.cause else line)


def _line_text(line: tuple[int, ...]) -> str:
    """Return a clause as `(1 -2)`, or a call with its assumptions as `[a 1 -2]`."""
    if not is_call(line):
        return clause_text(line)
    words = ["a", *map(str, line[1:])]
    return f"[{' '.join(words)}]"
