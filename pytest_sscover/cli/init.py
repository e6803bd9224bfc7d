"""`sscover init`, which writes a first manifest for a folder and a solver."""

import json
import shlex
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..storage.files import write_atomically
from ..utils.errors import UserError
from ..utils.file_names import MANIFEST_SUFFIXES, is_manifest
from ..utils.text import plural, printable
from .survey import survey

_SOLVER_KEY_FOR_SSC = """\
solver: ssc  # or a list, to see several side by side:
# solver: [cadical, minisat, picosat]
# solver:
#   - ssc
#   - {name: mine, python: "my_solver:solve"}
#   - {name: other, command: [./other, "{cnf}"]}
"""
_TIMEOUT_KEY = "timeout: 60  # seconds, for each of solver and reference\n"
_STARTER_FOR_SSC = """\
generate:  # `sscover families` lists the others
  # SSC is exact on Horn formulas. Add `random-ksat` to see it go wrong.
  - family: horn
    variables: [20, 40, 80]  # a list is a sweep
    seeds: 3
"""
_STARTER = """\
generate:  # `sscover families` lists the others
  - family: random-ksat
    variables: [8, 12]  # a list is a sweep
    seeds: 10
"""
_CHOSE_SSC = (
    "No solver was named, so we chose SSC. For yours, give --solver or --command.",
    "SSC is wrong on many formulas. To accept its failures as known, add --sscover-record.",
)
_NAMES_SHOWN = 5


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover init` to its parser."""
    parser.add_argument("folder", metavar="DIR", type=Path, help="made if it does not exist")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--solver",
        metavar="NAME",
        help="an engine, an installed solver, module:function, or a program (default: ssc)",
    )
    choice.add_argument(
        "--command",
        metavar="'PROGRAM'",
        help="a program and its options; it is tried, to learn how it reads and answers",
    )


def run(arguments: Namespace) -> int:
    """Write a first manifest and return 0, or return 1 if no way is found to run the solver."""
    folder: Path = arguments.folder
    manifests = sorted(path for path in folder.glob("*") if is_manifest(path.name))
    if manifests:
        raise UserError(f"{manifests[0]} already exists, and is left as it is")
    if arguments.command is None and arguments.solver is None:
        _write_manifest(folder, _SOLVER_KEY_FOR_SSC, _STARTER_FOR_SSC)
        print(*_CHOSE_SSC, sep="\n")
        return 0
    # This import is late because it loads the code that runs solvers, which is slow.
    from .init_solver import introduce_command, introduce_solver, solver_key

    if arguments.command is not None:
        entry, lines = introduce_command(arguments.command, folder.resolve())
    else:
        entry, lines = introduce_solver(arguments.solver, folder.resolve())
    for line in lines:
        print(printable(line), file=sys.stdout if entry else sys.stderr)
    if not entry:
        return 1
    _write_manifest(folder, solver_key(entry), _STARTER)
    return 0


def _write_manifest(folder: Path, solver_yaml: str, starter: str) -> None:
    """Write a manifest that covers the folder's DIMACS files, and say what it leaves out.

    `starter` is the YAML that gives the formulas if the folder has no DIMACS files.
    """
    name = folder.resolve().name.lstrip(".") or "formulas"
    patterns, passed_over = survey(folder)
    if patterns:
        description = "The DIMACS files in this folder"
        distinct_patterns = sorted(set(patterns))
        formulas = f"files: {json.dumps(distinct_patterns)}\n"
    else:
        description = "A first suite"
        formulas = starter
    manifest = folder / f"{name}{MANIFEST_SUFFIXES[0]}"
    keys = [f"description: {description}\n", solver_yaml, _TIMEOUT_KEY, formulas]
    write_atomically(manifest, keys)

    covering = f", covering {plural(len(patterns), 'file')}" if patterns else ""
    command = f"pytest {shlex.quote(str(folder))}"
    print(printable(f"Wrote {manifest}{covering}. To run it: {command}"))
    for reason, names in passed_over.items():
        print(printable(f"Passed over {_first_few(names)}: {reason}."))


def _first_few(names: list[str]) -> str:
    """Return the first few names as a list in words, with a count of the rest."""
    shown = ", ".join(names[:_NAMES_SHOWN])
    more = len(names) - _NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown
