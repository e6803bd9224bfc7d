"""Finding other people's code, without running it: functions, programs and libraries."""

import os
import re
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.machinery import PathFinder
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from ..adapters.catalogue import CHECKERS, CHECKERS_HOME, PROGRAMS
from ..core.errors import UserError
from ..host.importing import ImportPath
from ..process.command_line import CommandLine, find_program

_TARGET = re.compile(r"[\w-]+(\.\w+)*:\w+(\.\w+)*")


@cache
def installed(kind: str) -> Mapping[str, ImportPath]:
    """The `solvers` or `families` that other packages offer."""
    offered = entry_points(group=f"sscover.{kind}")
    return {entry.name: ImportPath(f"{entry.module}:{entry.attr}") for entry in offered}


def function_at(target: str, folder: Path) -> ImportPath:
    module, _, name = target.partition(":")
    if not _TARGET.fullmatch(target) or module.endswith(".py"):
        example = f"{Path(module).name.removesuffix('.py') or 'my_solver'}:{name or 'solve'}"
        raise UserError(f"expected module:function, such as {example!r}, found {target!r}")
    if not _exists(module, folder):
        raise UserError(
            f"there is no module {module!r} in {folder} or among the installed packages"
        )
    return ImportPath(target, folder)


def command_at(words: Sequence[str], folder: Path) -> CommandLine:
    name = words[0]
    if not folder.is_dir():
        raise UserError(f"there is no folder {folder}")
    if program := find_program(name, folder):
        return CommandLine(tuple(words), folder, program)
    if (folder / name).is_file():
        path = "" if "/" in name else ", and start it with ./"
        raise UserError(f"{name!r} cannot be run: make it executable{path}")
    mend = PROGRAMS[name].mend if name in PROGRAMS else "install it, or give its path"
    if name in CHECKERS:
        mend = f"build it from {CHECKERS_HOME} and put it on the PATH"
    raise UserError(f"the program {name!r} was not found: {mend}")


def library_at(name: str, folder: Path) -> Path:
    """The file that a library's path names. It is not sought on the loader's path."""
    path = folder / name
    if not os.path.isfile(path):  # noqa: PTH113 - this never raises
        raise UserError(f"there is no library {name!r} in {folder}: build it, or give its path")
    return path


def checker_at(words: Sequence[str], folder: Path) -> CommandLine:
    """A checker that we know needs no arguments."""
    by_name = len(words) == 1 and Path(words[0]).name in CHECKERS
    return command_at([*words, "{cnf}", "{proof}"] if by_name else words, folder)


def _exists(module: str, folder: Path) -> bool:
    top = module.partition(".")[0]
    return bool(PathFinder.find_spec(top, [str(folder)]) or top in sys.modules or find_spec(top))
