"""The client's end of a server: a long-lived subprocess with a timeout on each stage of its work.

`channel.py` describes the messages, and `reaper.py` is the program that runs in the subprocess.
"""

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

from ..utils.errors import UserError
from . import launcher
from .channel import NO_MORE_STAGES, Stage, readable, send
from .command_line import absolute_path_variable
from .output import Tail
from .stops import StoppedError, died, out_of_time
from .tree import kill_group

_SECONDS_TO_CLEAN_UP = 5
_SECONDS_FOR_A_QUICK_REPLY = 0.02
_OUTPUT_CHUNK_BYTES = 2**16
_NO_STAGE = pickle.dumps(Stage())


def python_command(module: str, *arguments: object) -> list[str]:
    """Return the command that calls `main` of a module of the harness in a new Python process.

    -P keeps the user's modules from hiding the harness's, and -u keeps output from being lost in a
    crash.
    """
    return [sys.executable, "-P", "-u", launcher.__file__, module, *map(str, arguments)]


class Server:
    """The client's handle on a server. A server that has died cannot be restarted."""

    def __init__(self, module: str, environment: Mapping[str, str]) -> None:
        """Start a server that answers requests with the function `serve` in `module`."""
        if os.name != "posix":
            raise UserError("the harness needs a POSIX system; on Windows, run it under WSL")
        self._requests, their_requests = Pipe()
        self._stages, their_stages = Pipe(duplex=False)
        self._lifeline, their_lifeline = Pipe()
        self._output, their_output = os.pipe()
        with their_requests, their_stages, their_lifeline:
            descriptors = [end.fileno() for end in (their_requests, their_stages, their_lifeline)]
            self._reaper = subprocess.Popen(
                python_command(f"{__package__}.reaper", module, *descriptors),
                stdin=subprocess.DEVNULL,
                stdout=their_output,
                stderr=their_output,
                pass_fds=descriptors,
                # Solvers and builds run in other folders, where a relative PATH would be wrong.
                env={**environment, "PATH": absolute_path_variable()},
                start_new_session=True,  # only the client gets Ctrl-C, and then closes the server
            )
        os.close(their_output)
        os.set_blocking(self._output, False)
        self.alive = True
        """Whether the server has yet to be closed. Any failure to reply closes it."""
        self.tail = Tail()
        """The end of what the server has printed while its latest reply was awaited."""
        self._pickled_stage = _NO_STAGE
        self._status: int = -signal.SIGKILL

    def post(self, request: object) -> None:
        """Send the server a request, and do not wait. Requests are served in order.

        If the server has died, the error comes from `reply`.
        """
        with self._closed_on_error(), contextlib.suppress(ConnectionError):
            send(self._requests, request)

    def reply(self) -> Any:
        """Wait for the server's reply to the oldest request, and return the reply.

        After any exception, the server is closed.

        Raises:
            StoppedError: The server died, or a stage passed its timeout.
        """
        self.tail = Tail()
        self._pickled_stage = _NO_STAGE
        try:
            with self._closed_on_error():
                # Sleep through the stages of a quick request, rather than wake for each.
                readable([self._requests.fileno()], _SECONDS_FOR_A_QUICK_REPLY)
                self._follow_stages()
                return self._requests.recv()
        except (EOFError, OSError):
            raise StoppedError(died(self._status)) from None

    @property
    def stage(self) -> Stage:
        """The stage that the server announced last.

        A stage is unpickled only on demand, since most stages are over before they matter.
        """
        stage: Stage = pickle.loads(self._pickled_stage)
        return stage

    def _follow_stages(self) -> None:
        """Hold the server to each timeout that it announces, until its reply is due."""
        stages = self._stages.fileno()
        while True:
            if not readable([stages], 0):
                self._wait_for_stage(self.stage.seconds)
            message = self._stages.recv_bytes()
            if message == NO_MORE_STAGES:
                return
            self._pickled_stage = message

    def _wait_for_stage(self, seconds: float) -> None:
        """Read the server's output until it announces a stage or a reply, or dies."""
        stages = self._stages.fileno()
        deadline = time.monotonic() + seconds
        while True:
            ready = readable([stages, self._output], deadline - time.monotonic())
            if stages in ready:
                return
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
            self.tail.add(os.read(self._output, _OUTPUT_CHUNK_BYTES))

    def close(self) -> None:
        """Kill the server and every process that it has started."""
        if not self.alive:
            return
        self.alive = False
        with self._requests, self._stages, self._lifeline, contextlib.suppress(EOFError, OSError):
            with contextlib.suppress(ConnectionError):
                self._lifeline.send(None)
            if self._lifeline.poll(_SECONDS_TO_CLEAN_UP):
                self._status = self._lifeline.recv()
        kill_group(self._reaper.pid)
        self._reaper.wait()
        self._read_output()
        os.close(self._output)
