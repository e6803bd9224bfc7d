"""`sscover init`. Exits 1 if it finds no way to run the program."""

import json
import shlex
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..core.errors import UserError
from ..core.names import MANIFEST_SUFFIXES, is_manifest
from ..core.text import plural, printable
from ..storage.files import write_atomically
from .survey import survey

_SSC = """\
solver: ssc  # or a list, to see several side by side:
# solver: [cadical, minisat, picosat]
# solver:
#   - ssc
#   - {name: mine, python: "my_solver:solve"}
#   - {name: other, command: [./other, "{cnf}"]}
"""
_TIMEOUT = "timeout: 60  # seconds, for each of solver and reference\n"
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
    folder: Path = arguments.folder
    if existing := sorted(path for path in folder.glob("*") if is_manifest(path.name)):
        raise UserError(f"{existing[0]} already exists, and is left as it is")
    if arguments.command is None and arguments.solver is None:
        _write_manifest(folder, _SSC, _STARTER_FOR_SSC)
        print(*_CHOSE_SSC, sep="\n")
        return 0
    from .init_solver import introduce_command, introduce_solver, solver_key  # it imports the trial

    if arguments.command is not None:
        entry, found = introduce_command(arguments.command, folder.resolve())
    else:
        entry, found = introduce_solver(arguments.solver, folder.resolve())
    for line in found:
        print(printable(line), file=sys.stdout if entry else sys.stderr)
    if not entry:
        return 1
    _write_manifest(folder, solver_key(entry), _STARTER)
    return 0


def _write_manifest(folder: Path, solver: str, starter: str) -> None:
    """`starter` gives its formulas if the folder has no DIMACS files."""
    name = folder.resolve().name.lstrip(".") or "formulas"
    patterns, passed_over = survey(folder)
    description = "The DIMACS files in this folder" if patterns else "A first suite"
    formulas = f"files: {json.dumps(sorted(set(patterns)))}\n" if patterns else starter
    manifest = folder / f"{name}{MANIFEST_SUFFIXES[0]}"
    write_atomically(manifest, [f"description: {description}\n", solver, _TIMEOUT, formulas])

    covering = f", covering {plural(len(patterns), 'file')}" if patterns else ""
    print(printable(f"Wrote {manifest}{covering}. To run it: pytest {shlex.quote(str(folder))}"))
    for reason, names in passed_over.items():
        print(printable(f"Passed over {_some(names)}: {reason}."))


def _some(names: list[str]) -> str:
    shown, more = ", ".join(names[:_NAMES_SHOWN]), len(names) - _NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown
