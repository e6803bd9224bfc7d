"""A long-lived process that serves requests, under the deadline of each stage that it announces."""

import contextlib
import os
import select
import signal
import subprocess
import sys
import time
from multiprocessing.connection import Pipe
from typing import Any

from ...core.errors import UserError
from .channel import Stage
from .stops import Tail, died, out_of_time
from .tree import kill_group

_GRACE_SECONDS = 5


def python_running(module: str, *arguments: object) -> list[str]:
    """-P keeps the user's modules from hiding ours, and -u keeps the output from a crash."""
    return [sys.executable, "-P", "-u", "-m", module, *map(str, arguments)]


class Worker:
    """One process's life. Once `alive` is false, make another."""

    def __init__(self, module: str) -> None:
        """`module` has the function `serve`: see the keeper."""
        if os.name != "posix":
            raise UserError("the harness needs a POSIX system; on Windows, run it under WSL")
        self._requests, their_requests = Pipe()
        self._lifeline, their_lifeline = Pipe()
        self._printed, their_output = os.pipe()
        descriptors = their_requests.fileno(), their_lifeline.fileno()
        self._keeper = subprocess.Popen(
            python_running(f"{__package__}.keeper", module, *descriptors),
            stdin=subprocess.DEVNULL,
            stdout=their_output,
            stderr=their_output,
            pass_fds=descriptors,
            start_new_session=True,  # Ctrl-C is for us, and we pass it on by closing
        )
        their_requests.close()
        their_lifeline.close()
        os.close(their_output)
        os.set_blocking(self._printed, False)
        self._poller = select.poll()
        for descriptor in (self._requests.fileno(), self._printed):
            self._poller.register(descriptor, select.POLLIN)
        self.alive = True
        self.tail = Tail()
        self.stage = Stage()
        """The last one that the latest request reached."""

    def call(self, request: object) -> Any:
        """The reply. On `StoppedError`, or any other exception, the process is gone."""
        self.tail, self.stage = Tail(), Stage()
        try:
            self._requests.send(request)
            while isinstance(message := self._receive(self.stage.seconds), Stage):
                self.stage = message
        except (EOFError, ConnectionError):
            raise died(self.close()) from None
        except BaseException:
            self.close()
            raise
        return message

    def _receive(self, seconds: float) -> Any:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            ready = dict(self._poller.poll(1000 * min(left, 60)))
            if self._printed in ready:
                self._read_output()
            if self._requests.fileno() in ready:
                return self._requests.recv()
        raise out_of_time(seconds)

    def _read_output(self) -> None:
        with contextlib.suppress(BlockingIOError):
            self.tail.add(os.read(self._printed, 2**16))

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
        kill_group(self._keeper.pid)
        self._keeper.wait()
        self._read_output()
        os.close(self._printed)
        return status
