"""`sscover solve`, which decides one formula and prints SAT Competition output.

SSC can be wrong, so a verdict that is not proved goes to the reference. The `s` line is therefore
always true, unless --unchecked asks for SSC's own verdict.
"""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Set

from ..core.record import Verdict
from ..formulas.model_check import complete_model, flaw_in
from ..suite.case import Settings
from ..trial.runner import Trial
from ..utils.bundled import solver
from ..utils.errors import UserError
from .arguments import (
    add_engine_options,
    add_formula,
    add_reference,
    engine_options_from,
    formula_from,
    settings_from,
)

# The exit statuses of the SAT Competition.
_SATISFIABLE = 10
_UNSATISFIABLE = 20
_UNKNOWN = 0
_LITERALS_PER_LINE = 12
# By SSC's verdict and the reference's. A "yes" is referred only if its model is bad.
_OUTCOMES = {
    ("unsat", "unsat"): "the two agree",
    ("unsat", "sat"): "the two disagree, and the algorithm is wrong",
    ("sat", "unsat"): "the two disagree, and the algorithm is wrong",
    ("sat", "sat"): "the algorithm's model is wrong, so the reference's follows",
}


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover solve` to its parser."""
    add_formula(parser, optional=True)
    parser.add_argument(
        "--engine",
        choices=solver.engines.ENGINES,
        default="ssc",
        help="the engine to run (default: ssc)",
    )
    parser.add_argument(
        "--unchecked",
        action="store_true",
        help="print the engine's own verdict, which may be wrong, and never ask the reference",
    )
    add_reference(parser, timeout=math.inf)
    add_engine_options(parser)


def run(arguments: Namespace) -> int:
    """Print the answer, and return 10 for satisfiable, 20 for unsatisfiable or 0 for unknown."""
    settings = settings_from(arguments)
    formula = formula_from(arguments)
    try:
        result = solver.solve(formula, arguments.engine, **engine_options_from(arguments))
    except solver.TooLargeError as error:
        raise UserError(str(error)) from None
    claim: Verdict = "sat" if result.satisfiable else "unsat"
    print(f"c {arguments.engine} says {claim}, {'proved' if result.proved else 'unproved'}")
    if result.reason:
        print(f"c reason: {result.reason}")
    print(f"c N = {result.size}")
    print(f"c operations {result.operations.total}")

    true_variables = result.true_variables
    flaw = None
    if true_variables is not None:
        flaw = flaw_in(formula, complete_model(formula, true_variables))
    if flaw:
        print(f"c its model is bad: {flaw}")
    elif true_variables is not None and not result.proved:
        print("c its model has been checked, and satisfies every clause")
    # A "no" needs a proof, and a "yes" a model that we have checked.
    certain = result.proved if true_variables is None else not flaw
    if not certain and not arguments.unchecked:
        return _ask_the_reference(formula, settings, claim)
    if not certain:
        doubt = "with that bad model" if flaw else "and it may be wrong"
        print(f"c unchecked: this is the algorithm's own verdict, {doubt}")
    return _print_answer(formula, true_variables)


def _ask_the_reference(formula: solver.Formula, settings: Settings, claim: Verdict) -> int:
    """Print the reference's answer in place of an engine's unproved verdict.

    Return the exit status, as in the SAT Competition.
    """
    print(
        f"c that verdict is not proved, so it goes to the reference, {settings.reference}",
        flush=True,
    )
    with Trial(remember=False) as trial:
        result = trial.consult(formula, settings)
    if result.verdict is None:
        print(f"c the reference gave no verdict: {result.doubt}\ns UNKNOWN")
        return _UNKNOWN
    print(f"c the reference says {result.verdict}: {_OUTCOMES[claim, result.verdict]}")
    true_variables = None if result.witness is None else set(result.witness)
    return _print_answer(formula, true_variables)


def _print_answer(formula: solver.Formula, true_variables: Set[int] | None) -> int:
    """Print an answer in SAT Competition format, and return the matching exit status.

    `true_variables` is None for an unsatisfiable formula.
    """
    if true_variables is None:
        print("s UNSATISFIABLE")
        return _UNSATISFIABLE
    print("s SATISFIABLE")
    variables = range(1, formula.variables + 1)
    for start in range(0, formula.variables, _LITERALS_PER_LINE):
        on_this_line = variables[start : start + _LITERALS_PER_LINE]
        literals = " ".join(str(v if v in true_variables else -v) for v in on_this_line)
        print(f"v {literals}")
    print("v 0")
    return _SATISFIABLE
