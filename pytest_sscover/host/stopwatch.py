"""The clock of a job, which stands still while the harness does work of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter, process_time


class Stopwatch:
    """A measure of the time since it was made, without its pauses."""

    def __init__(self) -> None:
        self.cpu_in_pauses = 0.0
        """The seconds of CPU time that this process has used in them."""
        self._started = perf_counter()

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @contextmanager
    def paused(self) -> Iterator[float]:
        """Leave the block out of the time, and give the seconds so far."""
        seconds = self.seconds
        cpu_before = process_time()
        try:
            yield seconds
        finally:
            self.cpu_in_pauses += process_time() - cpu_before
            self._started = perf_counter() - seconds
