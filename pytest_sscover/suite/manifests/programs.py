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

from ...adapters.catalogue import CHECKERS, CHECKERS_HOME, PROGRAMS
from ...host.importing import ImportPath
from ...process.command_line import CommandLine, find_program
from ...process.environment import INHERITED, Environment
from ...utils.errors import UserError

_IMPORT_TARGET = re.compile(r"[\w-]+(\.\w+)*:\w+(\.\w+)*")


@cache
def installed_entry_points(kind: str) -> Mapping[str, ImportPath]:
    """Return the `solvers` or the `families` that other packages offer as entry points, by name."""
    offered = entry_points(group=f"sscover.{kind}")
    return {entry.name: ImportPath(f"{entry.module}:{entry.attr}") for entry in offered}


def function_at(target: str, folder: Path, environment: Environment = INHERITED) -> ImportPath:
    """Return the import path for `module:name`, or raise `UserError` if there is no such module.

    The module may be in `folder`, on the environment's PYTHONPATH, or among the installed packages.
    It is not imported.
    """
    module, _, name = target.partition(":")
    if not _IMPORT_TARGET.fullmatch(target) or module.endswith(".py"):
        example_module = Path(module).name.removesuffix(".py") or "my_solver"
        example = f"{example_module}:{name or 'solve'}"
        raise UserError(f"expected module:function, such as {example!r}, found {target!r}")
    entries = (environment.value_of("PYTHONPATH") or "").split(os.pathsep)
    python_path = tuple(str(folder / entry) for entry in entries if entry)
    if not _module_exists(module, [str(folder), *python_path]):
        raise UserError(
            f"there is no module {module!r} in {folder} or among the installed packages"
        )
    return ImportPath(target, folder, python_path)


def command_at(
    words: Sequence[str], folder: Path, environment: Environment = INHERITED
) -> CommandLine:
    """Return the command line to run in `folder`, or raise `UserError` if it cannot be run."""
    name = words[0]
    if not folder.is_dir():
        raise UserError(f"there is no folder {folder}")
    program = find_program(name, folder, environment)
    if program:
        return CommandLine(tuple(words), folder, program)
    if (folder / name).is_file():
        hint = "" if "/" in name else ", and start it with ./"
        raise UserError(f"{name!r} cannot be run: make it executable{hint}")
    if name in CHECKERS:
        mend = f"build it from {CHECKERS_HOME} and put it on the PATH"
    elif name in PROGRAMS:
        mend = PROGRAMS[name].install_advice
    else:
        mend = "install it, or give its path"
    raise UserError(f"the program {name!r} was not found: {mend}")


def library_at(name: str, folder: Path) -> Path:
    """Return the path of a library, relative to `folder`, or raise `UserError` if it is missing.

    The loader's search path is not used.
    """
    path = folder / name
    if not os.path.isfile(path):  # noqa: PTH113 - this never raises
        raise UserError(f"there is no library {name!r} in {folder}: build it, or give its path")
    return path


def checker_at(words: Sequence[str], folder: Path) -> CommandLine:
    """Return the command line of a proof checker. One such as drat-trim needs only its name."""
    if len(words) == 1 and Path(words[0]).name in CHECKERS:
        words = [*words, "{cnf}", "{proof}"]
    return command_at(words, folder)


def _module_exists(module: str, folders: Sequence[str]) -> bool:
    """Return whether a module's top-level package can be found, without importing anything.

    The submodule is not looked for, since that would import its parents.
    """
    package = module.partition(".")[0]
    if PathFinder.find_spec(package, folders):
        return True
    return package in sys.modules or find_spec(package) is not None
