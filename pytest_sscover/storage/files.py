"""Writing and locking files, so that neither a crash nor a second run leaves half a file."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal, TextIO

from ..utils.errors import UserError


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Create the folder for `path`, and turn an `OSError` in the block into a `UserError`."""
    try:
        if not path.parent.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror or error}") from None


def write_atomically(path: Path, pieces: Iterable[str]) -> None:
    """Replace a file with the pieces of text in one step, or leave it as it was."""
    with replacing(path) as draft, open_text(draft, "w") as file:
        file.writelines(pieces)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write, which replaces `path` in one step if the block succeeds."""
    with writing(path):
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Raise `UserError` if the file cannot be written, leaving the file as it was."""
    with writing(path):
        existed = path.exists()
        path.open("ab").close()
        if not existed:
            path.resolve().unlink()  # resolved, so that a dangling symlink is kept


class FileLock:
    """An exclusive lock on a file, which ends with its process at the latest.

    The lock is taken on a hidden file beside the target, since a rewrite replaces the target.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._held: tuple[Path, int] | None = None
        """The path and the open descriptor of the hidden file, while the lock is held."""

    def acquire(self) -> bool:
        """Take the lock without waiting. Return False if another holder has the lock."""
        import fcntl  # late, so that the commands which need no POSIX system work without one

        with writing(self._path):
            target = self._path.resolve()
            lock_file = target.with_name(f".{target.name}.lock")
            while not self._held:
                descriptor = os.open(lock_file, os.O_RDWR | os.O_CREAT, 0o666)
                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    os.close(descriptor)
                    return False
                except OSError:  # as on some clusters, whose file system has no locks
                    pass
                if os.fstat(descriptor).st_nlink:
                    self._held = lock_file, descriptor
                else:  # the last holder has removed the file since it was opened here
                    os.close(descriptor)
        return True

    def close(self) -> None:
        """Release the lock, if it is held, and remove the hidden file."""
        if self._held:
            lock_file, descriptor = self._held
            self._held = None
            with suppress(OSError):
                lock_file.unlink()
            os.close(descriptor)


def open_text(target: Path | int, mode: Literal["w", "a"]) -> TextIO:
    """Open a path or descriptor to write UTF-8, escaping what cannot be encoded."""
    return open(target, mode, encoding="utf-8", errors="backslashreplace", newline="")  # noqa: PTH123
