"""The line in a terminal that shows which case is running, and for how long."""

import os
import sys
import threading
import time
from collections.abc import Generator, Hashable
from contextlib import suppress
from typing import NamedTuple

import pytest

from ..core.text import printable
from .notes import notes_on, run_of

_SECONDS_BEFORE_SHOWN, _SECONDS_BETWEEN_DRAWINGS = 1, 0.25
# Our line lies below pytest's unfinished one, and the cursor stays where pytest left it.
_MAKE_ROOM, _SAVE_CURSOR, _RESTORE_CURSOR = "\x1bD\x1bM", "\x1b7", "\x1b8"
_DOWN_TO_A_CLEAR_LINE = "\x1b[B\r\x1b[K"


class RunningItem(NamedTuple):
    """One of our items that has begun."""

    name: str
    limit: float
    """The solver's, in seconds."""
    started: float


def is_terminal() -> bool:
    """Whether a person watches our output. A CI job's terminal ends up as a log."""
    can_move_cursor = os.environ.get("TERM", "dumb") != "dumb"
    return can_move_cursor and not os.environ.get("CI") and sys.stdout.isatty()


def live_text(running: list[RunningItem], now: float, width: int) -> str:
    """The line for the oldest of the items. It is cut to the width, so that it never wraps."""
    from rich.cells import cell_len, set_cell_size

    name, limit, started = running[0]
    others = f"; {len(running) - 1:,} more running" if len(running) > 1 else ""
    figures = f": {now - started:.0f} s (the solver's limit is {limit:g} s){others}"
    name, room = printable(name), width - 1 - len(figures)
    if cell_len(name) > room:  # its end holds the seed and the solver
        name = "..." + set_cell_size(name[::-1], max(room - 3, 0))[::-1]
    return set_cell_size(name + figures, width - 1).rstrip()


class LiveLine:
    """The plugin that draws that line. It learns from reports, so it works under xdist too.

    A thread draws it, since pytest's own is waiting for the case. A lock keeps the two apart.
    """

    def __init__(self, width: int) -> None:
        self._width = width
        self._terminal = os.dup(sys.stdout.fileno())  # pytest takes over the original in a test
        self._encoding = sys.stdout.encoding
        self._running: dict[Hashable, RunningItem] = {}
        self._is_drawn = False
        self._lock, self._stopped = threading.RLock(), threading.Event()
        self._thread = threading.Thread(target=self._keep_drawing, daemon=True)
        self._thread.start()

    def add(self, report: pytest.TestReport) -> None:
        """Take in that an item has begun, or that it has ended."""
        run = run_of(report)
        with self._lock:
            self._running.pop(run, None)
            for note in notes_on(report):
                if note.kind == "limit":
                    name = report.nodeid.partition("::")[2]
                    self._running[run] = RunningItem(name, float(note.text), time.monotonic())

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logreport(self) -> Generator[None]:
        with self._lock:
            self._erase()
            yield

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logstart(self) -> Generator[None]:
        with self._lock:
            self._erase()
            yield

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        self._stopped.set()
        self._thread.join()
        self._erase()
        os.close(self._terminal)

    def _keep_drawing(self) -> None:
        while not self._stopped.wait(_SECONDS_BETWEEN_DRAWINGS):
            with self._lock:
                running, now = list(self._running.values()), time.monotonic()
                if running and now - running[0].started >= _SECONDS_BEFORE_SHOWN:
                    self._write_below(live_text(running, now, self._width))

    def _erase(self) -> None:
        if self._is_drawn:
            self._write_below("")

    def _write_below(self, text: str) -> None:
        self._is_drawn = bool(text)
        codes = f"{_MAKE_ROOM}{_SAVE_CURSOR}{_DOWN_TO_A_CLEAR_LINE}{text}{_RESTORE_CURSOR}"
        with suppress(OSError):  # a terminal that has gone must not stop the run
            os.write(self._terminal, codes.encode(self._encoding, "replace"))
