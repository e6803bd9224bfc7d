"""Writing files so that a crash cannot leave half of one."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal, TextIO

from ..core.errors import UserError


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Make the folder for `path`, and turn a failure to write into a plain message."""
    try:
        if not path.parent.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror or error}") from None


def write_atomically(path: Path, pieces: Iterable[str]) -> None:
    with replacing(path) as draft, open_text(draft, "w") as file:
        file.writelines(pieces)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a draft to write, which then takes the file's place in one step."""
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
    """Fail now, rather than after a long run."""
    with writing(path):
        existed = path.exists()
        path.open("ab").close()
        if not existed:
            path.resolve().unlink()  # not a link that led nowhere


class FileLock:
    """An exclusive claim on a file, which ends with its process at the latest.

    It is kept on a hidden file beside that one, since a rewrite replaces the file itself.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._held: tuple[Path, int] | None = None

    def acquire(self) -> bool:
        """False if someone else holds it."""
        import fcntl  # late, so that the commands which need no POSIX system work without one

        with writing(self._path):
            target = self._path.resolve()
            marker = target.with_name(f".{target.name}.lock")
            while not self._held:
                descriptor = os.open(marker, os.O_RDWR | os.O_CREAT, 0o666)
                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    os.close(descriptor)
                    return False
                except OSError:  # as on some clusters, whose file system has no locks
                    pass
                if os.fstat(descriptor).st_nlink:
                    self._held = marker, descriptor
                else:  # its last holder has removed it since we opened it
                    os.close(descriptor)
        return True

    def close(self) -> None:
        if self._held:
            (marker, descriptor), self._held = self._held, None
            with suppress(OSError):
                marker.unlink()
            os.close(descriptor)


def open_text(target: Path | int, mode: Literal["w", "a"]) -> TextIO:
    return open(target, mode, encoding="utf-8", errors="backslashreplace", newline="")  # noqa: PTH123
