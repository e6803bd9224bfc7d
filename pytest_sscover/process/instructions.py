"""Counting the machine instructions of a process and its descendants, with Valgrind.

Cachegrind counts a program that stays one process. It cannot count a program that starts others: a
forked child inherits its parent's count, and an exec drops the count. Callgrind is slower, but can
write its count to a file and start again from zero just before a fork or an exec. Each instruction
is then in exactly one file.

Each process leaves `PID.log` when it starts and `PID.count` when it ends. Callgrind's earlier parts
are `PID.count.N`. A process with a log and no final count was killed, and spoils the total.
"""

import os
import re
from collections.abc import Collection, Sequence
from itertools import count
from pathlib import Path
from typing import Literal

from ..core.observation import Stop
from ..utils.errors import UserError
from .command_line import find_program

Tool = Literal["cachegrind", "callgrind"]
"""The name of a Valgrind tool that counts instructions."""

_FUNCTIONS_THAT_START_A_PROCESS = ("fork", "_Fork", "vfork", "clone", "posix_spawn*", "execve*")
_OPTIONS: dict[Tool, Sequence[str]] = {
    "cachegrind": ("--cache-sim=no",),
    "callgrind": (
        "--trace-children=yes",
        "--dump-line=no",
        *(f"--dump-before={function}" for function in _FUNCTIONS_THAT_START_A_PROCESS),
    ),
}
_LAST_LINE = re.compile(rb"\n(?:summary|totals): (\d+)\s*$")
_LAST_LINE_BYTES = 100
_LOGGED_UNKNOWN_INSTRUCTION = b"valgrind: Unrecognised instruction"
_UNKNOWN_INSTRUCTION = (
    "it met an instruction that Valgrind does not know, such as one of AVX-512; "
    "build it without -march=native, or add -mno-avx512f"
)


def require_valgrind() -> None:
    """Raise `UserError` unless Valgrind is on the PATH."""
    if not find_program("valgrind", Path()):
        raise UserError(
            "counting instructions needs Valgrind on the PATH: run `apt install valgrind`"
        )


class InstructionCounter:
    """A counter that puts commands under Valgrind, and adds up the counts that Valgrind writes."""

    def __init__(self, folder: Path, tool: Tool) -> None:
        self._folder = folder
        self._tool = tool
        self._part_numbers = count()
        folder.mkdir()

    def wrapped(self, arguments: Sequence[str]) -> list[str]:
        """Return the command that runs `arguments` under Valgrind."""
        folder = str(self._folder).replace("%", "%%")
        return [
            "valgrind",
            "--command-line-only=yes",
            "--vgdb=no",
            f"--tool={self._tool}",
            *_OPTIONS[self._tool],
            f"--log-file={folder}/%p.log",
            f"--{self._tool}-out-file={folder}/%p.count",
            *arguments,
        ]

    @staticmethod
    def environment() -> dict[str, str]:
        """Return the environment for counting instructions, without what would make runs differ."""
        kept = {name: os.environ[name] for name in os.environ if not name.startswith("PYTEST_")}
        return kept | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}

    def save_parts(self) -> None:
        """Rename Callgrind's files of partial counts, so that they are not overwritten.

        Call this often: after an exec, Callgrind reuses the names of a process's earlier parts.
        """
        for part in self._folder.glob("*.count.*"):
            part.rename(self._folder / f"{_pid(part)}.part{next(self._part_numbers)}")

    def explained(self, stop: Stop) -> Stop:
        """Return the stop of a counted run, with the real cause if that is a limit of Valgrind's.

        Call this before `take`, which deletes the logs.
        """
        logs = map(Path.read_bytes, self._folder.glob("*.log"))
        if stop.reason == "failure" and any(_LOGGED_UNKNOWN_INSTRUCTION in log for log in logs):
            return stop._replace(cause=_UNKNOWN_INSTRUCTION)
        return stop

    def take(self, exclude: Collection[int] = ()) -> int | None:
        """Return the instructions that Valgrind counted since the last call, and delete its files.

        The processes whose ids are in `exclude` are left out. Return None if no process ran, or if
        some process has not left its whole count.
        """
        files = [file for file in self._folder.iterdir() if _pid(file) not in exclude]
        started = {_pid(file) for file in files}
        ended = {_pid(file) for file in files if file.suffix == ".count"}
        counts = [_count_in(file) for file in files if file.suffix != ".log"]
        for file in self._folder.iterdir():
            file.unlink()
        needs_callgrind = self._tool == "cachegrind" and len(started) > 1
        if not started or started != ended or None in counts or needs_callgrind:
            return None
        return sum(filter(None, counts))


def _pid(file: Path) -> int:
    return int(file.name.partition(".")[0])


def _count_in(path: Path) -> int | None:
    """Return the instruction count that ends one of Valgrind's files, or None if it is missing."""
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _LAST_LINE_BYTES, 0))
        total = _LAST_LINE.search(file.read())
    return int(total[1]) if total else None
