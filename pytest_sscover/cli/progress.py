"""Showing the progress of a long subcommand on stderr."""

import sys
import time

_SECONDS_BETWEEN_REDRAWS = 0.2
_SECONDS_BETWEEN_LOG_LINES = 5.0
_ERASE_LINE = "\r\x1b[K"


class Progress:
    """A line of progress on stderr: redrawn on a terminal, and repeated now and then in a log."""

    def __init__(self) -> None:
        self._redraws = sys.stderr.isatty()
        self._interval = _SECONDS_BETWEEN_REDRAWS if self._redraws else _SECONDS_BETWEEN_LOG_LINES
        self._started = self._shown_at = time.monotonic()

    @property
    def seconds(self) -> float:
        """The seconds since the progress line was created."""
        return time.monotonic() - self._started

    def show(self, text: str) -> None:
        """Show `text` as the progress line, after the elapsed time, unless updated too recently."""
        if time.monotonic() - self._shown_at >= self._interval:
            self._shown_at = time.monotonic()
            self.clear()
            end = "" if self._redraws else "\n"
            print(f"{self.seconds:.0f} s: {text}", end=end, file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Erase the progress line from a terminal, to make way for other output."""
        if self._redraws:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
