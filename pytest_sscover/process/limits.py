"""The limits on a piece of work, and watching its processes keep them."""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

from ..core.observation import Stop
from ..core.record import Clock
from .memory import MemoryMeter
from .stops import StoppedError, out_of_time

# Under a limit on CPU time, a sleeper must still end, and a busy machine must not matter.
_WALL_FACTOR, _WALL_MARGIN = 5, 5


class Usage(NamedTuple):
    """The time and memory that a piece of work took."""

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
        return self.seconds if self.clock == "wall" else _WALL_FACTOR * self.seconds + _WALL_MARGIN

    def cpu_stop(self, cpu_seconds: float) -> Stop | None:
        over = self.clock == "cpu" and cpu_seconds > self.seconds
        return out_of_time(self.seconds, "of CPU time") if over else None


class Monitor:
    """The watch on some processes' memory and CPU time, beyond what they had before the work."""

    def __init__(self, limits: Limits, memory_before: int = 0, cpu_before: float = 0) -> None:
        self._limits = limits
        self._cpu_before = cpu_before
        self.memory = MemoryMeter(limits.memory, memory_before)
        self.cpu_in_pauses = 0.0
        """The CPU time that they have used for the harness, in pauses of the work."""

    def sample(self, pids: Sequence[int]) -> None:
        """Raises `StoppedError` past a limit. A parent must come before its children."""
        self.memory.sample(pids)
        self.memory.check()
        if self._limits.clock == "cpu":
            used = sum(map(_cpu_seconds, pids)) - self._cpu_before - self.cpu_in_pauses
            if stop := self._limits.cpu_stop(used):
                raise StoppedError(stop)


def _cpu_seconds(pid: int) -> float:
    """With those of its children that have ended."""
    import psutil

    with contextlib.suppress(psutil.Error):
        times = psutil.Process(pid).cpu_times()
        return times.user + times.system + times.children_user + times.children_system
    return 0
