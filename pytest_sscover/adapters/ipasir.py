"""Running a solver that is an IPASIR library, shared or static."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple, Self

from ..host import ipasir
from ..host.pool import HostKey, HostPool
from ..process.binaries import defined_symbols
from ..process.environment import Environment
from ..process.limits import Limits
from ..process.linking import (
    is_static,
    is_thin,
    libs_beside,
    link,
    sanitizer_flags,
    users_link_flags,
)
from ..process.loading import loading_for
from ..process.redirect import Redirect
from ..utils.errors import UserError
from ..utils.text import last_line, printable
from .base import Adapter, Answer, Identity, Task
from .unbuilt import Unbuilt

_LOADING_LIMITS = Limits(seconds=60)
_LONGEST_SIGNATURE = 200
_TO_LINK = "build a shared library that is linked with all that it needs"
_TO_LINK_AN_ARCHIVE = "name the libraries that it needs in a file LIBS beside it, or in LDLIBS"


class _Loadable(NamedTuple):
    """A shared library that is known to load, and to have every IPASIR function that is used."""

    host: HostKey
    file: ipasir.SharedFile
    signature: str


@dataclass(frozen=True)
class Library(Adapter):
    """The adapter of an IPASIR library, which runs in a host."""

    as_written: str
    """The library's path as the user wrote it, for messages and manifests."""
    path: Path
    home: Path
    """The folder to which `as_written` is relative."""

    def run(self, task: Task) -> Answer:
        library = _prepared(self, task.hosts)
        if isinstance(library, Unbuilt):
            return library.run(task)
        return task.make_calls_in_host(library.host, library.file, task.negative_literals)

    def command(self) -> tuple[str, ...]:
        return "ipasir", self.as_written

    def identity(self, hosts: HostPool) -> Identity:
        library = _prepared(self, hosts)
        signature = None if isinstance(library, Unbuilt) else library.signature
        return {"solver_version": signature or None, "program": os.path.normpath(self.path)}

    def files(self, search_path: Sequence[str]) -> list[Path]:
        libs = libs_beside(self.path)
        return [self.path, libs] if libs else [self.path]

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        return {"ipasir": self.as_written, "folder": os.path.relpath(self.home, manifest_folder)}

    def redirected(
        self, redirect: Redirect, environment: Environment, search_path: Sequence[str]
    ) -> Self:
        path = redirect.file(self.path, self.as_written)
        return replace(self, path=path, home=redirect.path(self.home))

    def check_startable(self, hosts: HostPool, seconds: float) -> None:
        library = _prepared(self, hosts)
        if isinstance(library, Unbuilt):
            raise UserError(library.cause)

    def link_flags(self) -> list[str]:
        users_flags = users_link_flags(self.path, self.home, self.environment)
        return [*sanitizer_flags(self.path), *users_flags]

    @property
    def self_contained(self) -> bool:
        """Whether the loader can list all the code, as it cannot if an archive has link flags."""
        try:
            return not (
                is_thin(self.path) or users_link_flags(self.path, self.home, self.environment)
            )
        except UserError:
            return False

    @property
    def interface(self) -> Path:
        return self.path


@cache
def _prepared(library: Library, hosts: HostPool) -> _Loadable | Unbuilt:
    """Return the library ready to load, or else a stand-in that says why it is unusable.

    A static library is first linked into a shared library, once for each pool of hosts.
    """
    try:
        shared = library.path
        if is_static(library.path):
            folder = mkdtemp(dir=hosts.scratch)
            shared = Path(folder, library.path.name).with_suffix(".so")
            link(library.path, ipasir.FUNCTIONS, shared, library.link_flags(), library.environment)
        return _inspected(library, shared, hosts)
    except (UserError, OSError) as error:
        return Unbuilt(f"{library.as_written} cannot be used: {error}")


def _inspected(library: Library, shared: Path, hosts: HostPool) -> _Loadable:
    """Load a library's shared form in a host and check it, or raise `UserError`."""
    environment, binds_deeply = loading_for(shared, library.environment)
    host = HostKey(ipasir.__name__, str(shared), environment=environment)
    file = str(shared), binds_deeply
    reply, stop, _, printout = hosts.call(host, "inspect", [file], _LOADING_LIMITS)
    if stop and "undefined symbol" in stop.cause:
        cause = stop.cause[stop.cause.index("undefined symbol") :]
        raise UserError(f"{cause}; {_TO_LINK_AN_ARCHIVE if is_static(library.path) else _TO_LINK}")
    if stop:
        last_output = "" if stop.kind == "OSError" else last_line(printout.tail)
        raise UserError(f"it does not load: {stop.cause}. {last_output}".strip())
    if "missing" in reply:
        raise UserError(_why_missing(reply["missing"], library.path))
    return _Loadable(host, file, printable(reply["signature"].strip()[:_LONGEST_SIGNATURE]))


def _why_missing(functions: Sequence[str], library: Path) -> str:
    """Return why a library does not offer these functions of IPASIR, and how to mend that."""
    names = ", ".join(functions)
    first = functions[0]
    defined = defined_symbols(library)
    if first in defined:
        return (
            f"it has {names}, but hidden; compile its code for IPASIR without -fvisibility=hidden, "
            'or mark each function __attribute__((visibility("default")))'
        )
    mangled = f"{len(first)}{first}"
    if any(mangled in symbol for symbol in defined):
        return f'it has {names} only under a name of C++; declare each function extern "C"'
    return f"it lacks {names}; link it with the solver's code for IPASIR, and export each function"
