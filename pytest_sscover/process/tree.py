"""Finding and killing the descendants of a process."""

import contextlib
import os
import resource
import signal
import sys
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36


def adopt_orphans() -> None:
    """Make this process the parent of its orphaned descendants, so that a daemon is found too.

    Only Linux can do so. Elsewhere, nothing happens.
    """
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def children(pid: int) -> list[int]:
    """Return the ids of a process's direct children, or an empty list if the process is gone."""
    if _kernel_lists_children():  # psutil would read every process on the machine
        return _children_in_proc(pid)
    import psutil

    try:
        return [child.pid for child in psutil.Process(pid).children()]
    except psutil.Error:
        return []


def _children_in_proc(pid: int) -> list[int]:
    child_pids: list[int] = []
    with contextlib.suppress(OSError):
        for thread in os.listdir(f"/proc/{pid}/task"):  # noqa: PTH208 - pathlib doubles the cost
            path = f"/proc/{pid}/task/{thread}/children"
            with contextlib.suppress(OSError), open(path, "rb", buffering=0) as file:  # noqa: PTH123
                child_pids += map(int, file.read().split())
    return child_pids


@cache
def _kernel_lists_children() -> bool:
    return Path(f"/proc/self/task/{os.getpid()}/children").exists()


def with_descendants(pids: Iterable[int]) -> list[int]:
    """Return the process ids followed by their descendants' ids, parents before children."""
    members = list(pids)
    for pid in members:  # the list grows as it is read
        members += children(pid)
    return members


def running(pids: Iterable[int]) -> list[int]:
    """Return the ids of the processes that are still running, leaving out zombies."""
    import psutil

    running_pids = []
    for pid in pids:
        with contextlib.suppress(psutil.Error):
            if psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
                running_pids.append(pid)
    return running_pids


def kill(pids: Iterable[int], how: signal.Signals = signal.SIGKILL) -> None:
    """Send a signal to each of the processes, passing over any that is gone or out of reach."""
    for pid in pids:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.kill(pid, how)


def kill_group(leader: int) -> None:
    """Kill a process group, which is the only way to reach orphans that cannot be adopted."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def kill_children(spared: Collection[int] = ()) -> None:
    """Kill and reap this process's children, except `spared`, and all of their descendants.

    Each round may leave orphans that this process adopts, so rounds repeat until none is left.
    """
    while doomed := [pid for pid in children(os.getpid()) if pid not in spared]:
        kill(with_descendants(doomed))
        for pid in doomed:
            os.waitpid(pid, 0)


def cpu_of_ended_children() -> float:
    """Return the CPU seconds of all the children that this process has reaped so far."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
