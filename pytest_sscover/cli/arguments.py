"""The arguments that several subcommands share, and reading and writing the files they name."""

import math
import sys
import warnings
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ..storage.outputs import Kind, Output
from ..suite.case import DEFAULT_REFERENCE, DEFAULT_TIMEOUT, Settings
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.file_names import PACKED_SUFFIXES
from ..utils.parsing import positive_argument
from ..utils.text import printable

if TYPE_CHECKING:  # it imports pydantic, which `solve` can do without
    from ..storage.results import StoredResults

_Contents = TypeVar("_Contents")
_ENGINE_OPTIONS = [option.name for option in fields(solver.options.Options)]
_MAX_DIGITS = 30


def whole_number(text: str) -> int:
    """Parse an argument that must be an integer of 0 or more."""
    if not text.isdecimal() or len(text) > _MAX_DIGITS:
        raise ArgumentTypeError(f"expected a whole number, found {text!r}")
    return int(text)


def counting_number(text: str) -> int:
    """Parse an argument that must be an integer of 1 or more."""
    number = whole_number(text)
    if number == 0:
        raise ArgumentTypeError("expected 1 or more")
    return number


def add_formula(parser: ArgumentParser, *, optional: bool = False, formats: str = "DIMACS") -> None:
    """Add the argument FILE and the option --lenient. `formats` is for the help text."""
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?" if optional else None,
        default="-",
        help=f"a file in {formats}, or - for standard input",
    )
    add_lenient(parser)


def add_lenient(parser: ArgumentParser) -> None:
    """Add the option --lenient."""
    parser.add_argument(
        "--lenient", action="store_true", help="accept fewer clauses than the header declares"
    )


def formula_from(arguments: Namespace) -> solver.Formula:
    """Read the DIMACS formula in the argument FILE."""
    return _read(arguments, solver.read_dimacs)


def sequence_from(arguments: Namespace) -> solver.sequence.CallSequence:
    """Read the iCNF sequence in the argument FILE. Plain DIMACS gives a sequence with no calls."""
    return _read(arguments, solver.dimacs.reader.read_sequence)


def _read(arguments: Namespace, read: Callable[..., _Contents]) -> _Contents:
    """Call `read` on FILE or stdin, print its warnings, and raise its errors as UserError."""
    if arguments.file == "-" and not sys.stdin:
        raise UserError("standard input is closed; name a file")
    source = sys.stdin.buffer if arguments.file == "-" else Path(arguments.file)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", solver.DimacsWarning)
        try:
            contents = read(source, lenient=arguments.lenient)
        except solver.DimacsError as error:
            raise UserError(str(error)) from None
    for warning in caught:
        warn(str(warning.message))
    return contents


def refuse_out_over_file(arguments: Namespace) -> None:
    """Raise `UserError` if the option --out names the argument FILE."""
    if arguments.out and arguments.out.resolve() == Path(arguments.file).resolve():
        raise UserError("--out is the input file, which would be lost; choose another")


class FormulaOutput:
    """The place for a formula's text. Create it before the work, so that a bad path fails early."""

    def __init__(self, path: Path | None, kind: Kind) -> None:
        if path and path.suffix.lower() in PACKED_SUFFIXES:
            raise UserError(
                "--out writes plain text; to pack it, pipe the output to gzip, xz or zstd"
            )
        self._file = Output(path, kind) if path else None

    def write(self, comment: str, chunks: Iterable[bytes]) -> None:
        """Write a line of comment, and then the formula's text."""
        lines = chain([f"c {printable(comment)}\n"], map(bytes.decode, chunks))
        if self._file:
            self._file.write(lines)
        else:
            sys.stdout.writelines(lines)


def results_in(path: Path) -> "StoredResults":
    """Read a results file, and warn if its last line was cut short."""
    from ..storage.results import read_results

    results = read_results(path)
    if results.torn:
        warn(f"{path}: the last line is torn, and is left out")
    return results


def warn(message: str) -> None:
    """Print a warning on stderr."""
    print(f"sscover: warning: {printable(message)}", file=sys.stderr)


def add_engine_options(parser: ArgumentParser) -> None:
    """Add the options of the engines, such as --order and --revive."""
    purpose = "Each chooses another reading of the paper, and uses the paper's terms."
    add = parser.add_argument_group("options of the engines", purpose).add_argument
    flag: dict[str, Any] = {"action": "store_true", "default": None}
    add(
        "--order",
        choices=("ascending", "descending"),
        help="the order in which to try the vertices of an incompatible set (default: ascending)",
    )
    add(
        "--alpha",
        type=int,
        choices=(0, 1),
        help="the value that every variable starts with (default: 0)",
    )
    add("--revive", **flag, help="let a vertex that was removed as a generation be formed again")
    add("--early-exit", **flag, help="answer 'sat', unchecked, after a round that adds no edge")
    add("--rescan", **flag, help="meet deferred columns again after each restart")
    add("--per-parent", **flag, help="search the columns again for each parent of a removed vertex")


def engine_options_from(arguments: Namespace) -> dict[str, Any]:
    """Return, by name, the options of the engines that the user gave."""
    values = {name: getattr(arguments, name) for name in _ENGINE_OPTIONS}
    return {name: value for name, value in values.items() if value is not None}


def add_reference(
    parser: ArgumentParser, timeout: float = DEFAULT_TIMEOUT, limited: str = "the reference"
) -> None:
    """Add the options --reference and --timeout.

    `timeout` is the default in seconds, and `limited` names what it limits, for the help text.
    """
    parser.add_argument(
        "--reference",
        metavar="NAME",
        help=f"the solver of python-sat that checks each verdict (default: {DEFAULT_REFERENCE})",
    )
    default = "no limit" if timeout == math.inf else f"{timeout:g}"
    parser.add_argument(
        "--timeout",
        metavar="S",
        type=positive_argument,
        help=f"the most seconds for one run of {limited} (default: {default})",
    )
    parser.set_defaults(settings=Settings(timeout=timeout))


def settings_from(arguments: Namespace, base: Settings | None = None) -> Settings:
    """Return `base`, or the subcommand's default settings, with --reference and --timeout set."""
    settings = base or arguments.settings
    if arguments.reference:
        from ..suite.solvers import reference_named

        settings = replace(settings, reference=reference_named(arguments.reference))
    return replace(settings, timeout=arguments.timeout or settings.timeout)
