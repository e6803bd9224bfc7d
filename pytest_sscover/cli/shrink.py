"""`sscover shrink`. Exits 1 if the formula does not fail, or not every time."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import get_args

from ..core.errors import UserError
from ..core.record import Counted
from ..core.text import plural, printable
from ..core.values import positive_argument
from ..lab.finds import save_formula
from ..lab.formulas import highest_variable, literal_count, variables_of
from ..lab.fuzz_input import FuzzInput
from ..lab.input_shrinker import InputShrinker
from ..lab.probe import Probe, ProbeResult, solver_for
from ..lab.spelling import QUIRKS
from ..storage.outputs import DIMACS, Output
from ..suite.case import FileSource
from ..suite.overrides import Overrides
from .arguments import add_formula, formula_from, whole_number
from .progress import Progress
from .solver_choice import NO_MODEL_HINT, add_solver_choice, chosen_solver

_SECONDS = 300


def configure(parser: ArgumentParser) -> None:
    add_formula(parser)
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
    candidate, settings = chosen_solver(arguments)
    settings = Overrides(Path.cwd(), count=arguments.count).apply(settings)
    formula, progress = formula_from(arguments), Progress()
    original = FuzzInput(formula.clauses, formula.variables - highest_variable(formula.clauses))
    if arguments.out.resolve() == Path(arguments.file).resolve():
        raise UserError("--out is the input file, which would be lost; choose another")
    output = Output(arguments.out, DIMACS)
    with Probe(candidate, settings, arguments.seed) as probe:
        original, (record, symptom) = _as_it_fails(probe, original, arguments)
        if not symptom:
            return _refuse(f"{candidate.label} shows no fault on this formula")
        shrinker = InputShrinker(probe, symptom, lambda best: progress.show(_size(best)))
        if counts := shrinker.flakiness(original):
            return _refuse(
                "the {} is not repeatable (failed {} of {} runs)".format(symptom.fault, *counts)
            )

        def save(best: FuzzInput) -> None:
            seed = f" with seed {arguments.seed}" if arguments.seed else ""
            origin = Path(arguments.file).name
            comment = f"{symptom.fault} of {candidate.label}{seed}, shrunk from {origin}"
            save_formula(
                output, best, None if solver_for(candidate, best).input == "original" else comment
            )

        def save_draft(best: FuzzInput) -> None:
            if not output.is_stream:  # which would keep every one
                save(best)

        save_draft(original)
        best, finished = shrinker.shrunk(original, record.seconds, arguments.seconds, save_draft)
        save(best)
        avoided = shrinker.trivial_failures(best)
    progress.clear()
    print(f"{symptom.fault}: from {_size(original)} to {_size(best)}")
    stopped = "It is" if finished else "Time ran out; the best so far is"
    print(f"{stopped} in {printable(str(arguments.out))}")
    if symptom.fault == "no-model":
        print(NO_MODEL_HINT)
    for edge_case in avoided:
        print(f"It fails in the same way on a trivial formula, with {edge_case.name}.")
    return 0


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
    clauses = fuzz_input.clauses
    parts = plural(len(clauses), "clause"), plural(len(variables_of(clauses)), "variable")
    return f"{plural(literal_count(clauses), 'literal')} ({', '.join(parts)})"
