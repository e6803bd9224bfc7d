"""A long-lived process that runs tasks under a deadline, and is replaced when it dies."""

import contextlib
import math
import os
import select
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Pipe
from typing import Literal, TypeVar, TypeVarTuple

from ...core.errors import UserError
from .memory import MemoryWatch

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

_TAIL_BYTES = 2000
_GRACE_SECONDS = 5


class StoppedError(Exception):
    """The task gave no answer, and its process is gone."""

    def __init__(self, fault: Literal["timeout", "crash"], cause: str) -> None:
        super().__init__(cause)
        self.fault = fault


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    names = {number.value: number.name for number in signal.Signals}
    return f"was killed by {names.get(-status, f'signal {-status}')}"


class Worker:
    """One process's life. Once `alive` is false, make another."""

    def __init__(self) -> None:
        if os.name != "posix":
            raise UserError("the harness needs a POSIX system; on Windows, run it under WSL")
        self._requests, their_requests = Pipe()
        self._lifeline, their_lifeline = Pipe()
        self._printed, their_output = os.pipe()
        descriptors = their_requests.fileno(), their_lifeline.fileno()
        self._keeper = subprocess.Popen(
            # -P keeps the user's modules from hiding ours; -u keeps output from a crash.
            [sys.executable, "-P", "-u", "-m", f"{__package__}.keeper", *map(str, descriptors)],
            stdin=subprocess.DEVNULL,
            stdout=their_output,
            stderr=their_output,
            pass_fds=descriptors,
            start_new_session=True,  # Ctrl-C is for us, and we pass it on by closing
        )
        self._requests.send(sys.path)
        their_requests.close()
        their_lifeline.close()
        os.close(their_output)
        os.set_blocking(self._printed, False)
        self._poller = select.poll()
        for descriptor in (self._requests.fileno(), self._printed):
            self._poller.register(descriptor, select.POLLIN)
        self._tail = b""
        self.alive = True
        self.untidy = False
        """Whether a task has left something behind, such as a process, a thread or an alarm."""

    @property
    def output(self) -> str:
        """The end of what the last task printed."""
        return self._tail.decode(errors="replace")

    def call(
        self,
        task: Callable[[*Arguments], T],
        *arguments: *Arguments,
        timeout: float = math.inf,
        memory: int | None = None,
    ) -> T:
        """Run a module-level function in the worker, or raise `StoppedError`."""
        self._tail = b""
        watch = MemoryWatch(self._keeper.pid, memory) if memory else None
        try:
            self._requests.send((task, arguments))
            self._wait(timeout, watch)
            reply: tuple[T, bool] = self._requests.recv()
        except (EOFError, ConnectionError):
            status = self.close()
            raise StoppedError("crash", f"its process {describe_exit(status)}") from None
        except BaseException:
            self.close()
            raise
        answer, self.untidy = reply
        return answer

    def _wait(self, timeout: float, watch: MemoryWatch | None) -> None:
        deadline = time.monotonic() + timeout
        while (left := deadline - time.monotonic()) > 0:
            ready = dict(self._poller.poll(1000 * min(left, watch.INTERVAL if watch else 60)))
            if self._printed in ready:
                self._read_output()
            if self._requests.fileno() in ready:
                return
            if watch and watch.exceeded():
                raise StoppedError(
                    "crash", f"it passed the memory limit of {watch.limit / 1e6:g} MB"
                )
        raise StoppedError("timeout", f"no answer within {timeout:g} s")

    def _read_output(self) -> None:
        with contextlib.suppress(BlockingIOError):
            self._tail = (self._tail + os.read(self._printed, 2**20)[-_TAIL_BYTES:])[-_TAIL_BYTES:]

    def close(self) -> int:
        """Kill the worker and all that it started. Returns how the worker ended."""
        status: int = -signal.SIGKILL
        if not self.alive:
            return status
        self.alive = False
        with self._requests, self._lifeline, contextlib.suppress(EOFError, ConnectionError):
            with contextlib.suppress(ConnectionError):
                self._lifeline.send(None)
            if self._lifeline.poll(_GRACE_SECONDS):
                status = self._lifeline.recv()
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._keeper.pid, signal.SIGKILL)
        self._keeper.wait()
        self._read_output()
        os.close(self._printed)
        return status
