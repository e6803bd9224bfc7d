"""The copies of revisions, which are kept in the user's cache so that a twin's build is quick.

Each copy lies in an entry of its own, beside two files:

- `.built` is there only if the checkout and the last build both ended well. No other copy is
  trusted: it is removed, and made again.
- `.users` has a shared lock from each process that runs a twin in the copy. While it has any, the
  copy is neither built again nor removed.

A process changes an entry only while it holds the exclusive lock on the entry's folder.
"""

import fcntl
import os
import shutil
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

COPIES_KEPT = 4

_BUILT = ".built"
_USERS = ".users"


def cache_folder() -> Path:
    """Return the folder in which copies are kept from run to run."""
    cache_home = os.environ.get("XDG_CACHE_HOME", "")
    if not Path(cache_home).is_absolute():
        cache_home = os.path.expanduser("~/.cache")  # noqa: PTH111 - this never raises
    return Path(cache_home, "sscover", "twins").resolve()


class Copies:
    """The copies that one process uses, which it holds until it is closed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._held: set[Path] = set()
        self._locks = ExitStack()

    def hold(self, copy: Path, check_out: Callable[[], None], build: Callable[[], bool]) -> None:
        """Make a copy ready to run, and keep others from changing it. Its parent is its entry.

        `check_out` is called if there is no copy to trust. `build` is called unless the copy is in
        use, and returns whether it succeeded. If not, the copy is not held.
        """
        entry = copy.parent
        if entry in self._held:
            return
        with _locked(entry), ExitStack() as unless_held:
            users = unless_held.enter_context((entry / _USERS).open("a+"))
            if _try_to_lock(users):
                is_trusted = (entry / _BUILT).exists() and copy.is_dir()
                (entry / _BUILT).unlink(missing_ok=True)
                if not is_trusted:
                    _remove(copy)
                    check_out()
                if not build():
                    return
                (entry / _BUILT).touch()
            fcntl.flock(users, fcntl.LOCK_SH)
            self._locks.push(unless_held.pop_all())
            self._held.add(entry)

    def close(self) -> None:
        """Release this process's copies, and remove the others but for the last few."""
        self._locks.close()
        remove_copies(self.folder, keep=COPIES_KEPT, spared=self._held)


def remove_copies(folder: Path, *, keep: int = 0, spared: Collection[Path] = ()) -> None:
    """Remove all but the `keep` copies that were built last, except those in use or `spared`."""
    newest_first = sorted(folder.glob("*"), key=_last_change, reverse=True)
    for entry in set(newest_first[keep:]).difference(spared):
        with suppress(OSError), _locked(entry, wait=False), (entry / _USERS).open("a+") as users:
            if _try_to_lock(users):
                (entry / _BUILT).unlink(missing_ok=True)
                _remove(entry)


def _last_change(entry: Path) -> int:
    try:
        return entry.stat().st_mtime_ns
    except OSError:
        return 0


@contextmanager
def _locked(entry: Path, *, wait: bool = True) -> Iterator[None]:
    """Create an entry if need be, and hold its lock. If not to `wait`, raise `BlockingIOError`."""
    while True:
        entry.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor = os.open(entry, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
            # The last holder may have removed the entry, and the lock is then on nothing.
            if entry.exists() and os.path.samestat(os.fstat(descriptor), entry.stat()):
                yield
                return
        finally:
            os.close(descriptor)


def _try_to_lock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _remove(folder: Path) -> None:
    """Remove a folder if it exists, even if a build has made parts of it read-only."""
    for parent, subfolders, _ in os.walk(folder):
        for subfolder in (Path(parent, name) for name in subfolders):
            if not subfolder.is_symlink():
                subfolder.chmod(0o700)
    if folder.exists():
        shutil.rmtree(folder)
