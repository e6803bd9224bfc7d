"""`sscover generate`, which writes one formula of a family as DIMACS."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..core.bundled import solver
from ..core.errors import UserError
from ..core.formula import LoadedFormula
from ..core.shuffling import ShuffledCopy
from ..storage.outputs import DIMACS
from ..suite.instances import generated_instances
from ..suite.schema import Sweep, can_name_a_size
from ..suite.validation import ManifestError
from ..trial.runner import Trial
from .arguments import counting_number
from .formula_output import FormulaOutput


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover generate` to its parser."""
    add = parser.add_argument
    add("family", metavar="FAMILY", help="see `sscover families`; or module:function")
    add(
        "parameters",
        metavar="NAME=VALUE",
        type=_parameter,
        nargs="*",
        help="such as variables=20 seed=3",
    )
    add("--copy", metavar="K", type=counting_number, help="write its K-th shuffled copy")
    add("--out", metavar="FILE", type=Path, help="default: standard output")
    add(
        "--folder",
        metavar="DIR",
        type=Path,
        default=Path(),
        help="where your module is (default: here)",
    )


def _parameter(text: str) -> tuple[str, str]:
    """Parse an argument of the form NAME=VALUE into the name and the value."""
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"expected NAME=VALUE, such as variables=20, found {text!r}")
    is_own_grows = name == "grows" and not can_name_a_size(value)
    if name in Sweep.model_fields and not is_own_grows:
        raise ArgumentTypeError(f"{name!r} belongs in a manifest; for one formula give seed=N")
    return name, value


def run(arguments: Namespace) -> int:
    """Write the generated formula to --out or to stdout, and return 0."""
    output = FormulaOutput(arguments.out, DIMACS)
    sweep = Sweep.model_validate({"family": arguments.family, **dict(arguments.parameters)})
    try:
        [(name, source)] = generated_instances(sweep, arguments.folder.resolve())
    except ManifestError as mistake:
        raise UserError(str(mistake)) from None
    with Trial() as trial:
        formula = trial.generate(source)
    if arguments.copy:
        name += f", shuffled copy {arguments.copy}"
        formula = ShuffledCopy(LoadedFormula(formula), arguments.copy).formula
    output.write(name, solver.dimacs.writer.dimacs_chunks(formula))
    return 0
