"""`sscover shrink`, which makes a formula or a sequence small while a solver fails on it."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import NamedTuple, get_args

from ..core.record import Counted
from ..lab.formulas import highest_variable, variables_of
from ..lab.fuzz_input import FuzzInput
from ..lab.fuzzing.finds import output_for, save_input
from ..lab.probe import Probe, ProbeResult, Symptom
from ..lab.replay import Replay
from ..lab.shrinking.input_shrinker import InputShrinker
from ..lab.spelling import SPELLINGS
from ..storage.outputs import Output
from ..suite.case import FileSource
from ..suite.overrides import Overrides
from ..utils.errors import UserError
from ..utils.parsing import positive_argument
from ..utils.text import plural, printable
from .arguments import add_formula, refuse_out_over_file, sequence_from, whole_number
from .progress import Progress
from .solver_choice import NO_MODEL_HINT, add_solver_choice, chosen_solver

_DEFAULT_SECONDS = 300


class _FirstRun(NamedTuple):
    """The input that shrinking starts from, and the result of the solver's run on that input."""

    fuzz_input: FuzzInput
    result: ProbeResult


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover shrink` to its parser."""
    add_formula(parser, formats="DIMACS or iCNF")
    parser.add_argument(
        "--out",
        metavar="FILE",
        type=Path,
        required=True,
        help="the file to write, which always holds the smallest failing input so far",
    )
    parser.add_argument(
        "--seconds",
        metavar="S",
        type=positive_argument,
        default=_DEFAULT_SECONDS,
        help=f"stop after S seconds (default: {_DEFAULT_SECONDS})",
    )
    parser.add_argument(
        "--seed",
        metavar="K",
        type=whole_number,
        default=0,
        help="the number that replaces {seed} in the solver's command (default: 0)",
    )
    parser.add_argument(
        "--count",
        choices=get_args(Counted),
        help="the count that is checked against the bound: the operations that the solver "
        "reports, or machine instructions (default: reported)",
    )
    add_solver_choice(parser)


def run(arguments: Namespace) -> int:
    """Shrink an input on which the solver fails, write the result to --out, and return 0.

    Return 1 if the solver does not fail on the input every time.
    """
    original = _input_from(arguments)
    progress = Progress()
    candidate, settings, _ = chosen_solver(arguments, incremental=bool(original.calls))
    settings = Overrides(Path.cwd(), count=arguments.count).apply(settings)
    refuse_out_over_file(arguments)
    output = output_for(arguments.out, original)
    with Probe(candidate, settings, arguments.seed) as probe:
        replay = _replay_beside(output, original, probe)
        original, result = _first_run(probe, original, arguments)
        record, symptom = result
        if not symptom:
            return _refuse(f"{candidate.label} shows no fault on this {original.noun}")
        shrinker = InputShrinker(probe, symptom, lambda best: progress.show(_size_text(best)))
        flakiness = shrinker.flakiness(original)
        if flakiness:
            counts = f"failed {flakiness.failures} of {flakiness.runs} runs"
            return _refuse(f"the {symptom.fault} is not repeatable ({counts})")
        seed = f" with seed {arguments.seed}" if arguments.seed else ""
        origin = Path(arguments.file).name
        comment = f"{symptom.fault} of {candidate.label}{seed}, shrunk from {origin}"

        def save_best_so_far(best: FuzzInput) -> None:
            if not output.is_stream:  # a stream would keep every version
                save_input(output, best, candidate, comment)

        save_best_so_far(original)
        best, finished = shrinker.shrink(
            original, record.seconds, arguments.seconds, save_best_so_far
        )
        save_input(output, best, candidate, comment)
        remarks = list(_remarks(symptom, shrinker, best))
        if replay:
            replay.write(best)
            remarks.append(f"A program that shows it, and needs only the solver: {replay.path}")
    progress.clear()
    print(f"{symptom.fault}: from {_size_text(original)} to {_size_text(best)}")
    subject = "It is" if finished else "Time ran out; the best so far is"
    print(f"{subject} in {printable(str(arguments.out))}")
    for remark in remarks:
        print(printable(remark))
    return 0


def _replay_beside(output: Output, original: FuzzInput, probe: Probe) -> Replay | None:
    """Return the replay program that will lie beside the shrunk file.

    Return None if the input is a plain formula, or if the output is a stream.
    """
    if output.is_stream or not original.calls:
        return None
    return Replay(probe, output.path.with_name(f"{output.path.stem}-replay"))


def _remarks(symptom: Symptom, shrinker: InputShrinker, best: FuzzInput) -> Iterator[str]:
    """Yield hints that a solver's failure may have a simple cause, such as an empty clause."""
    if symptom.fault == "no-model":
        yield NO_MODEL_HINT
    for edge_case in shrinker.trivial_failures(best):
        yield f"It fails in the same way on a trivial formula, with {edge_case.name}."


def _input_from(arguments: Namespace) -> FuzzInput:
    formula, calls = sequence_from(arguments)
    unused = 0 if calls else formula.variables - highest_variable(formula.clauses)
    return FuzzInput(formula.clauses, unused, calls=calls)


def _first_run(probe: Probe, plain: FuzzInput, arguments: Namespace) -> _FirstRun:
    """Run the solver on the input to shrink, and find any spellings that its failure needs.

    Shrinking writes each smaller input afresh. So if the solver fails on the file's own bytes, it
    must fail in the same way on a fresh copy with at most two spellings.
    """
    path = Path(arguments.file)
    if not (probe.solver.adapter.reads_file and path.is_file()):
        return _FirstRun(plain, probe.run(plain))
    if probe.solver.input == "plain":
        result = probe.run(plain)
        if result.symptom:
            return _FirstRun(plain, result)
    result = probe.run_file(FileSource(path, arguments.file, arguments.lenient))
    if not result.symptom:
        return _FirstRun(plain, result)
    for spelling_count in (0, 1, 2):
        for spellings in combinations(SPELLINGS, spelling_count):
            spelt = replace(plain, quirks=spellings)
            if probe.run(spelt).symptom == result.symptom:
                return _FirstRun(spelt, result)
    raise UserError(
        f"the {result.symptom.fault} comes from how {arguments.file} is written, "
        "and goes away when its clauses are written afresh; shrink it as text"
    )


def _refuse(reason: str) -> int:
    """Say on stderr why there is nothing to shrink, and return the exit status."""
    print(f"{printable(reason)}: nothing to shrink.", file=sys.stderr)
    return 1


def _size_text(fuzz_input: FuzzInput) -> str:
    parts = [plural(len(fuzz_input.calls), "call")] if fuzz_input.calls else []
    parts.append(plural(len(fuzz_input.clauses), "clause"))
    parts.append(plural(len(variables_of(fuzz_input.lines)), "variable"))
    return f"{plural(fuzz_input.size, 'literal')} ({', '.join(parts)})"
