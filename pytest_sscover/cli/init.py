"""`sscover init`, which writes a first manifest for the DIMACS files in a folder.

`init_solver` works out the manifest's key `solver`.
"""

import json
import re
import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from ..storage.files import write_atomically
from ..utils.errors import UserError
from ..utils.file_names import DIMACS_NAME, MANIFEST_SUFFIXES, is_manifest
from ..utils.text import plural, printable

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
_TO_FILES = "to `files` in the manifest"
_ARCHIVE = re.compile(r"\.(zip|7z|rar|tar(\.\w+)?|t[gx]z|tbz2?|tzst)$", re.IGNORECASE)
_OTHER_FORMAT = re.compile(r"\.(wcnf|qdimacs|icnf|xnf|knf|opb)(\.\w+)?$", re.IGNORECASE)


class _FolderContents(NamedTuple):
    """The DIMACS files of a folder, and its other files."""

    patterns: list[str]
    """For each DIMACS file, a glob pattern that covers files with its suffix. Patterns repeat."""
    passed_over: dict[str, list[str]]
    """The relative paths of the files that the manifest leaves out, grouped by the reason."""


def configure(parser: ArgumentParser) -> None:
    """Add the arguments of `sscover init` to its parser."""
    parser.add_argument(
        "folder",
        metavar="DIR",
        type=Path,
        help="the folder for the manifest, which is made if it does not exist",
    )
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--solver",
        metavar="NAME",
        help="an engine, an installed solver, module:function, or a program (default: ssc)",
    )
    choice.add_argument(
        "--command",
        metavar="'PROGRAM'",
        help="a program and its options; it is run on two tiny formulas, "
        "to learn how it reads a formula and answers",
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
    from .init_solver import entry_for_command, entry_for_solver, solver_key

    if arguments.command is not None:
        entry, lines = entry_for_command(arguments.command, folder.resolve())
    else:
        entry, lines = entry_for_solver(arguments.solver, folder.resolve())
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
    patterns, passed_over = _contents_of(folder)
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


def _contents_of(folder: Path) -> _FolderContents:
    """Sort the files in a folder and its subfolders into DIMACS files and others."""
    patterns = []
    passed_over = defaultdict(list)
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        dimacs_name = DIMACS_NAME.fullmatch(path.name)
        hidden = any(part.startswith(".") for part in relative.parts)  # no pattern covers these
        if hidden and not dimacs_name:
            continue
        if path.is_dir() and not path.is_symlink():
            continue
        if dimacs_name and path.is_file() and not hidden:
            subfolders = "**/" if len(relative.parts) > 1 else ""
            suffix = dimacs_name[1]
            patterns.append(f"{subfolders}*{suffix}")
        else:
            passed_over[_reason(path, hidden=hidden)].append(str(relative))
    return _FolderContents(patterns, passed_over)


def _reason(path: Path, *, hidden: bool) -> str:
    """Return why a file is left out of the manifest, and what the user can do."""
    if hidden:
        return f"hidden; add any that you want {_TO_FILES}"
    if path.is_dir():
        return f"a link to a folder; add a pattern for it {_TO_FILES}"
    if not path.is_file():
        return "a broken link, or not a regular file"
    if _ARCHIVE.search(path.name):
        return f"an archive; unpack it, and add what it holds {_TO_FILES}"
    if _OTHER_FORMAT.search(path.name):
        return "not plain CNF, going by the name"
    return f"not named .cnf or .dimacs; add any that is DIMACS {_TO_FILES}"


def _first_few(names: list[str]) -> str:
    """Return the first few names as a list in words, with a count of the rest."""
    shown = ", ".join(names[:_NAMES_SHOWN])
    more = len(names) - _NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown
