"""The clock that times a solver, and stands still while the harness does work of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter, process_time


class Stopwatch:
    """A wall clock that starts when it is made, and can be paused."""

    def __init__(self) -> None:
        self.cpu_in_pauses = 0.0
        """The seconds of CPU time that this process has used while the stopwatch was paused."""
        self._started = perf_counter()

    @property
    def seconds(self) -> float:
        """The seconds since the stopwatch was made, less the pauses that have ended."""
        return perf_counter() - self._started

    @contextmanager
    def paused(self) -> Iterator[float]:
        """Pause the stopwatch during a `with` block, and yield the seconds measured so far."""
        seconds = self.seconds
        cpu_before = process_time()
        try:
            yield seconds
        finally:
            self.cpu_in_pauses += process_time() - cpu_before
            self._started = perf_counter() - seconds
