"""Writing files so that a crash cannot leave half of one."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TextIO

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
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            with open_text(draft, "w") as file:
                file.writelines(pieces)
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


def open_text(target: Path | int, mode: Literal["w", "a"]) -> TextIO:
    return open(target, mode, encoding="utf-8", errors="backslashreplace", newline="")  # noqa: PTH123
