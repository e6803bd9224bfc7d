"""Measuring memory, with neither cgroups nor root.

A limit on address space would be simpler, but it stops Java and sanitised builds from starting,
and each child would get the whole allowance again. So we sample, and add the kernel's own marks.
"""

import contextlib
import mmap
import os
import resource
import sys
from collections.abc import Sequence
from typing import NamedTuple

from ..core.observation import Stop
from .stops import StoppedError

_RUSAGE_UNIT = 1 if sys.platform == "darwin" else 1024
_ROUNDING = 2**20


class Resident(NamedTuple):
    """One process's bytes."""

    now: int
    peak: int


def resident(pid: int) -> Resident:
    """Zero for a process that is gone."""
    if sys.platform == "linux":
        return Resident(*_amounts(f"/proc/{pid}/status", b"VmRSS:", b"VmHWM:"))
    import psutil

    with contextlib.suppress(psutil.Error):
        now = psutil.Process(pid).memory_info().rss
        return Resident(now, now)
    return Resident(0, 0)


def forget_own_peak() -> None:
    with contextlib.suppress(OSError):
        descriptor = os.open("/proc/self/clear_refs", os.O_WRONLY)
        try:
            os.write(descriptor, b"5")
        finally:
            os.close(descriptor)


def peak_at_exit(usage: resource.struct_rusage) -> int:
    """A child inherits its parent's peak, so only a figure above our own is really the child's."""
    theirs, ours = usage.ru_maxrss, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return theirs * _RUSAGE_UNIT if (theirs - ours) * _RUSAGE_UNIT > _ROUNDING else 0


def _proportional(pid: int) -> int:
    """Each page is split among the processes that share it."""
    [share] = _amounts(f"/proc/{pid}/smaps_rollup", b"\nPss:")
    return share or resident(pid).now


def _amounts(path: str, *labels: bytes) -> list[int]:
    try:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123 - pathlib would double the cost
            text = file.read(2**14)
    except OSError:
        text = b""
    rests = (text.partition(label)[2] for label in labels)
    return [1024 * int(rest.split(maxsplit=1)[0]) if rest else 0 for rest in rests]


class MemoryMeter:
    """The most that some processes have held together, beyond `baseline` bytes that are ours."""

    def __init__(self, limit: int | None, baseline: int = 0) -> None:
        self._limit = limit
        self._baseline = baseline
        self._highest = self._last_total = 0

    @property
    def peak(self) -> int:
        """To the page, which is the least that can be seen."""
        return max(self._highest - self._baseline, mmap.PAGESIZE)

    def check(self) -> None:
        if self._limit and self.peak > self._limit:
            cause = f"it passed the memory limit of {self._limit / 1e6:g} MB"
            raise StoppedError(Stop("memory limit", cause))

    def observe(self, held: int) -> None:
        self._highest = max(self._highest, held)

    def sample(self, pids: Sequence[int]) -> None:
        each = list(map(resident, pids))
        self.observe(max(process.peak for process in each))
        total = 0
        if sum(process.now for process in each) > self._highest:  # shares are dear to work out
            total = sum(map(_proportional, pids))
        # Two samples must agree: while a process starts or ends, a page can be met twice.
        self.observe(min(total, self._last_total))
        self._last_total = total
