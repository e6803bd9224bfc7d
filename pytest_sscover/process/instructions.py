"""Counting the machine instructions of a process and of all that it starts, with Valgrind.

Cachegrind counts a program that stays one process. It cannot count one that starts others: a forked
child inherits its parent's count, and an exec drops it. Callgrind is slower, but can write its
count to a file and start again from zero just before either. Each instruction is then in one file.
"""

import os
import re
from collections.abc import Collection, Sequence
from itertools import count
from pathlib import Path
from typing import Literal

from ..core.errors import UserError
from .command_line import find_program

Tool = Literal["cachegrind", "callgrind"]

_NEW_PROCESS = ("fork", "_Fork", "vfork", "clone", "posix_spawn*", "execve*")
_OPTIONS: dict[Tool, Sequence[str]] = {
    "cachegrind": ("--cache-sim=no",),
    "callgrind": (
        "--trace-children=yes",
        "--dump-line=no",
        *(f"--dump-before={function}" for function in _NEW_PROCESS),
    ),
}
_LAST_LINE = re.compile(rb"\n(?:summary|totals): (\d+)\s*$")


def require_valgrind() -> None:
    if not find_program("valgrind", Path()):
        raise UserError(
            "counting instructions needs Valgrind on the PATH: run `apt install valgrind`"
        )


class InstructionCounter:
    """The folder in which Valgrind leaves a log for each process, and the files of its count."""

    def __init__(self, folder: Path, tool: Tool) -> None:
        self._folder, self._tool = folder, tool
        self._numbers = count()
        folder.mkdir()

    def wrapped(self, arguments: Sequence[str]) -> list[str]:
        folder = str(self._folder).replace("%", "%%")
        files = f"--log-file={folder}/%p.log", f"--{self._tool}-out-file={folder}/%p.count"
        plain = "--command-line-only=yes", "--vgdb=no"
        return [
            "valgrind",
            *plain,
            f"--tool={self._tool}",
            *_OPTIONS[self._tool],
            *files,
            *arguments,
        ]

    @staticmethod
    def environment() -> dict[str, str]:
        """The variables of a counted run, without what would make one run differ from the next."""
        kept = {name: os.environ[name] for name in os.environ if not name.startswith("PYTEST_")}
        return kept | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}

    def save_parts(self) -> None:
        """To be called often: after an exec, Callgrind reuses the names of its earlier parts."""
        for part in self._folder.glob("*.count.*"):
            part.rename(self._folder / f"{_pid(part)}.part{next(self._numbers)}")

    def take(self, but: Collection[int] = ()) -> int | None:
        """The sum since the last call, or None if a process has not left its whole count."""
        files = [file for file in self._folder.iterdir() if _pid(file) not in but]
        started = {_pid(file) for file in files}
        ended = {_pid(file) for file in files if file.suffix == ".count"}
        counts = [_count_in(file) for file in files if file.suffix != ".log"]
        for file in self._folder.iterdir():
            file.unlink()
        beyond_the_tool = self._tool == "cachegrind" and len(started) > 1
        if not started or started != ended or None in counts or beyond_the_tool:
            return None
        return sum(filter(None, counts))


def _pid(file: Path) -> int:
    return int(file.name.partition(".")[0])


def _count_in(path: Path) -> int | None:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 100, 0))
        found = _LAST_LINE.search(file.read())
    return int(found[1]) if found else None
