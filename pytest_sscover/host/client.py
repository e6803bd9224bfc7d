"""The judge's end of a host process: it sends requests, and holds each job to its limits.

The docstring of the package `host` lists the messages.
"""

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
from ..process.worker import python_command
from .jobs import JobEnding, Reply

# The timeout for what a host does off the job's clock, such as building the input.
_OFF_THE_CLOCK_SECONDS = 600
_SMALL_JOB_SECONDS = 0.005
# The report on a step may call the solver, and so may hang. Its timeout is the job's plus this.
_MORE_SECONDS_TO_REPORT = 1

StepListener = Callable[[Reply], None]
"""A function that is given the reply from each step of a job, while the job waits."""


class JobResult(NamedTuple):
    """All that the judge learns from one job of a host process."""

    reply: Reply
    stop: Stop | None
    """The job's failure or the limit that it passed. Just past a limit there may be a reply too."""
    usage: Usage
    printout: Printout


@dataclass
class _Progress:
    """What is known of a job so far. The defaults hold for a job that stops before any reading."""

    started: float = math.inf
    """When the job's clock started, by `time.perf_counter`, moved later by any pauses."""
    seconds: float | None = None
    """The job's time as the host measured it, or None unless the job is paused or has ended."""
    cpu_before: float = math.inf
    cpu_after: float = 0.0
    cpu_in_pauses: float = 0.0
    memory: MemoryMeter = field(default_factory=lambda: MemoryMeter(None))
    ending: JobEnding = field(
        default_factory=lambda: JobEnding({}, reusable=False, has_children=True)
    )

    def elapsed(self) -> float:
        """Return the job's seconds so far, by the host's clock if known and else by the judge's."""
        if self.seconds is None:
            return time.perf_counter() - self.started
        return self.seconds


class HostClient:
    """The judge's end of one host process. Once `alive` is false, make another client."""

    def __init__(self, module: str, counter: InstructionCounter | None = None) -> None:
        """Start a host for the class `Jobs` of `module`, under Valgrind if given a `counter`."""
        self._requests, host_requests = Pipe()
        self._readings, host_readings = Pipe(duplex=False)
        with host_requests, host_readings:
            descriptors = [host_requests.fileno(), host_readings.fileno()]
            arguments = python_command(host.__name__, module, *descriptors)
            self._child = Child(arguments, descriptors=descriptors, counter=counter)
        self.alive = True

    def load(self, arguments: Sequence[object], limits: Limits) -> JobResult:
        """Run the job `load`, which imports the code that the host's later jobs call.

        Whatever the import starts, such as a pool of processes, is kept for the next job.
        """
        return self._call(("load", arguments), limits, may_leave_things=True)

    def call(
        self,
        method: str,
        arguments: Sequence[object],
        limits: Limits,
        log: OutputLog | None,
        on_step: StepListener | None = None,
    ) -> JobResult:
        """Run the job `Jobs.<method>(*arguments)` in the host, and return its result.

        The limits hold from when the job has its input until it has its result. The host is
        killed if the job fails, is stopped at a limit, or leaves something behind.
        """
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
        # A sanitizer's report from the import is kept, and counts against the first job.
        if not self._child.keeper.sanitizer_report:
            self._child.keeper = PrintoutKeeper()
        progress = _Progress()
        reaped_cpu_before = cpu_of_ended_children()
        stop = None
        try:
            self._send(request)
            self._follow_job(progress, limits, on_step)
        except StoppedError as error:
            stop = error.stop
        elapsed = progress.elapsed()

        # A sanitizer reports each faulty line only once in a process.
        reusable = progress.ending.reusable and not self._child.keeper.sanitizer_report
        if stop or not (may_leave_things or reusable):
            self.close()  # what the job left behind must not reach the next case
            if progress.ending.has_children:  # their CPU time is known only once they are reaped
                progress.cpu_after = cpu_of_ended_children() - reaped_cpu_before
        cpu_seconds = progress.cpu_after - progress.cpu_before - progress.cpu_in_pauses
        usage = Usage(max(elapsed, 0), max(cpu_seconds, 0), progress.memory.peak)
        stop = stop or limits.cpu_stop(usage.cpu_seconds)
        return JobResult(progress.ending.reply, stop, usage, self._child.keeper.printout())

    def _follow_job(
        self, progress: _Progress, limits: Limits, on_step: StepListener | None
    ) -> None:
        """Read a job's messages into `progress`. Raise `StoppedError` at a failure or a limit."""
        if not on_step:  # waiting for a small job's last message saves two wake-ups of the judge
            readable([self._requests.fileno()], _SMALL_JOB_SECONDS)
        baseline, progress.cpu_before = self._receive(self._readings, _OFF_THE_CLOCK_SECONDS)
        monitor = Monitor(limits, baseline, progress.cpu_before)
        progress.memory = monitor.memory
        progress.started = time.perf_counter()

        reading = self._receive(self._readings, limits.wall_seconds, monitor)
        if on_step:
            reading = self._follow_steps(reading, progress, limits, monitor, on_step)
        _, elapsed, progress.cpu_in_pauses, progress.cpu_after, peak_bytes = reading
        progress.seconds = elapsed
        progress.memory.observe(peak_bytes)

        progress.ending = JobEnding(*self._receive(self._requests, _OFF_THE_CLOCK_SECONDS))
        raised = progress.ending.reply.pop("raised", None)
        if raised:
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
        """Give each step's reply to `on_step`, and return the reading from the end of the work."""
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
        """Return the pipe's next message. Raise `StoppedError` if the host dies or passes a limit.

        `seconds` is the time limit, of which the job has already used `spent`.
        """
        with contextlib.suppress(EOFError, OSError, ValueError):
            if self._child.watch(seconds, monitor, pipe.fileno(), spent):
                return marshal.loads(pipe.recv_bytes())
        raise StoppedError(died(self.close()))

    def close(self) -> int:
        """Kill the host and every process that it started, and return the host's exit status."""
        self.alive = False
        with self._requests, self._readings:
            return self._child.close()
