"""Linking a static library into a shared library, which Python can load."""

import os
import shlex
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ..utils.errors import UserError
from .binaries import has_magic, needed_symbols
from .environment import INHERITED, Environment
from .limits import Limits
from .output import ignore
from .program import run_program

_COMPILERS = ("c++", "g++", "clang++")
_LIMITS = Limits(seconds=600)
_LINES_QUOTED = 3
_SANITIZER_BY_PREFIX = {"__asan_": "address", "__tsan_": "thread", "__ubsan_": "undefined"}
# These choose the kind of a program, and no shared library can be linked with them.
_FLAGS_FOR_PROGRAMS = ("-static", "--static", "-static-pie", "-pie", "-no-pie")


def is_static(library: Path) -> bool:
    """Return whether the file is an archive of object files, whatever its name."""
    return has_magic(library, b"!<arch>\n") or is_thin(library)


def is_thin(library: Path) -> bool:
    """Return whether the file is a thin archive, which holds only the paths of its objects."""
    return has_magic(library, b"!<thin>\n")


def users_link_flags(library: Path, folder: Path, environment: Environment) -> list[str]:
    """Return an archive's flags from `LDFLAGS`, IPASIR's file `LIBS` beside it, and `LDLIBS`.

    A path in one of those variables is relative to `folder`. A shared library has no such flags.

    Raises:
        UserError: The file or a variable cannot be read.
    """
    if not is_static(library):
        return []
    variables = environment.applied_to(os.environ)
    libs = libs_beside(library)
    return [
        *_flags_in(variables.get("LDFLAGS", ""), "LDFLAGS", folder),
        *(_flags_in(_text_of(libs), str(libs), library.parent) if libs else ()),
        *_flags_in(variables.get("LDLIBS", ""), "LDLIBS", folder),
    ]


def libs_beside(library: Path) -> Path | None:
    """Return the file `LIBS` of an archive, or None if it has none or is a shared library."""
    libs = library.with_name("LIBS")
    return libs if is_static(library) and libs.is_file() else None


def sanitizer_flags(library: Path) -> Iterator[str]:
    """Yield the flag that links the runtime of each sanitizer that a library was built with."""
    needed = needed_symbols(library)
    for prefix, sanitizer in _SANITIZER_BY_PREFIX.items():
        if any(symbol.startswith(prefix) for symbol in needed):
            yield f"-fsanitize={sanitizer}"


def _text_of(libs: Path) -> str:
    try:
        return os.fsdecode(libs.read_bytes())
    except OSError as error:
        raise UserError(f"{libs} cannot be read: {error.strerror}") from None


def _flags_in(text: str, source: str, folder: Path) -> Iterator[str]:
    """Yield the linker's flags in a text, with each path made absolute from `folder`."""
    try:
        words = iter(shlex.split(text, comments=True))
    except ValueError as error:
        raise UserError(f"{source} cannot be read: {str(error).lower()}") from None
    for word in words:
        if word.startswith("-L"):
            searched = folder.absolute() / (word.removeprefix("-L") or next(words, ""))
            yield f"-L{searched}"
            yield from ("-Xlinker", f"-rpath={searched}")  # the loader must find it there too
        elif os.path.isfile(folder / word):  # noqa: PTH113 - this never raises
            yield str(folder.absolute() / word)
        elif word not in _FLAGS_FOR_PROGRAMS:
            yield word


def link(
    archive: Path,
    functions: Iterable[str],
    shared: Path,
    flags: Iterable[str] = (),
    environment: Environment = INHERITED,
) -> None:
    """Link the archive's `functions`, and all that they need, into the shared library `shared`.

    Raises:
        UserError: There is no compiler, or the compiler failed.
    """
    compiler = _compiler(environment.applied_to(os.environ))
    wanted = (f"-Wl,-u,{name}" for name in functions)
    # -Bsymbolic keeps a call inside the library, even if Python has a function of the same name.
    options = ["-shared", "-pthread", "-Wl,-Bsymbolic", *wanted]
    command = [*compiler, *options, str(archive), *flags, "-o", str(shared)]
    run = run_program(command, None, ignore, _LIMITS, environment=environment)
    if run.ending == 0:
        return
    output = run.printout.tail
    if "-fPIC" in output:
        raise UserError("its code is not position-independent; compile it again with -fPIC")
    first_lines = " ".join(output.splitlines()[:_LINES_QUOTED])
    raise UserError(
        f"{command[0]} could not link it ({first_lines}); check LIBS, LDFLAGS and LDLIBS, "
        "or build a shared library, and name that"
    )


def _compiler(variables: Mapping[str, str]) -> list[str]:
    """Return the command of a C++ compiler, since most solvers need the C++ runtime."""
    chosen = shlex.split(variables.get("CXX", ""))
    candidates = [chosen] if chosen else [[name] for name in _COMPILERS]
    for words in candidates:
        if shutil.which(words[0]):
            return words
    raise UserError(
        f"linking it needs the compiler {candidates[0][0]}, which was not found; run "
        "`apt install g++`, or set CXX, or name a shared library"
    )
