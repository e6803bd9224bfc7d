"""A long-lived process that serves requests, under the deadline of each stage that it announces."""

import contextlib
import math
import os
import signal
import subprocess
import sys
import time
from multiprocessing.connection import Pipe
from typing import Any

from ...core.errors import UserError
from .channel import Stage, readable, send
from .stops import Tail, died, out_of_time
from .tree import kill_group

_GRACE_SECONDS = 5
_GLANCE_SECONDS = 0.02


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
        self._stages, their_stages = Pipe(duplex=False)
        self._lifeline, their_lifeline = Pipe()
        self._printed, their_output = os.pipe()
        with their_requests, their_stages, their_lifeline:
            descriptors = [end.fileno() for end in (their_requests, their_stages, their_lifeline)]
            self._keeper = subprocess.Popen(
                python_running(f"{__package__}.keeper", module, *descriptors),
                stdin=subprocess.DEVNULL,
                stdout=their_output,
                stderr=their_output,
                pass_fds=descriptors,
                start_new_session=True,  # Ctrl-C is for us, and we pass it on by closing
            )
        os.close(their_output)
        os.set_blocking(self._printed, False)
        self.alive = True
        self.tail = Tail()
        self.stage = Stage()
        """After `StoppedError`, the last one that it had reached."""

    def call(self, request: object) -> Any:
        """The reply. On `StoppedError`, or any other exception, the process is gone."""
        self.tail, self.stage = Tail(), Stage()
        try:
            send(self._requests, request)
            if not readable([self._requests.fileno()], _GLANCE_SECONDS):
                self._follow_stages()
            reply = self._requests.recv()
        except (EOFError, ConnectionError):
            raise died(self.close()) from None
        except BaseException:
            self.close()
            raise
        while readable([self._stages.fileno()], 0) and os.read(self._stages.fileno(), 2**20):
            pass  # they are over, so they need not be unpacked
        return reply

    def _follow_stages(self) -> None:
        """Until there is a reply, or its pipe has closed."""
        requests, stages, deadline = self._requests.fileno(), self._stages.fileno(), math.inf
        while True:
            ready = readable([requests, stages, self._printed], deadline - time.monotonic())
            if self._printed in ready:
                self._read_output()
            if requests in ready:
                return
            if stages in ready:
                self.stage = self._stages.recv()
                deadline = time.monotonic() + self.stage.seconds
            elif time.monotonic() >= deadline:
                raise out_of_time(self.stage.seconds)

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
        with self._stages, contextlib.suppress(EOFError, OSError):
            while self._stages.poll():
                self.stage = self._stages.recv()
        return status
