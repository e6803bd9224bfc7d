"""A memory limit that needs neither cgroups nor root."""

import contextlib
import time


class MemoryWatch:
    """Samples the resident memory that a process's descendants have gained.

    A limit on address space would be simpler, but it stops Java and sanitised builds from starting,
    and each child would get the whole allowance again.
    """

    INTERVAL = 0.01

    def __init__(self, root: int, limit: int) -> None:
        self.limit = limit
        self._root = root
        self._baseline = self._resident()
        self._due = time.monotonic() + self.INTERVAL
        self._was_over = False

    def exceeded(self) -> bool:
        if time.monotonic() < self._due:
            return False
        # Two samples must agree: while a command starts, it briefly shows its parent's memory.
        was_over, self._was_over = self._was_over, self._resident() - self._baseline > self.limit
        self._due = time.monotonic() + self.INTERVAL
        return was_over and self._was_over

    def _resident(self) -> int:
        import psutil

        total = 0
        with contextlib.suppress(psutil.Error):
            for process in psutil.Process(self._root).children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    total += process.memory_info().rss
        return total
