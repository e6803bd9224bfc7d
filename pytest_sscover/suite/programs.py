"""Finding other people's code, without running it: functions, commands and entry points."""

import re
import shutil
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.machinery import PathFinder
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from ..adapters.catalogue import PROGRAMS
from ..core.case import Command, Function
from ..core.errors import UserError

_TARGET = re.compile(r"[\w-]+(\.\w+)*:\w+(\.\w+)*")


@cache
def installed(kind: str) -> Mapping[str, Function]:
    """The `solvers` or `families` that other packages offer."""
    offered = entry_points(group=f"sscover.{kind}")
    return {entry.name: Function(f"{entry.module}:{entry.attr}") for entry in offered}


def function_at(target: str, folder: Path) -> Function:
    module, _, name = target.partition(":")
    if not _TARGET.fullmatch(target) or module.endswith(".py"):
        example = f"{Path(module).name.removesuffix('.py') or 'my_solver'}:{name or 'solve'}"
        raise UserError(f"expected module:function, such as {example!r}, found {target!r}")
    if not _exists(module, folder):
        raise UserError(
            f"there is no module {module!r} in {folder} or among the installed packages"
        )
    return Function(target, folder)


def command_at(arguments: Sequence[str], folder: Path) -> Command:
    command = Command(tuple(arguments), folder)
    if not folder.is_dir():
        raise UserError(f"there is no folder {folder}")
    if not executable(command):
        program = arguments[0]
        if (folder / program).is_file():
            raise UserError(f"{program!r} cannot be run: make it executable, and start it with ./")
        mend = PROGRAMS[program].mend if program in PROGRAMS else "install it, or give its path"
        raise UserError(f"the program {program!r} was not found: {mend}")
    return command


def executable(command: Command) -> str | None:
    program = command.arguments[0]
    return shutil.which(command.folder / program if "/" in program else program)


def _exists(module: str, folder: Path) -> bool:
    top = module.partition(".")[0]
    return bool(PathFinder.find_spec(top, [str(folder)]) or top in sys.modules or find_spec(top))
