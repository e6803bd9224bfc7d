"""Sending requests to a host, and holding each job to its limits on time and memory.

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

from ..core.observation import Stop
from ..process.channel import readable
from ..process.child import Child
from ..process.environment import Environment, Variables
from ..process.instructions import InstructionCounter
from ..process.limits import Limits, Monitor, Usage
from ..process.memory import MemoryMeter
from ..process.output import OutputLog, Printout, PrintoutKeeper
from ..process.server import python_command
from ..process.stops import StoppedError, died, out_of_time
from ..process.tree import cpu_of_ended_children
from .jobs import JobEnding, Reply

# The timeout for what a host does off the job's clock, such as building the input.
_OFF_THE_CLOCK_SECONDS = 600
_SMALL_JOB_SECONDS = 0.005
# The report on a step may call the solver, and so may hang. Its timeout is the job's plus this.
_MORE_SECONDS_TO_REPORT = 1

StepListener = Callable[[Reply], None]
"""A function that gets the reply to each step of a job, while the host waits."""


class JobResult(NamedTuple):
    """The outcome of a job: its reply, failure, time, memory and output."""

    reply: Reply
    stop: Stop | None
    """How the job failed, or the limit it passed. Just past a limit there may be a reply too."""
    usage: Usage
    printout: Printout


@dataclass
class _Progress:
    """What is known so far of a job's time, memory and outcome.

    The defaults hold if the host stops before it has reported anything.
    """

    started: float = math.inf
    """When the job began, by `time.perf_counter`, moved later by any pauses."""
    seconds: float | None = None
    """The job's time as the host measured it, or None unless it is paused or over."""
    cpu_before: float = math.inf
    cpu_after: float = 0.0
    cpu_in_pauses: float = 0.0
    memory: MemoryMeter = field(default_factory=lambda: MemoryMeter(None))
    ending: JobEnding = field(
        default_factory=lambda: JobEnding({}, reusable=False, has_children=True)
    )

    def elapsed(self) -> float:
        """Return the job's seconds so far, by the host's clock if known, or else by ours."""
        if self.seconds is None:
            return time.perf_counter() - self.started
        return self.seconds


class HostClient:
    """The judge's handle on one host.

    Once `alive` is false, the host is gone and a new handle is needed.
    """

    def __init__(
        self, module: str, environment: Environment, counter: InstructionCounter | None = None
    ) -> None:
        """Start a host that serves requests with the class `Jobs` of `module`.

        With a `counter`, the host runs under Valgrind.
        """
        self._requests, host_requests = Pipe()
        self._readings, host_readings = Pipe(duplex=False)
        with host_requests, host_readings:
            descriptors = [host_requests.fileno(), host_readings.fileno()]
            arguments = python_command(f"{__package__}.__main__", module, *descriptors)
            self._child = Child(
                arguments, environment=environment, descriptors=descriptors, counter=counter
            )
        self.alive = True

    def load(
        self, arguments: Sequence[object], limits: Limits, log: OutputLog | None = None
    ) -> JobResult:
        """Have the host import the code that later requests will call.

        Whatever the import starts, such as a pool of processes, is kept for the next request.
        """
        self._child.log = log
        return self._call(("load", arguments), limits, may_leave_things=True)

    def call(
        self,
        method: str,
        arguments: Sequence[object],
        limits: Limits,
        log: OutputLog | None,
        on_step: StepListener | None = None,
        variables: Variables = (),
    ) -> JobResult:
        """Have the host do the job `Jobs.<method>(*arguments)`, and return the result.

        The limits hold from when the job has its input until it has its result. The host is killed
        if the job fails, is stopped at a limit, or leaves something behind, such as a thread. The
        environment `variables` are set for this job alone.
        """
        self._child.log = log
        return self._call((method, arguments, variables), limits, on_step, may_leave_things=False)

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
        """Read the host's messages about one job into `progress`, until it is done.

        Raise `StoppedError` if the job fails or passes a limit.
        """
        if not on_step:  # waiting for a small job's last message saves two wake-ups of the judge
            readable([self._requests.fileno()], _SMALL_JOB_SECONDS)
        memory_before, progress.cpu_before = self._receive(self._readings, _OFF_THE_CLOCK_SECONDS)
        monitor = Monitor(limits, memory_before, progress.cpu_before)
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
        """Pass the reply to each step to `on_step`, until the job ends.

        Return the message with its time and memory at the end.
        """
        limit = limits.wall_seconds
        while reading[0] == "paused":
            _, spent, progress.cpu_in_pauses = reading
            progress.seconds = spent
            monitor.cpu_in_pauses = progress.cpu_in_pauses
            if spent > limit:
                raise StoppedError(out_of_time(limit))
            reading = self._receive(self._readings, limit + _MORE_SECONDS_TO_REPORT)
            if reading[0] == "step":  # or else the report has raised, and the job has ended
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
        """Return the host's next message, or raise `StoppedError` at its death or a limit.

        `seconds` is the time limit, of which the job has already used `spent`.
        """
        with contextlib.suppress(EOFError, OSError, ValueError):
            if self._child.watch(seconds, monitor, pipe.fileno(), spent):
                return marshal.loads(pipe.recv_bytes())
        raise StoppedError(died(self.close()))

    def close(self) -> int:
        """Kill the host and all that it started, and return its exit status."""
        self.alive = False
        with self._requests, self._readings:
            return self._child.close()
