"""Linking a static library into a shared library, which Python can load."""

import os
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

from ..core.errors import UserError
from .environment import INHERITED, Environment
from .limits import Limits
from .printout import ignore
from .program import run_program
from .shared_libraries import has_magic

_COMPILERS = ("c++", "g++", "clang++")
_LIMITS = Limits(seconds=600)
_LINES_QUOTED = 3


def is_static(library: Path) -> bool:
    """Return whether the file is an archive of object files, whatever its name."""
    return has_magic(library, b"!<arch>\n") or is_thin(library)


def is_thin(library: Path) -> bool:
    """Return whether the file is a thin archive, which holds only the paths of its objects."""
    return has_magic(library, b"!<thin>\n")


def link(
    archive: Path, functions: Iterable[str], shared: Path, environment: Environment = INHERITED
) -> None:
    """Link the archive's `functions`, and all that they need, into the shared library `shared`.

    Raises:
        UserError: There is no compiler, or the compiler failed.
    """
    wanted = (f"-Wl,-u,{name}" for name in functions)
    # -Bsymbolic keeps a call inside the library, even if Python has a function of the same name.
    options = ["-shared", "-pthread", "-Wl,-Bsymbolic", *wanted]
    command = [*_compiler(), *options, str(archive), "-o", str(shared)]
    run = run_program(command, None, ignore, _LIMITS, environment=environment)
    if run.ending == 0:
        return
    output = run.printout.tail
    if "-fPIC" in output:
        raise UserError("its code is not position-independent; compile it again with -fPIC")
    first_lines = " ".join(output.splitlines()[:_LINES_QUOTED])
    raise UserError(
        f"{command[0]} could not link it ({first_lines}); build a shared library, and name that"
    )


def _compiler() -> list[str]:
    """Return the command of a C++ compiler, since most solvers need the C++ runtime."""
    chosen = shlex.split(os.environ.get("CXX", ""))
    candidates = [chosen] if chosen else [[name] for name in _COMPILERS]
    for words in candidates:
        if shutil.which(words[0]):
            return words
    raise UserError(
        f"linking it needs the compiler {candidates[0][0]}, which was not found; run "
        "`apt install g++`, or set CXX, or name a shared library"
    )
