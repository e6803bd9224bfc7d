"""Limits on time and memory, and the monitor that enforces them on running processes."""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

from ..core.observation import Stop
from ..core.record import Clock
from .memory import MemoryMeter
from .stops import StoppedError, out_of_time

# A limit on CPU time comes with a limit on wall time, so that a sleeping process still ends.
# That limit is generous, so that a busy machine does not cause a timeout.
_WALL_FACTOR = 5
_WALL_MARGIN_SECONDS = 5


class Usage(NamedTuple):
    """The wall time, the CPU time and the peak memory in bytes that a piece of work took."""

    seconds: float
    cpu_seconds: float
    peak_memory: int


class Limits(NamedTuple):
    """How long a piece of work may take, by which clock, and how many bytes it may hold."""

    seconds: float
    memory: int | None = None
    clock: Clock = "wall"

    @property
    def wall_seconds(self) -> float:
        """The wall time after which the work is stopped, even if the limit is on CPU time."""
        if self.clock == "wall":
            return self.seconds
        return _WALL_FACTOR * self.seconds + _WALL_MARGIN_SECONDS

    def cpu_stop(self, cpu_seconds: float) -> Stop | None:
        """Return a timeout if CPU time is limited and `cpu_seconds` is too much, or else None."""
        if self.clock == "cpu" and cpu_seconds > self.seconds:
            return out_of_time(self.seconds, "of CPU time")
        return None


class Monitor:
    """A check of some processes' memory and CPU time against the limits of a piece of work."""

    def __init__(self, limits: Limits, memory_before: int = 0, cpu_before: float = 0) -> None:
        """Start monitoring, without counting the bytes and CPU seconds used before the work."""
        self._limits = limits
        self._cpu_before = cpu_before
        self.memory = MemoryMeter(limits.memory, memory_before)
        self.cpu_in_pauses = 0.0
        """The CPU seconds that the processes spent for the harness while the work was paused."""

    def sample(self, pids: Sequence[int]) -> None:
        """Measure the processes, and raise `StoppedError` if they have passed a limit.

        In `pids`, a parent must come before its children.
        """
        self.memory.sample(pids)
        self.memory.check()
        if self._limits.clock == "cpu":
            total = sum(_cpu_seconds(pid) for pid in pids)
            stop = self._limits.cpu_stop(total - self._cpu_before - self.cpu_in_pauses)
            if stop:
                raise StoppedError(stop)


def _cpu_seconds(pid: int) -> float:
    """Return the CPU time of a process and its ended children, or 0 if the process is gone."""
    import psutil

    with contextlib.suppress(psutil.Error):
        times = psutil.Process(pid).cpu_times()
        return times.user + times.system + times.children_user + times.children_system
    return 0
