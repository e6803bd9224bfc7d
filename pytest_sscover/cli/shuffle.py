"""`sscover shuffle`, which writes the copy of a file that a run of `shuffle: true` gets."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..formulas.loaded import LoadedFormula
from ..formulas.shuffling import ShuffledCopy
from ..storage.outputs import DIMACS, ICNF
from .arguments import (
    FormulaOutput,
    add_formula,
    counting_number,
    refuse_out_over_file,
    sequence_from,
)


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover shuffle` to its parser."""
    add_formula(parser, formats="DIMACS or iCNF")
    add = parser.add_argument
    add(
        "--copy",
        metavar="K",
        type=counting_number,
        required=True,
        help="which shuffled copy to write, numbered from 1 as under `shuffle: true` in a manifest",
    )
    add("--out", metavar="FILE", type=Path, help="the file to write (default: standard output)")


def run(arguments: Namespace) -> int:
    """Write the shuffled copy to --out or to stdout, and return 0."""
    refuse_out_over_file(arguments)
    formula, calls = sequence_from(arguments)
    output = FormulaOutput(arguments.out, ICNF if calls else DIMACS)
    copy = ShuffledCopy(LoadedFormula(formula, calls=calls), arguments.copy)
    output.write(f"{Path(arguments.file).name}, shuffled copy {copy.number}", copy.text())
    return 0
