"""The `sscover` command, which parses the arguments and hands them to a subcommand.

Each subcommand is a module of the same name with two functions: `configure` adds the subcommand's
arguments to a parser, and `run` does the work and returns the exit status.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..utils.errors import UserError
from ..utils.text import printable

_COMMANDS = {
    "init": "write a first manifest, for the folder's DIMACS files if it has any",
    "families": "list the families of formulas and their parameters",
    "generate": "write one formula of a family as DIMACS",
    "shuffle": "write a shuffled copy of a formula",
    "schema": "print the manifest's JSON Schema, for an editor",
    "solve": "decide one formula with an engine, and answer as in the SAT Competition",
    "explain": "show SSC's run on a formula step by step, and draw its graph",
    "fuzz": "look for formulas on which a solver fails",
    "shrink": "shrink a formula or a sequence on which a solver fails",
    "worst-case": "look for the family on which a solver's count grows fastest",
    "report": "summarise, merge and check results files",
    "compare": "list what changed between two results files",
}
_USAGE_ERROR = 2
# The statuses that a shell gives after SIGINT and after SIGPIPE.
INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run `sscover` with `argv`, or with the process's arguments, and return the exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parse(sys.argv[1:] if argv is None else argv)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except UserError as error:
        print(f"sscover: error: {printable(str(error))}", file=sys.stderr)
        return _USAGE_ERROR
    except MemoryError:
        print("sscover: error: out of memory", file=sys.stderr)
        return _USAGE_ERROR
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _BROKEN_PIPE
    except OSError as error:  # such as a full disk
        place = f"{error.filename}: " if error.filename else ""
        print(f"sscover: error: {printable(place)}{error.strerror or error}", file=sys.stderr)
        _discard_output()
        return _USAGE_ERROR
    return status


def _discard_output() -> None:
    """Redirect stdout to the null device, so that the flush at exit cannot fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="sscover", description="Put SAT solvers on trial.")
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    parser.set_defaults(run=lambda arguments: _version_or_help(parser, arguments))
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, purpose in _COMMANDS.items():
        # An abbreviation that works today would break when an option is added.
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name in argv[:1]:  # importing only the chosen subcommand keeps start-up quick
            module = import_module(f"{__name__}.{name.replace('-', '_')}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser.parse_args(argv)


def _version_or_help(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> int:
    """Print the version or the help, which is all that `sscover` does without a subcommand."""
    if not arguments.version:
        parser.print_help(sys.stderr)
        return _USAGE_ERROR
    from importlib.metadata import version

    print(f"sscover {version('pytest-sscover')}")
    return 0
