"""A long-lived process that serves requests, under the deadline of each stage that it announces."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from multiprocessing.connection import Pipe
from typing import Any

from ..core.errors import UserError
from .channel import NO_MORE_STAGES, Stage, readable, send
from .output import Tail
from .stops import StoppedError, died, out_of_time
from .tree import kill_group

_GRACE_SECONDS = 5
_GLANCE_SECONDS = 0.02
_NO_STAGE = pickle.dumps(Stage())


def python_running(module: str, *arguments: object) -> list[str]:
    """-P keeps the user's modules from hiding ours, and -u keeps the output from a crash."""
    return [sys.executable, "-P", "-u", "-m", module, *map(str, arguments)]


class Worker:
    """The owner's end of one worker process. Once `alive` is false, make another."""

    def __init__(self, module: str, environment: Mapping[str, str]) -> None:
        """`module` has the function `serve`: see the reaper."""
        if os.name != "posix":
            raise UserError("the harness needs a POSIX system; on Windows, run it under WSL")
        self._requests, their_requests = Pipe()
        self._stages, their_stages = Pipe(duplex=False)
        self._lifeline, their_lifeline = Pipe()
        self._printed, their_output = os.pipe()
        with their_requests, their_stages, their_lifeline:
            descriptors = [end.fileno() for end in (their_requests, their_stages, their_lifeline)]
            self._reaper = subprocess.Popen(
                python_running(f"{__package__}.reaper", module, *descriptors),
                stdin=subprocess.DEVNULL,
                stdout=their_output,
                stderr=their_output,
                pass_fds=descriptors,
                env=environment,
                start_new_session=True,  # Ctrl-C is for us, and we pass it on by closing
            )
        os.close(their_output)
        os.set_blocking(self._printed, False)
        self.alive = True
        self.tail = Tail()
        self._stage = _NO_STAGE
        self._status: int = -signal.SIGKILL

    def post(self, request: object) -> None:
        """Requests are served in order. If the process is gone, `reply` will say so."""
        with self._closed_on_error(), contextlib.suppress(ConnectionError):
            send(self._requests, request)

    def reply(self) -> Any:
        """To the oldest request. On `StoppedError`, or any other exception, the process is gone."""
        self.tail, self._stage = Tail(), _NO_STAGE
        try:
            with self._closed_on_error():
                readable([self._requests.fileno()], _GLANCE_SECONDS)
                self._follow_stages()
                return self._requests.recv()
        except (EOFError, OSError):
            raise StoppedError(died(self._status)) from None

    @property
    def stage(self) -> Stage:
        """The last that it announced. Most are over before they matter, and are never unpacked."""
        stage: Stage = pickle.loads(self._stage)
        return stage

    def _follow_stages(self) -> None:
        stages = self._stages.fileno()
        while True:
            if not readable([stages], 0):
                self._wait(self.stage.seconds)
            if (message := self._stages.recv_bytes()) == NO_MORE_STAGES:
                return
            self._stage = message

    def _wait(self, seconds: float) -> None:
        """For the next stage, or the end of their pipe."""
        stages, deadline = self._stages.fileno(), time.monotonic() + seconds
        while stages not in (
            ready := readable([stages, self._printed], deadline - time.monotonic())
        ):
            if ready:
                self._read_output()
            if time.monotonic() >= deadline:
                raise StoppedError(out_of_time(seconds))

    @contextlib.contextmanager
    def _closed_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise

    def _read_output(self) -> None:
        with contextlib.suppress(BlockingIOError):
            self.tail.add(os.read(self._printed, 2**16))

    def close(self) -> None:
        """Kill the worker and all that it started."""
        if not self.alive:
            return
        self.alive = False
        with self._requests, self._stages, self._lifeline, contextlib.suppress(EOFError, OSError):
            with contextlib.suppress(ConnectionError):
                self._lifeline.send(None)
            if self._lifeline.poll(_GRACE_SECONDS):
                self._status = self._lifeline.recv()
        kill_group(self._reaper.pid)
        self._reaper.wait()
        self._read_output()
        os.close(self._printed)
