"""One line of progress: redrawn on a terminal, and repeated now and then in a log."""

import sys
import time


class Progress:
    """A line of progress, with the time since it was made."""

    def __init__(self) -> None:
        self._redraws = sys.stderr.isatty()
        self._interval = 0.2 if self._redraws else 5.0
        self._started = self._shown_at = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def show(self, text: str) -> None:
        if time.monotonic() - self._shown_at >= self._interval:
            self._shown_at = time.monotonic()
            self.clear()
            end = "" if self._redraws else "\n"
            print(f"{self.seconds:.0f} s: {text}", end=end, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._redraws:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
