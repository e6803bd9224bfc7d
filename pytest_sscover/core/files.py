"""Writing files so that a crash cannot leave half of one."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import UserError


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
    with writing(path):
        if path.exists() and not path.is_file():  # such as /dev/stdout, which must stay what it is
            _write(path, pieces)
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            _write(draft, pieces)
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
            path.unlink()


def check_replaceable(path: Path, kind: str, suffix: str, opening: bytes) -> None:
    """An option whose value was forgotten takes the next argument, which may be a manifest."""
    with writing(path):
        if path.suffix != suffix and path.is_file():
            with path.open("rb") as file:
                if file.read(len(opening)) not in (b"", opening):
                    raise UserError(f"{path} is not {kind}, and would be lost; choose another file")


def _write(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(pieces)
