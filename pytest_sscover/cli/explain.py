"""`sscover explain`."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence, Set

from ..core.bundled import solver
from ..core.errors import UserError
from ..core.models import completed, flaw_in
from ..core.record import Verdict
from ..core.text import plural
from ..core.values import positive_argument
from ..paper.choices import SETTINGS, Setting, conclusion, lucky_runs, named, survey
from ..paper.drawing import dot_lines, mermaid_lines, picture_of
from ..paper.explain import Narrator, Oracle, fatal_removal, removals
from ..trial.runner import Trial
from .arguments import (
    add_formula,
    add_options,
    add_reference,
    counting_number,
    formula_from,
    options_from,
    settings_from,
)

_DRAWINGS = {"dot": dot_lines, "mermaid": mermaid_lines}
_MAX_VERTICES_DRAWN_UNASKED = 30
_MAX_RUNS, _SECONDS = 10_000, 5


def configure(parser: ArgumentParser) -> None:
    add_formula(parser)
    instead = parser.add_mutually_exclusive_group().add_argument
    instead("--graph", choices=_DRAWINGS, help="print only the pointing graph, in this language")
    instead(
        "--every-choice",
        action="store_true",
        help="walk every run that the prose allows, for each setting of alpha and revive",
    )
    limit = parser.add_argument_group("limits of --every-choice, for each setting").add_argument
    limit("--max-runs", metavar="R", type=counting_number, help=f"default: {_MAX_RUNS}")
    limit("--seconds", metavar="S", type=positive_argument, help=f"default: {_SECONDS}")
    add_reference(parser)
    add_options(parser)


def run(arguments: Namespace) -> int:
    _check_options(arguments)
    settings, formula = settings_from(arguments), formula_from(arguments)

    def oracle(formula: solver.Formula) -> Verdict | None:
        return trial.consult(formula, settings).verdict

    with Trial(remember=False) as trial:
        (_every_choice if arguments.every_choice else _one_run)(arguments, formula, oracle)
    return 0


def _check_options(arguments: Namespace) -> None:
    if not arguments.every_choice:
        if arguments.max_runs or arguments.seconds:
            raise UserError("--max-runs and --seconds are limits of --every-choice")
    elif others := [name for name in options_from(arguments) if name not in Setting._fields]:
        raise UserError(
            f"--{others[0].replace('_', '-')} is a reading of the listings, and --every-choice "
            "follows the prose: of the options it takes only --alpha and --revive"
        )


def _every_choice(arguments: Namespace, formula: solver.Formula, oracle: Oracle) -> None:
    max_runs, seconds = arguments.max_runs or _MAX_RUNS, arguments.seconds or _SECONDS
    print(_measurements(formula, solver.engines.size_of(formula)))
    _paragraph(
        "Every run that the prose allows: any useless vertex next (5.2), any incompatible set, and "
        f"any removable vertex of it (6.3). Each walk stops past {plural(max_runs, 'run')} or "
        f"{seconds:g} seconds."
    )
    print()
    surveys = []
    for setting in SETTINGS:
        if options_from(arguments).items() <= setting._asdict().items():
            surveys.append(survey(formula, setting, max_runs, seconds))
            print(surveys[-1], flush=True)
    for lucky, settings in lucky_runs(surveys):
        print(f"\nA lucky run, with {named(settings)}:\n")
        print(*Narrator(formula, settings[0].alpha).story(lucky.events), sep="\n")
        true = lucky.true_variables or frozenset()
        _paragraph(f'It answers "yes". {_true_variables(true)} {_model_check(formula, true)}')
    _paragraph(" ".join(conclusion(surveys, lambda: oracle(formula))))


def _one_run(arguments: Namespace, formula: solver.Formula, oracle: Oracle) -> None:
    options = solver.options.Options(**options_from(arguments))
    result, events = solver.trace.traced(formula, options)
    picture = picture_of(events)
    if arguments.graph:
        print(*_DRAWINGS[arguments.graph](picture), sep="\n")
        return

    print(_measurements(formula, result.size))
    print(*Narrator(formula, options.alpha).story(events), sep="\n")
    for paragraph in _ending(formula, options, result, events, oracle):
        _paragraph(paragraph)
    if len(picture.removed) > _MAX_VERTICES_DRAWN_UNASKED:
        print("\nThe pointing graph is large. To draw it, add --graph dot or --graph mermaid.")
    elif picture.removed:
        print("\nThe pointing graph, in Mermaid:\n", *mermaid_lines(picture), sep="\n")


def _paragraph(text: str) -> None:
    print(f"\n{textwrap.fill(text, 80, break_on_hyphens=False)}")


def _measurements(formula: solver.Formula, size: int) -> str:
    clauses = plural(formula.clause_count, "clause")
    return f"{plural(formula.variables, 'variable')}, {clauses}, N = {size:,}."


def _true_variables(true: Set[int]) -> str:
    return f"True variables: {' '.join(map(str, sorted(true))) or 'none'}."


def _model_check(formula: solver.Formula, true: Set[int]) -> str:
    flaw = flaw_in(formula, completed(formula, true))
    return f"That is wrong: {flaw}." if flaw else "That is right: every clause is satisfied."


def _ending(
    formula: solver.Formula,
    options: solver.options.Options,
    result: solver.Result,
    events: Sequence[solver.trace.Event],
    oracle: Oracle,
) -> Iterator[str]:
    cost = f"after {result.operations.total:,} operations"
    if result.satisfiable:
        early = "" if result.proved else " It stops at Alg 2, line 31, with no check."
        yield f'SSC answers "yes" {cost}. {_true_variables(result.final_assignment)}{early}'
        yield _model_check(formula, result.final_assignment)
        return
    yield f'SSC answers "no" {cost}. Reason: {result.reason}.'
    if result.proved:
        yield "That is proved: every step was forced."
    elif (truth := oracle(formula)) != "sat":
        finding = "finds no model either" if truth else "gave no verdict"
        yield f"That is only its claim. The reference {finding}."
    elif fatal := fatal_removal(
        formula, removals(events, revive=options.revive), options.alpha, oracle
    ):
        yield (
            f"That is wrong: the reference finds a model. The first removal after which no model "
            f"was left is that of v{fatal.vertex}{fatal.role}, in step {fatal.step}. Every model "
            f"that remained needs variable {fatal.vertex} {'false' if options.alpha else 'true'}, "
            "and a removed vertex never returns (6.2)."
        )
    else:
        yield "That is wrong: the reference finds a model, but could not say which removal lost it."
