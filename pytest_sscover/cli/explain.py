"""`sscover explain`, which tells step by step how SSC runs on a formula.

With --every-choice, it tries every run that the paper's prose allows.
"""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence, Set
from dataclasses import asdict

from ..core.record import Verdict
from ..formulas.model_check import complete_model, flaw_in
from ..paper.choices import SETTINGS, Setting, conclusion, lucky_runs, settings_phrase, tally_runs
from ..paper.drawing import dot_lines, mermaid_lines, picture_of
from ..paper.explain import Oracle, StepFormatter, fatal_removal, removals
from ..trial.runner import Trial
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.parsing import positive_argument
from ..utils.text import plural
from .arguments import (
    add_engine_options,
    add_formula,
    add_reference,
    counting_number,
    engine_options_from,
    formula_from,
    settings_from,
)

_DRAWINGS = {"dot": dot_lines, "mermaid": mermaid_lines}
_MAX_VERTICES_DRAWN_UNASKED = 30
_DEFAULT_MAX_RUNS = 10_000
_DEFAULT_SECONDS = 5
_PARAGRAPH_WIDTH = 80


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover explain` to its parser."""
    add_formula(parser)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--graph", choices=_DRAWINGS, help="print only SSC's pointing graph, in this format"
    )
    mode.add_argument(
        "--every-choice",
        action="store_true",
        help="try every run that the paper's prose allows, for each setting of alpha and revive",
    )
    limits = parser.add_argument_group("limits of --every-choice, for each setting")
    limits.add_argument(
        "--max-runs",
        metavar="R",
        type=counting_number,
        help=f"stop after R runs (default: {_DEFAULT_MAX_RUNS})",
    )
    limits.add_argument(
        "--seconds",
        metavar="S",
        type=positive_argument,
        help=f"stop after S seconds (default: {_DEFAULT_SECONDS})",
    )
    add_reference(parser)
    add_engine_options(parser)


def run(arguments: Namespace) -> int:
    """Print how SSC runs on a formula, or the graph that it builds.

    Return 0 whether SSC is right or wrong.
    """
    _check_options(arguments)
    settings = settings_from(arguments)
    formula = formula_from(arguments)
    with Trial(remember=False) as trial:

        def oracle(question: solver.Formula) -> Verdict | None:
            return trial.consult(question, settings).verdict

        if arguments.every_choice:
            _explain_every_choice(arguments, formula, oracle)
        else:
            _explain_one_run(arguments, formula, oracle)
    return 0


def _check_options(arguments: Namespace) -> None:
    """Raise UserError for an option that needs --every-choice and lacks it, or clashes with it."""
    if not arguments.every_choice:
        if arguments.max_runs or arguments.seconds:
            raise UserError("--max-runs and --seconds are limits of --every-choice")
        return
    for name in engine_options_from(arguments):
        if name not in Setting._fields:
            raise UserError(
                f"--{name.replace('_', '-')} is a reading of the listings, and --every-choice "
                "follows the prose: of the options it takes only --alpha and --revive"
            )


def _explain_every_choice(arguments: Namespace, formula: solver.Formula, oracle: Oracle) -> None:
    """Try the runs that SSC's free choices allow, and print how many find a model.

    There is a count for each setting of --alpha and --revive, and an example of such a run.
    """
    max_runs = arguments.max_runs or _DEFAULT_MAX_RUNS
    seconds = arguments.seconds or _DEFAULT_SECONDS
    print(_size_line(formula, solver.engines.size_of(formula)))
    _print_paragraph(
        "Every run that the prose allows: any useless vertex next (5.2), any incompatible set, and "
        f"any removable vertex of it (6.3). Each walk stops past {plural(max_runs, 'run')} or "
        f"{seconds:g} seconds."
    )
    print()
    given_options = engine_options_from(arguments)
    tallies = []
    for setting in SETTINGS:
        if all(getattr(setting, name) == value for name, value in given_options.items()):
            tallies.append(tally_runs(formula, setting, max_runs, seconds))
            print(tallies[-1], flush=True)
    for lucky, settings in lucky_runs(tallies):
        print(f"\nA lucky run, with {settings_phrase(settings)}:\n")
        print(*StepFormatter(formula, settings[0].alpha).story(lucky.events), sep="\n")
        model = lucky.true_variables or frozenset()
        _print_paragraph(
            f'It answers "yes". {_true_variables(model)} {_model_check(formula, model)}'
        )
    sentences = conclusion(tallies, lambda: oracle(formula))
    _print_paragraph(" ".join(sentences))


def _explain_one_run(arguments: Namespace, formula: solver.Formula, oracle: Oracle) -> None:
    """Print each step of SSC on the formula, or only the graph that it builds."""
    options = solver.options.Options(**engine_options_from(arguments))
    result, events = solver.trace.traced(formula, **asdict(options))
    picture = picture_of(events)
    if arguments.graph:
        draw = _DRAWINGS[arguments.graph]
        print(*draw(picture), sep="\n")
        return

    print(_size_line(formula, result.size))
    print(*StepFormatter(formula, options.alpha).story(events), sep="\n")
    for paragraph in _closing_paragraphs(formula, options, result, events, oracle):
        _print_paragraph(paragraph)
    if len(picture.removed) > _MAX_VERTICES_DRAWN_UNASKED:
        print("\nThe pointing graph is large. To draw it, add --graph dot or --graph mermaid.")
    elif picture.removed:
        print("\nThe pointing graph, in Mermaid:\n", *mermaid_lines(picture), sep="\n")


def _print_paragraph(text: str) -> None:
    print(f"\n{textwrap.fill(text, _PARAGRAPH_WIDTH, break_on_hyphens=False)}")


def _size_line(formula: solver.Formula, size: int) -> str:
    clauses = plural(formula.clause_count, "clause")
    return f"{plural(formula.variables, 'variable')}, {clauses}, N = {size:,}."


def _true_variables(variables: Set[int]) -> str:
    listed = " ".join(map(str, sorted(variables)))
    return f"True variables: {listed or 'none'}."


def _model_check(formula: solver.Formula, true_variables: Set[int]) -> str:
    """Return a sentence that says whether the assignment satisfies the formula."""
    flaw = flaw_in(formula, complete_model(formula, true_variables))
    return f"That is wrong: {flaw}." if flaw else "That is right: every clause is satisfied."


def _closing_paragraphs(
    formula: solver.Formula,
    options: solver.options.Options,
    result: solver.Result,
    events: Sequence[solver.trace.Event],
    oracle: Oracle,
) -> Iterator[str]:
    """Yield the paragraphs that give SSC's answer, and say whether it is right."""
    cost = f"after {result.operations.total:,} operations"
    if result.satisfiable:
        early = "" if result.proved else " It stops at Alg 2, line 31, with no check."
        yield f'SSC answers "yes" {cost}. {_true_variables(result.final_assignment)}{early}'
        yield _model_check(formula, result.final_assignment)
        return
    yield f'SSC answers "no" {cost}. Reason: {result.reason}.'
    if result.proved:
        yield "That is proved: every step was forced."
    else:
        yield _check_of_unproved_no(formula, options, events, oracle)


def _check_of_unproved_no(
    formula: solver.Formula,
    options: solver.options.Options,
    events: Sequence[solver.trace.Event],
    oracle: Oracle,
) -> str:
    """Return a paragraph on whether the reference confirms SSC's "unsat".

    If the formula has a model, the paragraph names the step at which SSC lost the last one, if the
    reference can tell.
    """
    truth = oracle(formula)
    if truth != "sat":
        finding = "finds no model either" if truth else "gave no verdict"
        return f"That is only its claim. The reference {finding}."
    fatal = fatal_removal(formula, removals(events, revive=options.revive), options.alpha, oracle)
    if not fatal:
        return (
            "That is wrong: the reference finds a model, but could not say which removal lost it."
        )
    needed_value = "false" if options.alpha else "true"
    return (
        "That is wrong: the reference finds a model. The first removal after which no model "
        f"was left is that of v{fatal.vertex}{fatal.role}, in step {fatal.step}. Every model "
        f"that remained needs variable {fatal.vertex} {needed_value}, "
        "and a removed vertex never returns (6.2)."
    )
