"""Finding the processes that descend from one, and killing them."""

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
    """So that a child which detaches itself is still found."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def children(pid: int) -> list[int]:
    found: list[int] = []
    if _kernel_lists_children():  # psutil would read every process on the machine
        with contextlib.suppress(OSError):
            for thread in os.listdir(f"/proc/{pid}/task"):  # noqa: PTH208 - pathlib doubles the cost
                name = f"/proc/{pid}/task/{thread}/children"
                with contextlib.suppress(OSError), open(name, "rb", buffering=0) as file:  # noqa: PTH123
                    found += map(int, file.read().split())
        return found
    import psutil

    with contextlib.suppress(psutil.Error):
        found += (child.pid for child in psutil.Process(pid).children())
    return found


@cache
def _kernel_lists_children() -> bool:
    return Path(f"/proc/self/task/{os.getpid()}/children").exists()


def with_descendants(pids: Iterable[int]) -> list[int]:
    found = list(pids)
    for pid in found:  # the list grows as it is read
        found += children(pid)
    return found


def running(pids: Iterable[int]) -> list[int]:
    """Those that have not ended. One that has is still listed until its parent asks."""
    import psutil

    found = []
    for pid in pids:
        with contextlib.suppress(psutil.Error):
            found += [pid] if psutil.Process(pid).status() != psutil.STATUS_ZOMBIE else []
    return found


def kill(pids: Iterable[int], how: signal.Signals = signal.SIGKILL) -> None:
    for pid in pids:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.kill(pid, how)


def kill_group(leader: int) -> None:
    """Where orphans cannot be adopted, their group is the one way to them."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def kill_children(spared: Collection[int] = ()) -> None:
    """And then their orphans, until none is left."""
    while doomed := [pid for pid in children(os.getpid()) if pid not in spared]:
        kill(with_descendants(doomed))
        for pid in doomed:
            os.waitpid(pid, 0)


def cpu_of_ended_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
