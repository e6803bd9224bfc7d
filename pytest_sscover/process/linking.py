"""Making a shared library, which a host can load, out of a static one."""

import os
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

from ..core.errors import UserError
from .limits import Limits
from .program import run_program
from .shared_libraries import has_magic

_COMPILERS = ("c++", "g++", "clang++")
_LIMITS = Limits(600)
_LINES_QUOTED = 3


def is_static(library: Path) -> bool:
    """Whether the file is an archive of objects, whatever its name."""
    return has_magic(library, b"!<arch>\n") or is_thin(library)


def is_thin(library: Path) -> bool:
    """Whether the file is an archive that only names its objects, which lie elsewhere."""
    return has_magic(library, b"!<thin>\n")


def link(archive: Path, functions: Iterable[str], shared: Path) -> None:
    """Write a shared library with those functions, and with all in the archive that they need."""
    wanted = (f"-Wl,-u,{name}" for name in functions)
    # A call within the library must stay there, though Python has a function of the same name.
    options = ["-shared", "-pthread", "-Wl,-Bsymbolic", *wanted]
    command = [*_compiler(), *options, str(archive), "-o", str(shared)]
    run = run_program(command, None, lambda *_: None, _LIMITS)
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
    """A C++ compiler, since most solvers need the runtime that it links."""
    chosen = shlex.split(os.environ.get("CXX", ""))
    candidates = [chosen] if chosen else [[name] for name in _COMPILERS]
    for words in candidates:
        if shutil.which(words[0]):
            return words
    raise UserError(
        f"linking it needs the compiler {candidates[0][0]}, which was not found; run "
        "`apt install g++`, or set CXX, or name a shared library"
    )
