"""`sscover generate`, which writes one formula of a family as DIMACS."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..formulas.loaded import LoadedFormula
from ..formulas.shuffling import ShuffledCopy
from ..storage.outputs import DIMACS
from ..suite.instances import generated_instances
from ..suite.manifests.schema import GenerateEntry, is_mark_name
from ..suite.manifests.validation import ManifestError, parsed
from ..suite.manifests.yaml_document import Quoted
from ..trial.judge.loading import FamilyError
from ..trial.runner import Trial
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.parsing import is_text
from ..utils.text import printable
from .arguments import FormulaOutput, add_lenient, counting_number

_OUTPUT_LINES = 15


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover generate` to its parser."""
    add = parser.add_argument
    add(
        "family",
        metavar="FAMILY",
        help="a name that `sscover families` lists, or module:function, "
        "or a command such as './gen {n} {seed}'",
    )
    add(
        "parameters",
        metavar="NAME=VALUE",
        type=_parameter,
        nargs="*",
        help="the family's parameters, such as variables=20 seed=3",
    )
    add(
        "--copy",
        metavar="K",
        type=counting_number,
        help="write the formula's K-th shuffled copy instead",
    )
    add_lenient(parser)
    add("--out", metavar="FILE", type=Path, help="the file to write (default: standard output)")
    add(
        "--folder",
        metavar="DIR",
        type=Path,
        default=Path(),
        help="the folder that holds your module or program (default: the current one)",
    )


def _parameter(text: str) -> tuple[str, str]:
    """Parse an argument of the form NAME=VALUE into the name and the value.

    A number or a truth value in double quotes is text, as in a manifest.
    """
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"expected NAME=VALUE, such as variables=20, found {text!r}")
    is_own_grows = name == "grows" and not is_text(value)
    is_own_marks = name == "marks" and not is_mark_name(value)
    if name in GenerateEntry.model_fields and not (is_own_grows or is_own_marks):
        raise ArgumentTypeError(f"{name!r} belongs in a manifest; for one formula give seed=N")
    unquoted = value[1:-1]
    if value == f'"{unquoted}"' and not is_text(unquoted):
        return name, Quoted(unquoted)
    return name, value


def run(arguments: Namespace) -> int:
    """Write the generated formula to --out or to stdout, and return 0."""
    output = FormulaOutput(arguments.out, DIMACS)
    try:
        entry = parsed(GenerateEntry, {"family": arguments.family, **dict(arguments.parameters)})
        folder = arguments.folder.resolve()
        [(name, source)] = generated_instances(entry, folder, lenient=arguments.lenient)
    except ManifestError as mistake:
        raise UserError(str(mistake)) from None
    with Trial() as trial:
        try:
            formula = trial.generate(source)
        except FamilyError as error:
            for line in error.output.expandtabs().splitlines()[-_OUTPUT_LINES:]:
                print(printable(line), file=sys.stderr)
            raise
    if arguments.copy:
        name += f", shuffled copy {arguments.copy}"
        formula = ShuffledCopy(LoadedFormula(formula), arguments.copy).formula
    output.write(name, solver.dimacs.writer.dimacs_chunks(formula))
    return 0
