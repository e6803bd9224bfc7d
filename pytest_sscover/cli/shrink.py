"""`sscover shrink`. Exits 1 if the formula does not fail, or not every time."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import get_args

from ..core.errors import UserError
from ..core.record import Counted
from ..core.text import plural, printable
from ..core.values import positive_argument
from ..lab.finds import output_for, save_input
from ..lab.formulas import highest_variable, variables_of
from ..lab.fuzz_input import FuzzInput
from ..lab.input_shrinker import InputShrinker
from ..lab.probe import Probe, ProbeResult, Symptom
from ..lab.replay import Replay
from ..lab.spelling import QUIRKS
from ..storage.outputs import Output
from ..suite.case import FileSource
from ..suite.overrides import Overrides
from .arguments import add_formula, sequence_from, whole_number
from .progress import Progress
from .solver_choice import NO_MODEL_HINT, add_solver_choice, chosen_solver

_SECONDS = 300


def configure(parser: ArgumentParser) -> None:
    add_formula(parser, formats="DIMACS or iCNF")
    parser.add_argument(
        "--out", metavar="FILE", type=Path, required=True, help="always holds the best so far"
    )
    parser.add_argument(
        "--seconds",
        metavar="S",
        type=positive_argument,
        default=_SECONDS,
        help=f"stop after so long (default: {_SECONDS})",
    )
    parser.add_argument(
        "--seed",
        metavar="K",
        type=whole_number,
        default=0,
        help="what a command gets for {seed} (default: 0)",
    )
    parser.add_argument(
        "--count", choices=get_args(Counted), help="what is held to the bound (default: reported)"
    )
    add_solver_choice(parser)


def run(arguments: Namespace) -> int:
    original, progress = _input_from(arguments), Progress()
    candidate, settings = chosen_solver(arguments, incremental=bool(original.calls))
    settings = Overrides(Path.cwd(), count=arguments.count).apply(settings)
    if arguments.out.resolve() == Path(arguments.file).resolve():
        raise UserError("--out is the input file, which would be lost; choose another")
    output = output_for(arguments.out, original)
    with Probe(candidate, settings, arguments.seed) as probe:
        replay = _replay_beside(output, original, probe)
        original, (record, symptom) = _as_it_fails(probe, original, arguments)
        if not symptom:
            return _refuse(f"{candidate.label} shows no fault on this {original.noun}")
        shrinker = InputShrinker(probe, symptom, lambda best: progress.show(_size(best)))
        if counts := shrinker.flakiness(original):
            return _refuse(
                "the {} is not repeatable (failed {} of {} runs)".format(symptom.fault, *counts)
            )

        def save(best: FuzzInput) -> None:
            seed = f" with seed {arguments.seed}" if arguments.seed else ""
            origin = Path(arguments.file).name
            comment = f"{symptom.fault} of {candidate.label}{seed}, shrunk from {origin}"
            save_input(output, best, candidate, comment)

        def save_draft(best: FuzzInput) -> None:
            if not output.is_stream:  # which would keep every one
                save(best)

        save_draft(original)
        best, finished = shrinker.shrink(original, record.seconds, arguments.seconds, save_draft)
        save(best)
        remarks = list(_remarks(symptom, shrinker, best))
        if replay:
            replay.write(best)
            remarks.append(f"A program that shows it, and needs only the solver: {replay.path}")
    progress.clear()
    print(f"{symptom.fault}: from {_size(original)} to {_size(best)}")
    stopped = "It is" if finished else "Time ran out; the best so far is"
    print(f"{stopped} in {printable(str(arguments.out))}")
    for remark in remarks:
        print(printable(remark))
    return 0


def _replay_beside(output: Output, original: FuzzInput, probe: Probe) -> Replay | None:
    if output.is_stream or not original.calls:
        return None
    return Replay(probe, output.path.with_name(f"{output.path.stem}-replay"))


def _remarks(symptom: Symptom, shrinker: InputShrinker, best: FuzzInput) -> Iterator[str]:
    if symptom.fault == "no-model":
        yield NO_MODEL_HINT
    for edge_case in shrinker.trivial_failures(best):
        yield f"It fails in the same way on a trivial formula, with {edge_case.name}."


def _input_from(arguments: Namespace) -> FuzzInput:
    formula, calls = sequence_from(arguments)
    unused = 0 if calls else formula.variables - highest_variable(formula.clauses)
    return FuzzInput(formula.clauses, unused, calls=calls)


def _as_it_fails(
    probe: Probe, plain: FuzzInput, arguments: Namespace
) -> tuple[FuzzInput, ProbeResult]:
    """If it takes the file's own bytes to fail, find a spelling that fails as they do."""
    if not (probe.solver.adapter.reads_file and Path(arguments.file).is_file()):
        return plain, probe.run(plain)
    if probe.solver.input == "plain" and (outcome := probe.run(plain)).symptom:
        return plain, outcome
    outcome = probe.run_file(FileSource(Path(arguments.file), arguments.file, arguments.lenient))
    if not outcome.symptom:
        return plain, outcome
    for quirks in ((), *((quirk,) for quirk in QUIRKS), *combinations(QUIRKS, 2)):
        fuzz_input = replace(plain, quirks=quirks)
        if probe.run(fuzz_input).symptom == outcome.symptom:
            return fuzz_input, outcome
    raise UserError(
        f"the {outcome.symptom.fault} comes from how {arguments.file} is written, "
        "and goes away when its clauses are written afresh; shrink it as text"
    )


def _refuse(reason: str) -> int:
    print(f"{printable(reason)}: nothing to shrink.", file=sys.stderr)
    return 1


def _size(fuzz_input: FuzzInput) -> str:
    parts = [plural(len(fuzz_input.calls), "call")] if fuzz_input.calls else []
    parts.append(plural(len(fuzz_input.clauses), "clause"))
    parts.append(plural(len(variables_of(fuzz_input.lines)), "variable"))
    return f"{plural(fuzz_input.size, 'literal')} ({', '.join(parts)})"
