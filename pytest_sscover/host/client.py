"""The judge's end of a host."""

import contextlib
import marshal
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple

from .. import host
from ..core.observation import Stop
from ..process.channel import readable
from ..process.child import Child
from ..process.instructions import InstructionCounter
from ..process.limits import Limits, Monitor, Usage
from ..process.memory import MemoryMeter
from ..process.output import OutputLog
from ..process.printout import Printout, PrintoutKeeper
from ..process.stops import StoppedError, died, out_of_time
from ..process.tree import cpu_of_ended_children
from ..process.worker import python_running
from .jobs import Reply

# For the host's own part, such as building the input.
_OWN_SECONDS = 600
_GLANCE_SECONDS = 0.005
# The report on a step may call the solver, and so may hang. It gets the job's limit and this.
_MORE_SECONDS_TO_REPORT = 1

StepListener = Callable[[Reply], None]
"""A function that gets the report on each of a job's steps, while the job waits."""


class JobResult(NamedTuple):
    """A job's reply, and what stopped it."""

    reply: Reply
    stop: Stop | None
    """It can have both: a job may end just past a limit."""
    usage: Usage
    printout: Printout


@dataclass
class _Progress:
    """What the host has told us of a job so far. It may be stopped at any point."""

    started: float = math.inf
    cpu_before: float = math.inf
    memory: MemoryMeter = field(default_factory=lambda: MemoryMeter(None))
    seconds: float | None = None
    cpu_after: float = 0.0
    cpu_in_pauses: float = 0.0
    reply: Reply = field(default_factory=dict)
    tidy: bool = False
    has_children: bool = True


class HostClient:
    """The judge's end of one host process. Once `alive` is false, make another."""

    def __init__(self, module: str, counter: InstructionCounter | None = None) -> None:
        """`module` has the class `Jobs`, whose methods the host offers."""
        self._requests, their_requests = Pipe()
        self._readings, their_readings = Pipe(duplex=False)
        with their_requests, their_readings:
            descriptors = [their_requests.fileno(), their_readings.fileno()]
            arguments = python_running(host.__name__, module, *descriptors)
            self._child = Child(arguments, descriptors=descriptors, counter=counter)
        self.alive = True

    def load(self, arguments: Sequence[object], limits: Limits) -> JobResult:
        """Whatever an import starts, such as a pool of processes, is there for the next job."""
        return self._call(("load", arguments), limits, may_leave_things=True)

    def call(
        self,
        method: str,
        arguments: Sequence[object],
        limits: Limits,
        log: OutputLog | None,
        on_step: StepListener | None = None,
    ) -> JobResult:
        """The limits hold from when the job has its input until it has its result."""
        self._child.log = log
        return self._call((method, arguments), limits, on_step, may_leave_things=False)

    def _call(
        self,
        request: object,
        limits: Limits,
        on_step: StepListener | None = None,
        *,
        may_leave_things: bool,
    ) -> JobResult:
        # A report from the import counts against the first job.
        if not self._child.keeper.sanitizer_report:
            self._child.keeper = PrintoutKeeper()
        progress, reaped, stop = _Progress(), cpu_of_ended_children(), None
        try:
            self._send(request)
            self._listen(progress, limits, on_step)
        except StoppedError as error:
            stop = error.stop
        elapsed = (
            time.perf_counter() - progress.started if progress.seconds is None else progress.seconds
        )
        # A sanitizer tells of each place only once in a process.
        tidy = progress.tidy and not self._child.keeper.sanitizer_report
        if stop or not (may_leave_things or tidy):
            self.close()  # what it left behind must not reach the next case
            if progress.has_children:  # whose time is known only now
                progress.cpu_after = cpu_of_ended_children() - reaped
        cpu_seconds = progress.cpu_after - progress.cpu_before - progress.cpu_in_pauses
        usage = Usage(max(elapsed, 0), max(cpu_seconds, 0), progress.memory.peak)
        stop = stop or limits.cpu_stop(usage.cpu_seconds)
        return JobResult(progress.reply, stop, usage, self._child.keeper.printout())

    def _listen(self, progress: _Progress, limits: Limits, on_step: StepListener | None) -> None:
        if not on_step:  # a small job is over by then, and has woken us once and not three times
            readable([self._requests.fileno()], _GLANCE_SECONDS)
        baseline, progress.cpu_before = self._receive(self._readings, _OWN_SECONDS)
        monitor = Monitor(limits, baseline, progress.cpu_before)
        progress.memory, progress.started = monitor.memory, time.perf_counter()
        reading = self._receive(self._readings, limits.wall_seconds, monitor)
        if on_step:
            reading = self._follow_steps(reading, progress, limits, monitor, on_step)
        _, elapsed, progress.cpu_in_pauses, progress.cpu_after, peak = reading
        progress.seconds = elapsed
        progress.memory.observe(peak)
        progress.reply, progress.tidy, progress.has_children = self._receive(
            self._requests, _OWN_SECONDS
        )
        if raised := progress.reply.pop("raised", None):
            raise StoppedError(Stop("failure", *raised))
        progress.memory.check()
        if elapsed > limits.wall_seconds:
            raise StoppedError(out_of_time(limits.wall_seconds))

    def _follow_steps(
        self,
        reading: Any,
        progress: _Progress,
        limits: Limits,
        monitor: Monitor,
        on_step: StepListener,
    ) -> Any:
        """Pass on the report on each step, and return the reading from the end of the work."""
        limit = limits.wall_seconds
        while reading[0] == "paused":
            _, spent, progress.cpu_in_pauses = reading
            progress.seconds = spent
            monitor.cpu_in_pauses = progress.cpu_in_pauses
            if spent > limit:
                raise StoppedError(out_of_time(limit))
            reading = self._receive(self._readings, limit + _MORE_SECONDS_TO_REPORT)
            if reading[0] == "step":  # or else the report has raised, and the work has ended
                on_step(reading[1])
                self._send("go on")
                progress.seconds = None
                progress.started = time.perf_counter() - spent
                reading = self._receive(self._readings, limit, monitor, spent)
        return reading

    def _send(self, request: Any) -> None:
        try:
            self._requests.send_bytes(marshal.dumps(request))
        except ConnectionError:
            raise StoppedError(died(self.close())) from None

    def _receive(
        self, pipe: Connection, seconds: float, monitor: Monitor | None = None, spent: float = 0
    ) -> Any:
        with contextlib.suppress(EOFError, OSError, ValueError):
            if self._child.watch(seconds, monitor, pipe.fileno(), spent):
                return marshal.loads(pipe.recv_bytes())
        raise StoppedError(died(self.close()))

    def close(self) -> int:
        self.alive = False
        with self._requests, self._readings:
            return self._child.close()
