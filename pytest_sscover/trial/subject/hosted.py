"""The judge's end of a host."""

import contextlib
import marshal
import math
import time
from collections.abc import Sequence
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple

from .. import host
from ..host.jobs import Reply
from ..process.channel import readable
from ..process.child import Child, Usage
from ..process.memory import Gauge
from ..process.stops import StoppedError, Tail, died, out_of_time
from ..process.tree import cpu_of_ended_children
from ..process.worker import python_running

# For the host's own part, such as building the input.
_OWN_SECONDS = 600
_GLANCE_SECONDS = 0.005


class Outcome(NamedTuple):
    reply: Reply
    stop: StoppedError | None
    """It can have both: a job may end just past a limit."""
    usage: Usage
    output: str


class Hosted:
    """One process's life. Once `alive` is false, make another."""

    def __init__(self, guest: str) -> None:
        """`guest` names a module in `host`."""
        self._requests, their_requests = Pipe()
        self._readings, their_readings = Pipe(duplex=False)
        with their_requests, their_readings:
            descriptors = [their_requests.fileno(), their_readings.fileno()]
            arguments = python_running(host.__name__, guest, *descriptors)
            self._child = Child(arguments, descriptors=descriptors)
        self.alive = True

    def call(
        self, method: str, arguments: Sequence[object], seconds: float, memory: int | None = None
    ) -> Outcome:
        """The limits hold from when the job has its input until it has its result."""
        self._child.tail = Tail()
        reaped, cpu_before, started = cpu_of_ended_children(), math.inf, math.inf
        gauge, elapsed, cpu_after = Gauge(memory), None, None
        reply, tidy, has_children, stop = Reply(), False, True, None
        try:
            self._send((method, arguments))
            # A small job is over by then, and has woken us once and not three times.
            readable([self._requests.fileno()], _GLANCE_SECONDS)
            baseline, cpu_before = self._receive(self._readings, _OWN_SECONDS)
            gauge, started = Gauge(memory, baseline), time.perf_counter()
            elapsed, cpu_after, peak = self._receive(self._readings, seconds, gauge)
            reply, tidy, has_children = self._receive(self._requests, _OWN_SECONDS)
            gauge.observe(peak)
            if raised := reply.pop("raised", None):
                raise StoppedError("crash", *raised)
            gauge.check()
            if elapsed > seconds:
                raise out_of_time(seconds)
        except StoppedError as error:
            stop = error
        if elapsed is None:
            elapsed = max(time.perf_counter() - started, 0)
        # What it left behind must not reach the next case. What an import starts is for this one.
        if stop or (method != "load" and (has_children or not tidy)):
            self.close()
        if not self.alive and (has_children or cpu_after is None):
            cpu_after = cpu_of_ended_children() - reaped
        usage = Usage(elapsed, max((cpu_after or 0) - cpu_before, 0), gauge.peak)
        return Outcome(reply, stop, usage, str(self._child.tail))

    def _send(self, request: Any) -> None:
        try:
            self._requests.send_bytes(marshal.dumps(request))
        except ConnectionError:
            raise died(self.close()) from None

    def _receive(self, pipe: Connection, seconds: float, gauge: Gauge | None = None) -> Any:
        with contextlib.suppress(EOFError, OSError, ValueError):
            if self._child.watch(seconds, gauge, until=pipe.fileno()):
                return marshal.loads(pipe.recv_bytes())
        raise died(self.close())

    def close(self) -> int:
        self.alive = False
        with self._requests, self._readings:
            return self._child.close()
