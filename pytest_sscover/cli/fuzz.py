"""`sscover fuzz`. Exits 1 if it finds a fault."""

import math
import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from ..core.text import clause_text, plural, printable
from ..core.values import positive_argument
from ..lab.finds import FindsFolder
from ..lab.formulas import literal_count
from ..lab.fuzz import Find, Fuzzer, Kin, exhaustive_kin, random_kin
from ..lab.probe import Probe
from ..trial.runner import Trial
from .arguments import counting_number, whole_number
from .progress import Progress
from .subject import add_subject, subject_from

_SECONDS, _VARIABLES, _FINDS = 30, 12, 10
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
        default=_VARIABLES,
        help=f"about the most in a formula (default: {_VARIABLES})",
    )
    add(
        "--exhaustive",
        metavar="N",
        type=whole_number,
        help="try every formula of up to N literals and V variables",
    )
    add_subject(parser)


def run(arguments: Namespace) -> int:
    subject, settings = subject_from(arguments)
    folder, progress, finds = FindsFolder(arguments.out, subject, settings), Progress(), []
    stream, seconds = _plan(arguments)
    with Trial(remember=False) as trial:
        fuzzer = Fuzzer(Probe(trial, subject, settings), seconds)
        for find in fuzzer.run(stream):
            if find:
                finds.append((find, folder.add(find)))
                progress.clear()
                print(_described(*finds[-1]), flush=True)
            if len(finds) == arguments.finds:
                break
            progress.show(f"{fuzzer.tried:,} formulas tried, {fuzzer.failed:,} failed")
    progress.clear()

    tried = plural(fuzzer.tried, "formula")
    print(f"Tried {tried} in {progress.seconds:.1f} s: {fuzzer.failed:,} failed.")
    if fuzzer.unverified:
        print(f"On {fuzzer.unverified:,} of them, no reference confirmed the solver's 'unsat'.")
    if fuzzer.changed_verdicts:
        changed = plural(fuzzer.changed_verdicts, "formula")
        print(f"Renaming, flipping or reordering changed the verdict on {changed}.")
    if arguments.exhaustive is not None:
        scope = plural(arguments.exhaustive, "literal"), plural(arguments.variables, "variable")
        extent = "every" if fuzzer.exhausted else "not every"
        print(f"That was {extent} formula of up to {' and '.join(scope)}.")
    if finds:
        smallest = min(finds, key=lambda pair: literal_count(pair[0].clauses))
        print(f"Smallest: {_described(*smallest)}")
        print(f"To run the finds: pytest {printable(shlex.quote(str(folder.manifest)))}")
    return 1 if finds else 0


def _plan(arguments: Namespace) -> tuple[Iterator[Kin], float]:
    if arguments.exhaustive is None:
        return random_kin(arguments.seed, arguments.variables), arguments.seconds or _SECONDS
    return exhaustive_kin(arguments.exhaustive, arguments.variables), arguments.seconds or math.inf


def _described(find: Find, path: Path) -> str:
    size = literal_count(find.clauses)
    clauses = "".join(map(clause_text, find.clauses)) if size <= _LITERALS_SHOWN else ""
    line = f"{find.fault}, {plural(size, 'literal')}: {path} {clauses}".rstrip()
    return printable(f"{line}: {find.cause}" if find.cause else line)
