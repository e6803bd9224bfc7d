"""The line in a terminal that shows which case is running, and for how long."""

import os
import sys
import threading
import time
from collections.abc import Generator, Hashable
from contextlib import suppress
from typing import NamedTuple

import pytest

from ..utils.text import printable
from .notes import attempt_key, notes_on

_SECONDS_BEFORE_SHOWN = 1
_SECONDS_BETWEEN_DRAWINGS = 0.25
_ELLIPSIS = "..."

# The live line lies below pytest's unfinished line, and the cursor stays where pytest left it.
_MAKE_ROOM = "\x1bD\x1bM"  # down and up again, which scrolls if the cursor is on the last row
_SAVE_CURSOR = "\x1b7"
_RESTORE_CURSOR = "\x1b8"
_DOWN_TO_A_CLEAR_LINE = "\x1b[B\r\x1b[K"


class RunningItem(NamedTuple):
    """An item that has begun and not yet ended."""

    name: str
    limit: float
    """The solver's time limit, in seconds."""
    started: float
    """The time at which the item began, by `time.monotonic`."""


def is_terminal() -> bool:
    """Return whether stdout is a terminal that a person watches, and not the log of a CI job."""
    can_move_cursor = os.environ.get("TERM", "dumb") != "dumb"
    return can_move_cursor and not os.environ.get("CI") and sys.stdout.isatty()


def live_text(running: list[RunningItem], now: float, width: int) -> str:
    """Return the line for the item that has run longest, cut to fit `width`."""
    from rich.cells import cell_len, set_cell_size

    name, limit, started = running[0]
    others = f"; {len(running) - 1:,} more running" if len(running) > 1 else ""
    figures = f": {now - started:.0f} s (the solver's limit is {limit:g} s){others}"
    name = printable(name)
    room = width - 1 - len(figures)
    if cell_len(name) > room:
        # Keep the end of the name, which holds the seed and the solver.
        kept_cells = max(room - len(_ELLIPSIS), 0)
        name = _ELLIPSIS + set_cell_size(name[::-1], kept_cells)[::-1]
    return set_cell_size(name + figures, width - 1).rstrip()


class LiveLine:
    """The plugin that shows in a terminal which case is running, and for how long.

    The plugin learns of cases from reports, so it works under xdist too. A thread draws the line,
    since the main thread is waiting for the case. A lock keeps the two from writing at once.
    """

    def __init__(self, width: int) -> None:
        self._width = width
        self._terminal = os.dup(sys.stdout.fileno())  # pytest captures stdout during a test
        self._encoding = sys.stdout.encoding
        self._running: dict[Hashable, RunningItem] = {}
        self._is_drawn = False
        self._lock = threading.RLock()
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._keep_drawing, daemon=True)
        self._thread.start()

    def add(self, report: pytest.TestReport) -> None:
        """Note from a report that an item has begun or ended."""
        key = attempt_key(report)
        with self._lock:
            self._running.pop(key, None)
            for note in notes_on(report):
                if note.kind == "limit":
                    name = report.nodeid.partition("::")[2]
                    self._running[key] = RunningItem(name, float(note.text), time.monotonic())

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logreport(self) -> Generator[None]:
        """Keep the line off the terminal while pytest prints a test's outcome."""
        with self._lock:
            self._erase()
            yield

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_logstart(self) -> Generator[None]:
        """Keep the line off the terminal while pytest announces a test."""
        with self._lock:
            self._erase()
            yield

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        """Stop the thread that draws the line, and erase the line."""
        self._stopped.set()
        self._thread.join()
        self._erase()
        os.close(self._terminal)

    def _keep_drawing(self) -> None:
        while not self._stopped.wait(_SECONDS_BETWEEN_DRAWINGS):
            with self._lock:
                running = list(self._running.values())
                now = time.monotonic()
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
