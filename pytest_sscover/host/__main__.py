"""The main loop of a host: take a request, do and measure its job, and reply.

The docstring of the package `host` lists the messages.
"""

import builtins
import contextlib
import marshal
import os
import resource
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from multiprocessing.connection import Connection
from time import perf_counter, process_time
from types import TracebackType
from typing import Any

from ..process.crash_site import print_site_of_fatal_signals
from ..process.memory import forget_own_peak, own_resident_bytes, resident
from ..process.tree import adopt_orphans
from .jobs import Job, JobEnding, Reply

_HARNESS_PREFIX = "pytest_sscover."
_FRAMES_SHOWN = 8
_TIMERS = (signal.ITIMER_REAL, signal.ITIMER_VIRTUAL, signal.ITIMER_PROF)
# Freed memory is not always returned to the system, and a later job could reuse it unseen.
_MOST_RESIDUE_BYTES = 8 * 2**20


class _Stopwatch:
    """A wall clock that starts when it is made, and can be paused."""

    def __init__(self) -> None:
        self.cpu_in_pauses = 0.0
        """The seconds of CPU time that this process has used while the stopwatch was paused."""
        self._started = perf_counter()

    @property
    def seconds(self) -> float:
        """The seconds since the stopwatch was made, less the pauses that have ended."""
        return perf_counter() - self._started

    @contextmanager
    def paused(self) -> Iterator[float]:
        """Pause the stopwatch during a `with` block, and yield the seconds measured so far."""
        seconds = self.seconds
        cpu_before = process_time()
        try:
            yield seconds
        finally:
            self.cpu_in_pauses += process_time() - cpu_before
            self._started = perf_counter() - seconds


class Host:
    """The host's end of the pipes, which does each job and reports its time and memory."""

    def __init__(self, requests: Connection, readings: Connection, jobs: object) -> None:
        """Take the two pipes to the judge, and the object whose methods return `Job`s."""
        self._requests = requests
        self._readings = readings
        self._jobs = jobs
        self._pid = os.getpid()
        self._builtins = vars(builtins)
        self._original_builtins = self._builtins.copy()
        self._job_builtins = self._builtins.copy()
        self._idle_bytes = own_resident_bytes()
        """The memory of the interpreter and its libraries, which counts against no solver."""
        self._residue_bytes = 0
        """The memory that earlier jobs left in this process, not counted against the next."""
        self._bytes_after_last_job = self._idle_bytes
        self._state_after_first_job: object = None

    def serve(
        self, method: str, arguments: list[Any], variables: Iterable[tuple[str, str]] = ()
    ) -> JobEnding:
        """Do the job that a request names, with its variables set, and return the ending."""
        with _set_for_now(dict(variables)):
            return self._do_job(method, arguments)

    def _do_job(self, method: str, arguments: list[Any]) -> JobEnding:
        job: Job = getattr(self._jobs, method)(*arguments)
        forget_own_peak()
        input_bytes = max(own_resident_bytes() - self._bytes_after_last_job, 0)
        memory_before = self._idle_bytes + self._residue_bytes + input_bytes + job.free_memory
        _send(self._readings, memory_before, _cpu_seconds())
        try:
            reply = job.report(self._run_and_measure(job))
        except BaseException as error:  # noqa: BLE001 - even sys.exit() is only this job's crash
            reply = _report_crash(error)
        keeps_memory = job.keeps_memory
        free_bytes = job.free_memory
        del job
        _save_coverage()
        self._account_for_memory(input_bytes, free_bytes, keeps_memory=keeps_memory)

        state = _process_state()
        self._state_after_first_job = self._state_after_first_job or state
        has_children = _has_children()
        reusable = (
            threading.active_count() == 1
            and not has_children
            and state == self._state_after_first_job
            and self._residue_bytes < _MOST_RESIDUE_BYTES
        )
        return JobEnding(reply, reusable, has_children)

    def _run_and_measure(self, job: Job) -> object:
        """Do a job, send the judge its time and memory, and return the result.

        Changes that a job makes to the builtins hold only while a job runs.
        """
        self._builtins |= self._job_builtins
        stopwatch = _Stopwatch()
        try:
            for report in job.steps:
                self._report_step(report, stopwatch)
            return job.work()
        finally:
            seconds = stopwatch.seconds
            for timer in _TIMERS:  # some solvers leave an alarm, which need not cost a new host
                signal.setitimer(timer, 0)
            self._job_builtins = self._builtins.copy()
            self._builtins |= self._original_builtins
            self._exit_if_forked()
            cpu_seconds = _cpu_seconds()
            peak_bytes = resident(self._pid).peak
            cpu_in_pauses = stopwatch.cpu_in_pauses
            _send(self._readings, "ended", seconds, cpu_in_pauses, cpu_seconds, peak_bytes)

    def _report_step(self, report: Callable[[], Reply], stopwatch: _Stopwatch) -> None:
        """Send the judge a step's reply, and wait, so that its checks do not slow the job."""
        with stopwatch.paused() as seconds:
            self._exit_if_forked()
            _send(self._readings, "paused", seconds, stopwatch.cpu_in_pauses)
            _send(self._readings, "step", report())
            self._requests.recv_bytes()

    def _account_for_memory(self, input_bytes: int, free_bytes: int, *, keeps_memory: bool) -> None:
        """Note how much of this process's growth in memory is not to count against later jobs."""
        resident_bytes = own_resident_bytes()
        growth = resident_bytes - self._bytes_after_last_job
        self._bytes_after_last_job = resident_bytes
        self._idle_bytes += min(max(growth, 0), free_bytes)
        new_residue = min(growth, input_bytes) if keeps_memory else growth
        self._residue_bytes = max(self._residue_bytes + new_residue, 0)

    def _exit_if_forked(self) -> None:
        """Exit if this process is a fork made by the user's code, which must not reply as well."""
        if os.getpid() != self._pid:
            os._exit(0)


@contextlib.contextmanager
def _set_for_now(variables: Mapping[str, str]) -> Iterator[None]:
    """Set environment variables, and afterwards give each the value that it had, or none."""
    earlier = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            os.environ.pop(name, None)
        os.environ.update(earlier)


def _send(pipe: Connection, *message: Any) -> None:
    pipe.send_bytes(marshal.dumps(message))


def _report_crash(error: BaseException) -> Reply:
    """Print the traceback without the harness's frames, and return a reply that names the error."""
    frames = error.__traceback__
    while frames and _is_in_harness(frames):
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames, limit=-_FRAMES_SHOWN, file=sys.__stderr__)
    kind = type(error).__name__
    cause = f"{kind}: {error!s:.300}".removesuffix(": ")
    return {"raised": (cause, kind)}


def _is_in_harness(frames: TracebackType) -> bool:
    package = frames.tb_frame.f_globals.get("__package__")
    return str(package).startswith(_HARNESS_PREFIX)


def _save_coverage() -> None:
    """Write out what coverage.py has measured, if it runs. It would wait for an exit in vain."""
    if "coverage" in sys.modules:
        # A twin may not write in the working tree, and its lines are not to count anyway.
        with contextlib.suppress(Exception):
            sys.modules["coverage"].Coverage.current().save()


def _cpu_seconds() -> float:
    """Return the CPU time of this process and of the children that it has reaped."""
    usages = resource.getrusage(resource.RUSAGE_SELF), resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def _process_state() -> object:
    """Return a value that changes if this process changes folder, or swaps or closes an output.

    The outputs are `sys.stdout` and `sys.stderr`.
    """
    streams = [(stream, getattr(stream, "closed", None)) for stream in (sys.stdout, sys.stderr)]
    return os.stat(".").st_ino, streams  # noqa: PTH116


def _has_children() -> bool:
    """Reap the child processes that have ended, and return whether any is still running."""
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


def main(module: str, *descriptors: str) -> None:
    """Serve requests with the class `Jobs` of `module`, until the judge disconnects."""
    requests, readings = (Connection(int(descriptor)) for descriptor in descriptors)
    adopt_orphans()
    print_site_of_fatal_signals()
    for pipe in (requests, readings):
        os.set_inheritable(pipe.fileno(), False)
    host = Host(requests, readings, import_module(module).Jobs())
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            # Neither the request nor the reply is named, so that both are freed before the next.
            _send(requests, *host.serve(*marshal.loads(requests.recv_bytes())))
