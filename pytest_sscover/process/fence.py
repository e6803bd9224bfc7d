"""Fencing processes out of some folders, with Linux's Landlock.

Landlock takes a list of what is allowed, and a rule for a folder holds for all that is below it.
So to close a folder, we allow each of its siblings, and each sibling of the folders above it. That
has a price: nothing can be listed or created directly in a folder above a closed one.

A fence binds the thread that sets it, and all that this thread starts. So the harness stays outside
by starting a fenced process from a thread of its own.
"""

import ctypes
import os
import stat
import struct
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:  # every host imports this module, and must stay small
    from concurrent.futures import Executor

T = TypeVar("T")

# The numbers of Linux's <landlock.h>, <unistd.h> and <prctl.h>.
_CREATE_RULESET = 444
_ADD_RULE = 445
_RESTRICT_SELF = 446
_ASK_FOR_VERSION = 1
_PATH_BENEATH = 1
_SET_NO_NEW_PRIVILEGES = 38
_EXECUTE = 1 << 0
_WRITE_FILE = 1 << 1
_READ_FILE = 1 << 2
_READ_FOLDER = 1 << 3
_TRUNCATE = 1 << 14
_RIGHTS_TO_A_FILE = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE
_RIGHTS_OF_OLD_VERSIONS = {1: (1 << 13) - 1, 2: (1 << 14) - 1}


class Access(IntEnum):
    """What a fenced process may do with a path, in Landlock's bits. Each includes those before."""

    NONE = 0
    LIST = _READ_FOLDER
    READ = _READ_FOLDER | _READ_FILE | _EXECUTE
    WRITE = (1 << 15) - 1


class Fence(NamedTuple):
    """The paths to which a process has less than full access."""

    zones: tuple[tuple[Path, Access], ...]
    """Real paths, each with the access to all below it. Where they nest, the deepest holds."""

    def access_to(self, path: Path) -> Access:
        """Return what a fenced process may do with a path, wherever its links lead."""
        zones = dict(self.zones)
        real = Path(os.path.realpath(path))
        return next((zones[step] for step in (real, *real.parents) if step in zones), Access.WRITE)

    def call_inside(self, action: Callable[[], T]) -> T:
        """Call `action` behind the fence, or raise `OSError` if the fence cannot be set."""
        return _thread_inside(self).submit(action).result()

    def keeps_out_of(self, folder: Path) -> bool:
        """Try the fence on this machine, and return whether it refuses to list the folder."""

        def is_refused() -> bool:
            with suppress(PermissionError), os.scandir(folder):
                return False
            return True

        try:
            return sys.platform == "linux" and self.call_inside(is_refused)
        except OSError:
            return False


OPEN = Fence(())
"""The fence that closes nothing. Its processes start from a thread too, and so take as long."""


@cache
def _thread_inside(fence: Fence) -> "Executor":
    """Return a thread that is behind the fence. It is kept, since a new one would slow a run."""
    from concurrent.futures import ThreadPoolExecutor

    thread = ThreadPoolExecutor(max_workers=1)
    if fence.zones:
        thread.submit(_restrict_this_thread, dict(fence.zones)).result()
    return thread


def _rules(
    path: Path, inherited: Access, zones: Mapping[Path, Access]
) -> Iterator[tuple[Path, Access]]:
    """Yield the paths to allow, from `path` down, so that each zone gets just its own access."""
    own = zones.get(path, inherited)
    below = {zone: access for zone, access in zones.items() if path in zone.parents}
    throughout = min([own, *below.values()])
    yield path, throughout
    on_the_way = {zone.parts[len(path.parts)] for zone in below}
    if throughout < own:
        with suppress(OSError):  # a folder that cannot be listed hides its entries anyway
            yield from ((entry, own) for entry in path.iterdir() if entry.name not in on_the_way)
    for name in on_the_way:
        yield from _rules(path / name, own, below)


def _restrict_this_thread(zones: Mapping[Path, Access]) -> None:
    """Set a fence on the calling thread for good, or raise `OSError`."""
    version = _call("syscall", _CREATE_RULESET, 0, 0, _ASK_FOR_VERSION)
    known_rights = _RIGHTS_OF_OLD_VERSIONS.get(version, Access.WRITE)
    attributes = struct.pack("=Q", known_rights)
    ruleset = _call("syscall", _CREATE_RULESET, attributes, len(attributes), 0)
    try:
        for path, access in _rules(Path("/"), Access.WRITE, zones):
            with suppress(OSError):  # a path that has gone, or takes no rule, stays closed
                _allow(ruleset, path, access & known_rights)
        _call("prctl", _SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0)
        _call("syscall", _RESTRICT_SELF, ruleset, 0)
    finally:
        os.close(ruleset)


def _allow(ruleset: int, path: Path, rights: int) -> None:
    # A link is not followed, since it may lead into a closed folder.
    descriptor = os.open(path, os.O_PATH | os.O_NOFOLLOW)
    try:
        if not stat.S_ISDIR(os.fstat(descriptor).st_mode):
            rights &= _RIGHTS_TO_A_FILE
        if rights:
            rule = struct.pack("=Qi", rights, descriptor)
            _call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, rule, 0)
    finally:
        os.close(descriptor)


def _call(function: str, *arguments: int | bytes) -> int:
    """Call a function of the C library and return its result, or raise `OSError`."""
    words = [ctypes.c_long(value) if isinstance(value, int) else value for value in arguments]
    result: int = getattr(_c_library(), function)(*words)
    if result < 0:
        number = ctypes.get_errno()
        raise OSError(number, f"the fence could not be set: {os.strerror(number)}")
    return result


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)
