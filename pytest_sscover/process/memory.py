"""Measuring the memory of processes, with neither cgroups nor root.

A limit on address space would be simpler, but it stops Java and sanitised builds from starting, and
each child would get the whole allowance again. So memory is sampled, and the kernel's own figure
for each process's peak covers the time between samples.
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
_RUSAGE_SLACK_BYTES = 2**20
_RESET_PEAK = b"5"  # see clear_refs in proc(5)
_PROC_FILE_BYTES = 2**14


class Resident(NamedTuple):
    """The resident memory of one process, now and at its peak, in bytes."""

    now: int
    peak: int


def resident(pid: int) -> Resident:
    """Return the resident memory of a process, or zeros if the process is gone."""
    if sys.platform == "linux":
        return Resident(*_read_sizes(f"/proc/{pid}/status", b"VmRSS:", b"VmHWM:"))
    import psutil

    with contextlib.suppress(psutil.Error):
        now = psutil.Process(pid).memory_info().rss
        return Resident(now, now)
    return Resident(0, 0)


def own_resident_bytes() -> int:
    """Return the present resident memory of this process, more cheaply than `resident` does."""
    pages = _read("/proc/self/statm").split()
    return int(pages[1]) * mmap.PAGESIZE if pages else resident(os.getpid()).now


def forget_own_peak() -> None:
    """Reset the kernel's figure for this process's peak memory, where the system allows that."""
    with contextlib.suppress(OSError):
        descriptor = os.open("/proc/self/clear_refs", os.O_WRONLY)
        try:
            os.write(descriptor, _RESET_PEAK)
        finally:
            os.close(descriptor)


def peak_at_exit(usage: resource.struct_rusage) -> int:
    """Return the peak memory in bytes of a child that has ended, or 0 if the peak is unknown.

    A child inherits its parent's peak, so only a figure above this process's is the child's own.
    """
    child_peak = usage.ru_maxrss * _RUSAGE_UNIT
    parent_peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _RUSAGE_UNIT
    return child_peak if child_peak > parent_peak + _RUSAGE_SLACK_BYTES else 0


def _proportional_size(pid: int) -> int:
    """Return a process's bytes, with each shared page split among the processes that share it."""
    [share] = _read_sizes(f"/proc/{pid}/smaps_rollup", b"\nPss:")
    return share or resident(pid).now


def _read(path: str) -> bytes:
    """Return the start of a file of /proc, or nothing if it cannot be read."""
    try:
        descriptor = os.open(path, os.O_RDONLY)  # a file object would double the cost
        try:
            return os.read(descriptor, _PROC_FILE_BYTES)
        finally:
            os.close(descriptor)
    except OSError:
        return b""


def _read_sizes(path: str, *labels: bytes) -> list[int]:
    """Return the size in bytes after each label in a file of /proc, or 0 for a missing label."""
    text = _read(path)
    sizes = []
    for label in labels:
        after_label = text.partition(label)[2]
        kibibytes = int(after_label.split(maxsplit=1)[0]) if after_label else 0
        sizes.append(1024 * kibibytes)
    return sizes


class MemoryMeter:
    """A meter of the most memory that some processes have held together.

    The first `memory_before` bytes belong to the harness, and count neither in the peak nor against
    the limit.
    """

    def __init__(self, limit: int | None, memory_before: int = 0) -> None:
        self._limit = limit
        self._memory_before = memory_before
        self._highest = 0
        self._last_total = 0

    @property
    def peak(self) -> int:
        """The peak bytes held beyond the harness's own. It is at least a page of memory."""
        return max(self._highest - self._memory_before, mmap.PAGESIZE)

    def check(self) -> None:
        """Raise `StoppedError` if the processes' peak memory is above the limit."""
        if self._limit and self.peak > self._limit:
            cause = f"it passed the memory limit of {self._limit / 1e6:g} MB"
            raise StoppedError(Stop("memory limit", cause))

    def observe(self, held: int) -> None:
        """Note that the processes held `held` bytes at some moment, the harness's own included."""
        self._highest = max(self._highest, held)

    def sample(self, pids: Sequence[int]) -> None:
        """Measure the memory that the processes hold, and update the peak."""
        sizes = [resident(pid) for pid in pids]
        self.observe(max(size.peak for size in sizes))
        total = 0
        # Proportional sizes are slow to read, so they are read only if they may set a new peak.
        if sum(size.now for size in sizes) > self._highest:
            total = sum(_proportional_size(pid) for pid in pids)
        # Two samples must agree: while a process starts or ends, a page can be counted twice.
        self.observe(min(total, self._last_total))
        self._last_total = total
