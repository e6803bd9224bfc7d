"""`sscover fuzz`. Exits 1 if it finds a fault."""

import math
import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..core.errors import UserError
from ..core.grouping import grouped
from ..core.text import clause_text, plural, printable
from ..core.values import positive_argument
from ..lab.finds import FindsFolder
from ..lab.formulas import is_call, literal_count
from ..lab.fuzz import Fuzzer
from ..lab.fuzz_input import FuzzInput
from ..lab.help_options import options_in
from ..lab.probe import Probe
from ..lab.spelling import COMMON_QUIRKS, QUIRKS
from ..lab.stream import RandomDraws, exhaustive
from ..lab.triage import Find
from ..lab.variation import Variation
from ..suite.case import Solver
from .arguments import counting_number, warn, whole_number
from .progress import Progress
from .solver_choice import NO_MODEL_HINT, add_solver_choice, chosen_solver

_SECONDS, _EXHAUSTIVE_VARIABLES, _FINDS = 30, 12, 10
_LITERALS_SHOWN = 24


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", metavar="S", type=whole_number, default=0, help="default: 0")
    add(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path("fuzz"),
        help="for the finds (default: fuzz)",
    )
    add(
        "--seconds",
        metavar="S",
        type=positive_argument,
        help=f"stop after so long (default: {_SECONDS}; no limit with --exhaustive)",
    )
    add(
        "--finds",
        metavar="K",
        type=counting_number,
        default=_FINDS,
        help=f"stop after so many (default: {_FINDS})",
    )
    add(
        "--variables",
        metavar="V",
        type=counting_number,
        help="the most in a formula (default: as many as the solver handles quickly; "
        f"{_EXHAUSTIVE_VARIABLES} with --exhaustive)",
    )
    add(
        "--exhaustive",
        metavar="N",
        type=whole_number,
        help="try every formula of up to N literals and V variables",
    )
    add(
        "--incremental",
        action="store_true",
        help="draw sequences of calls, for a library, a solver of python-sat or module:Class",
    )
    add(
        "--vary",
        metavar="'OPTION|OPTION'",
        type=_alternatives,
        action="append",
        default=[],
        help="give some runs of a command one of these options; may be repeated. "
        "Write --vary=--option where it starts with a dash",
    )
    add(
        "--vary-all",
        action="store_true",
        help="vary the options that the command's --help lists, within their ranges",
    )
    add_solver_choice(parser)


def run(arguments: Namespace) -> int:
    incremental = arguments.incremental
    if incremental and arguments.exhaustive is not None:
        raise UserError("--exhaustive is for plain formulas; leave it out, or --incremental")
    candidate, settings = chosen_solver(arguments, incremental=incremental)
    noun = FuzzInput.blank(sequence=incremental).noun
    if not (arguments.solver or arguments.command or arguments.manifest):
        print("No solver was named, so we chose SSC. For yours, give --solver.", flush=True)
    variation = _variation(arguments, candidate)
    progress, finds = Progress(), []

    def shrinking(best: FuzzInput) -> None:
        progress.show(f"examining a {noun} of {plural(best.size, 'literal')}")

    with Probe(candidate, settings) as probe:
        folder = FindsFolder(arguments.out, probe, sequences=incremental)
        if arguments.exhaustive is None:
            draws = RandomDraws(
                arguments.seed,
                arguments.variables,
                variation,
                settings.timeout,
                sequences=incremental,
            )
            fuzzer = Fuzzer(
                probe, variation, arguments.seconds or _SECONDS, draws.schedule, shrinking
            )
            results = fuzzer.run(draws)
        else:
            arguments.variables = variables = arguments.variables or _EXHAUSTIVE_VARIABLES
            fuzzer = Fuzzer(probe, variation, arguments.seconds or math.inf, None, shrinking)
            results = fuzzer.run(
                exhaustive(arguments.exhaustive, variables, variation, arguments.seed)
            )
        for find in results:
            if find:
                finds.append((find, folder.add(find)))
                progress.clear()
                print(_described(*finds[-1]), flush=True)
            if len(finds) == arguments.finds:
                break
            progress.show(f"{fuzzer.tried:,} {noun}s tried, {fuzzer.failed:,} failed")
    progress.clear()
    if probe.warning:
        warn(probe.warning)
    _summarise(arguments, fuzzer, finds, noun, progress.seconds)
    if incremental and any(not find.flakiness for find, _ in finds):
        print("Beside each find is a program that shows it, and needs only the solver.")
    return 1 if finds else 0


def _variation(arguments: Namespace, candidate: Solver) -> Variation:
    adapter, options = candidate.adapter, list(arguments.vary)
    if (options or arguments.vary_all) and not adapter.takes_arguments:
        raise UserError(f"--vary needs a command, and {candidate.name!r} is not one")
    if arguments.vary_all:
        given = [*adapter.command(), *(group[0] for group in options)]
        if not (listed := options_in(adapter.help(), given)):
            raise UserError(
                f"the --help of {candidate.name} lists no option as CaDiCaL, Kissat or MiniSat "
                "would; name the options with --vary"
            )
        print(f"Varying {plural(len(listed), 'option')} from its --help.", flush=True)
        options += listed
    quirks = QUIRKS if candidate.input == "original" else COMMON_QUIRKS
    return Variation(quirks if adapter.reads_file else (), options, extreme=arguments.vary_all)


def _alternatives(text: str) -> list[str]:
    try:
        options = [shlex.join(shlex.split(option)) for option in text.split("|")]
    except ValueError as error:
        raise ArgumentTypeError(f"{str(error).lower()} in {text!r}") from None
    if not all(options):
        raise ArgumentTypeError(f"expected options with | between them, found {text!r}")
    return options


def _summarise(
    arguments: Namespace, fuzzer: Fuzzer, finds: list[tuple[Find, Path]], noun: str, seconds: float
) -> None:
    print(f"Tried {plural(fuzzer.tried, noun)} in {seconds:.1f} s: {fuzzer.failed:,} failed.")
    if finds:
        print(f"The first find was met after {finds[0][0].seconds_into_run:.1f} s.")
    for symptom, own in grouped((find for find, _ in finds), lambda find: find.symptom).items():
        print(
            printable(
                f"Met {plural(fuzzer.failures[symptom], 'time')}: {own[0].cause or symptom.fault}"
            )
        )
    if any(find.symptom.fault == "no-model" for find, _ in finds):
        print(NO_MODEL_HINT)
    if fuzzer.refused_options:
        print(printable(f"It refused these options: {', '.join(fuzzer.refused_options)}"))
    if fuzzer.unanswered:
        print(f"On {fuzzer.unanswered:,} of them it gave no answer; those may be merely hard.")
    if fuzzer.unverified:
        print(f"On {fuzzer.unverified:,} of them, no reference confirmed the solver's verdict.")
    if changed := sum(find.changes_in_disguise for find, _ in finds):
        print(f"Renaming, flipping or reordering changed the verdict on {plural(changed, 'find')}.")
    if arguments.exhaustive is not None:
        scope = plural(arguments.exhaustive, "literal"), plural(arguments.variables, "variable")
        extent = "every" if fuzzer.exhausted else "not every"
        print(f"That was {extent} formula of up to {' and '.join(scope)}.")
    if repeatable := [pair for pair in finds if not pair[0].flakiness]:
        smallest = min(repeatable, key=lambda pair: pair[0].fuzz_input.size)
        print(f"Smallest: {_described(*smallest)}")
        print(f"To run the finds: pytest {printable(shlex.quote(str(arguments.out)))}")


def _described(find: Find, path: Path) -> str:
    fuzz_input = find.fuzz_input
    notes = [find.symptom.fault, plural(fuzz_input.size, "literal")]
    if fuzz_input.calls:
        notes.append(plural(len(fuzz_input.calls), "call"))
    if find.flakiness:
        notes.append("not repeatable (failed {} of {} runs)".format(*find.flakiness))
    elif not find.fully_shrunk:
        notes.append("not fully shrunk")
    if fuzz_input.options:
        notes.append(f"with {' '.join(fuzz_input.options)}")
    if fuzz_input.quirks:
        notes.append(f"written with {' and '.join(fuzz_input.quirks)}")
    is_short = literal_count(fuzz_input.lines) <= _LITERALS_SHOWN
    clauses = "".join(map(_line_text, fuzz_input.lines)) if is_short else ""
    line = f"{', '.join(notes)}: {path} {clauses}".rstrip()
    return printable(f"{line}: {find.cause}" if find.cause else line)


def _line_text(line: tuple[int, ...]) -> str:
    return f"[{' '.join(['a', *map(str, line[1:])])}]" if is_call(line) else clause_text(line)
