"""`sscover explain`."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence

from ..core.bundled import solver
from ..core.text import plural
from ..paper.drawing import dot_lines, mermaid_lines, picture_of
from ..paper.explain import Narrator, Oracle, fatal_removal, removals
from ..trial.judge.models import completed, flaw_in
from ..trial.runner import Trial
from .arguments import (
    add_formula,
    add_reference,
    add_switches,
    formula_from,
    settings_from,
    switches_from,
)

_DRAWINGS = {"dot": dot_lines, "mermaid": mermaid_lines}
_MAX_VERTICES_DRAWN_UNASKED = 30


def configure(parser: ArgumentParser) -> None:
    add_formula(parser)
    parser.add_argument(
        "--graph", choices=_DRAWINGS, help="print only the pointing graph, in this language"
    )
    add_reference(parser)
    add_switches(parser)


def run(arguments: Namespace) -> int:
    settings, formula = settings_from(arguments), formula_from(arguments)
    switches = solver.switches.Switches(**switches_from(arguments))
    result, events = solver.trace.traced(formula, switches)
    picture = picture_of(events)
    if arguments.graph:
        print(*_DRAWINGS[arguments.graph](picture), sep="\n")
        return 0

    clauses = plural(len(formula.clauses), "clause")
    print(f"{plural(formula.variables, 'variable')}, {clauses}, N = {result.size:,}.")
    print(*Narrator(formula, switches.alpha).story(events), sep="\n")
    with Trial(remember=False) as trial:
        for paragraph in _ending(
            formula, switches, result, events, lambda f: trial.consult(f, settings).verdict
        ):
            print(f"\n{textwrap.fill(paragraph, 80)}")
    if len(picture.removed) > _MAX_VERTICES_DRAWN_UNASKED:
        print("\nThe pointing graph is large. To draw it, add --graph dot or --graph mermaid.")
    elif picture.removed:
        print("\nThe pointing graph, in Mermaid:\n", *mermaid_lines(picture), sep="\n")
    return 0


def _ending(
    formula: solver.Formula,
    switches: solver.switches.Switches,
    result: solver.Result,
    events: Sequence[solver.trace.Event],
    oracle: Oracle,
) -> Iterator[str]:
    cost = f"after {result.operations.total:,} operations"
    if result.satisfiable:
        true = " ".join(map(str, sorted(result.final_assignment))) or "none"
        early = "" if result.proved else " It stops at Alg 2, line 31, with no check."
        yield f'SSC answers "yes" {cost}. True variables: {true}.{early}'
        flaw = flaw_in(formula, completed(formula, result.final_assignment))
        yield f"That is wrong: {flaw}." if flaw else "That is right: every clause is satisfied."
        return
    yield f'SSC answers "no" {cost}. Reason: {result.reason}.'
    if result.proved:
        yield "That is proved: every step was forced."
    elif (truth := oracle(formula)) != "sat":
        finding = "finds no model either" if truth else "gave no verdict"
        yield f"That is only its claim. The reference {finding}."
    elif fatal := fatal_removal(
        formula, removals(events, revive=switches.revive), switches.alpha, oracle
    ):
        yield (
            f"That is wrong: the reference finds a model. The first removal after which no model "
            f"was left is that of v{fatal.vertex}{fatal.role}, in step {fatal.step}. Every model "
            f"that remained needs variable {fatal.vertex} {'false' if switches.alpha else 'true'}, "
            "and a removed vertex never returns (6.2)."
        )
    else:
        yield "That is wrong: the reference finds a model, but could not say which removal lost it."
