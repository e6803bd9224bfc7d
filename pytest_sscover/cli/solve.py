"""`sscover solve`: an `s` line that is always true."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Set

from ..core.bundled import solver
from ..core.errors import UserError
from ..core.models import completed, flaw_in
from ..core.record import Verdict
from ..suite.case import Settings
from ..trial.runner import Trial
from .arguments import (
    add_formula,
    add_options,
    add_reference,
    formula_from,
    options_from,
    settings_from,
)

_SATISFIABLE, _UNSATISFIABLE, _UNKNOWN = 10, 20, 0
_LITERALS_PER_LINE = 12
# By the algorithm's verdict and the reference's. A "yes" is referred only if its model is bad.
_OUTCOMES = {
    ("unsat", "unsat"): "the two agree",
    ("unsat", "sat"): "the two disagree, and the algorithm is wrong",
    ("sat", "unsat"): "the two disagree, and the algorithm is wrong",
    ("sat", "sat"): "the algorithm's model is wrong, so the reference's follows",
}


def configure(parser: ArgumentParser) -> None:
    add_formula(parser, optional=True)
    parser.add_argument(
        "--engine", choices=solver.engines.ENGINES, default="ssc", help="default: ssc"
    )
    parser.add_argument(
        "--unchecked",
        action="store_true",
        help="give the algorithm's own verdict, which may be wrong",
    )
    add_reference(parser, timeout=math.inf)
    add_options(parser)


def run(arguments: Namespace) -> int:
    settings, formula = settings_from(arguments), formula_from(arguments)
    try:
        result = solver.solve(formula, arguments.engine, **options_from(arguments))
    except solver.TooLargeError as error:
        raise UserError(str(error)) from None
    said: Verdict = "sat" if result.satisfiable else "unsat"
    print(f"c {arguments.engine} says {said}, {'proved' if result.proved else 'unproved'}")
    if result.reason:
        print(f"c reason: {result.reason}")
    print(f"c N = {result.size}")
    print(f"c operations {result.operations.total}")

    true = result.true_variables
    flaw = None if true is None else flaw_in(formula, completed(formula, true))
    if flaw:
        print(f"c its model is bad: {flaw}")
    elif true is not None and not result.proved:
        print("c its model has been checked, and satisfies every clause")
    # A "no" needs a proof, and a "yes" a model that we have checked.
    certain = result.proved if true is None else not flaw
    if not certain and not arguments.unchecked:
        return _refer(formula, settings, said)
    if not certain:
        doubt = "with that bad model" if flaw else "and it may be wrong"
        print(f"c unchecked: this is the algorithm's own verdict, {doubt}")
    return _answer(formula, true)


def _refer(formula: solver.Formula, settings: Settings, said: Verdict) -> int:
    print(
        f"c that verdict is not proved, so it goes to the reference, {settings.reference}",
        flush=True,
    )
    with Trial(remember=False) as trial:
        result = trial.consult(formula, settings)
    if result.verdict is None:
        print(f"c the reference gave no verdict: {result.doubt}\ns UNKNOWN")
        return _UNKNOWN
    print(f"c the reference says {result.verdict}: {_OUTCOMES[said, result.verdict]}")
    return _answer(formula, None if result.witness is None else set(result.witness))


def _answer(formula: solver.Formula, true: Set[int] | None) -> int:
    if true is None:
        print("s UNSATISFIABLE")
        return _UNSATISFIABLE
    print("s SATISFIABLE")
    for first in range(1, formula.variables + 1, _LITERALS_PER_LINE):
        variables = range(first, min(first + _LITERALS_PER_LINE, formula.variables + 1))
        print(f"v {' '.join(str(v if v in true else -v) for v in variables)}")
    print("v 0")
    return _SATISFIABLE
