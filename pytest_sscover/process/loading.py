"""Deciding how a host must load a shared library, so that it runs as it would in its own program.

In a program, a library's own function comes before one of the same name in the C library. In Python
the C library comes first, so a library's `step` or `connect` would never run. *Deep binding*, which
is `RTLD_DEEPBIND`, puts the library first again. But it also puts the library's dependencies before
anything that is preloaded, so it is used only where that passes over nothing.
"""

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..utils.errors import UserError
from .binaries import exported_symbols, replaceable_symbols, shared_libraries
from .environment import Environment

_HAS_GLIBC = "CS_GNU_LIBC_VERSION" in os.confstr_names and hasattr(os, "RTLD_DEEPBIND")
_RUNTIME_TO_PRELOAD = re.compile(r"lib[alt]san\.so|libclang_rt\.[alt]san")
_CPP_RUNTIME = re.compile(r"libstdc\+\+\.so|libc\+\+(abi)?\.so")
# One allocator must serve the whole process. Names with an underscore are mostly C++'s templates.
_MEANT_TO_BE_REPLACED = re.compile(r"_.*|.*(alloc|memalign).*|c?free(_\w*sized)?|strn?dup|realpath")


class Loading(NamedTuple):
    """The way in which a host is to load one shared library."""

    environment: Environment
    """The host's environment, which preloads the runtime of any sanitizer."""
    binds_deeply: bool


def loading_for(shared: Path, environment: Environment) -> Loading:
    """Return how to load a shared library for a solver that has this environment.

    Raises:
        UserError: It cannot be bound deeply, and one of its own functions would be replaced.
    """
    users_preload = environment.applied_to(os.environ).get("LD_PRELOAD", "")
    linked = _loaded_with(shared, environment.with_variables({"LD_PRELOAD": ""}))
    sanitizers = _matching(_RUNTIME_TO_PRELOAD, linked)
    if sanitizers or "asan" in users_preload:
        # A sanitizer must come first, and at its start it must find the code that throws in C++.
        preload = " ".join([*sanitizers, users_preload, *_matching(_CPP_RUNTIME, linked)])
        environment = environment.with_variables({"LD_PRELOAD": preload})

    own_names = replaceable_symbols(shared)
    finds_its_sanitizer_first = bool(_matching(_RUNTIME_TO_PRELOAD, linked[:1]))
    passes_over_nothing = finds_its_sanitizer_first or not (sanitizers or users_preload)
    binds_deeply = _HAS_GLIBC and passes_over_nothing and "malloc" not in own_names
    if not binds_deeply:
        _refuse_replaced(own_names, shared, environment)
    return Loading(environment, binds_deeply)


def _refuse_replaced(own_names: set[str], shared: Path, environment: Environment) -> None:
    """Raise `UserError` if a library that the host starts with has one of the `own_names` too."""
    names = {name for name in own_names if not _MEANT_TO_BE_REPLACED.fullmatch(name)}
    for other in _loaded_with(Path(sys.executable), environment):
        replaced = ", ".join(sorted(names & exported_symbols(other)))
        if replaced and not other.samefile(shared):
            raise UserError(
                f"{other.name} would be called in place of its own {replaced}; "
                "link it with -Wl,-Bsymbolic"
            )


def _loaded_with(path: Path, environment: Environment) -> list[Path]:
    try:
        return shared_libraries(path, environment.folder, environment.applied_to(os.environ))
    except OSError:  # loading it will name the cause
        return []


def _matching(name: re.Pattern[str], libraries: Sequence[Path]) -> list[str]:
    return [str(library) for library in libraries if name.match(library.name)]
