"""A host's loop: take a request, read the gauges, work, read them again, and reply."""

import builtins
import contextlib
import faulthandler
import marshal
import os
import resource
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any

from ..process.memory import forget_own_peak, resident
from ..process.tree import adopt_orphans
from .jobs import Job, Reply
from .stopwatch import Stopwatch

_OURS = "pytest_sscover."
_TIMERS = (signal.ITIMER_REAL, signal.ITIMER_VIRTUAL, signal.ITIMER_PROF)
# Freed memory is not always given back. Past this much, a new process is the way to measure truly.
_MOST_RESIDUE = 8 * 2**20


class Host:
    """The runner of jobs in this process. It sends readings from before and after each."""

    def __init__(self, requests: Connection, readings: Connection, jobs: object) -> None:
        """Each method of `jobs` takes a request's arguments, and returns a `Job`."""
        self._requests = requests
        self._readings = readings
        self._jobs = jobs
        self._pid = os.getpid()
        self._builtins = vars(builtins)
        self._our_builtins, self._their_builtins = self._builtins.copy(), self._builtins.copy()
        self._idle = self._held = resident(self._pid).now
        self._residue = 0
        self._state: object = None

    def serve(self, method: str, arguments: list[Any]) -> tuple[Reply, bool, bool]:
        """The job's reply, whether this process can serve again, and whether it has children."""
        job: Job = getattr(self._jobs, method)(*arguments)
        forget_own_peak()
        for_input = max(resident(self._pid).now - self._held, 0)
        _send(
            self._readings, self._idle + self._residue + for_input + job.free_memory, _cpu_seconds()
        )
        try:
            reply = job.report(self._measured(job))
        except BaseException as error:  # noqa: BLE001 - even sys.exit() is only this job's crash
            reply = _crash(error)
        keeps_memory, free_memory = job.keeps_memory, job.free_memory
        del job

        before, self._held = self._held, resident(self._pid).now
        gained = self._held - before
        self._idle += min(max(gained, 0), free_memory)
        self._residue = max(self._residue + (min(gained, for_input) if keeps_memory else gained), 0)
        state = _process_state()
        self._state = self._state or state
        has_children = _has_children()
        alone = threading.active_count() == 1 and not has_children
        return reply, alone and state == self._state and self._residue < _MOST_RESIDUE, has_children

    def _measured(self, job: Job) -> object:
        """What it does to the builtins holds for its own code alone."""
        self._builtins |= self._their_builtins
        stopwatch = Stopwatch()
        try:
            for report in job.steps:
                self._report_step(report, stopwatch)
            return job.work()
        finally:
            seconds = stopwatch.seconds
            for timer in _TIMERS:  # some solvers leave an alarm, which need not cost a new host
                signal.setitimer(timer, 0)
            self._their_builtins = self._builtins.copy()
            self._builtins |= self._our_builtins
            self._exit_if_forked()
            gauges = _cpu_seconds(), resident(self._pid).peak
            _send(self._readings, "ended", seconds, stopwatch.cpu_in_pauses, *gauges)

    def _report_step(self, report: Callable[[], Reply], stopwatch: Stopwatch) -> None:
        """Wait for the judge as well, so that its checks never compete with the work."""
        with stopwatch.paused() as seconds:
            self._exit_if_forked()
            _send(self._readings, "paused", seconds, stopwatch.cpu_in_pauses)
            _send(self._readings, "step", report())
            self._requests.recv_bytes()

    def _exit_if_forked(self) -> None:
        """The work may have forked, and its child may have come back to us too."""
        if os.getpid() != self._pid:
            os._exit(0)


def _send(pipe: Connection, *message: Any) -> None:
    pipe.send_bytes(marshal.dumps(message))


def _crash(error: BaseException) -> Reply:
    """Print the part of the traceback that is not ours, and keep its last line."""
    frames = error.__traceback__
    while frames and str(frames.tb_frame.f_globals.get("__package__")).startswith(_OURS):
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames, limit=-8, file=sys.__stderr__)
    kind = type(error).__name__
    return {"raised": (f"{kind}: {error!s:.300}".removesuffix(": "), kind)}


def _cpu_seconds() -> float:
    both = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in both)


def _process_state() -> object:
    """What a job might leave behind, to upset a later one."""
    streams = [(stream, getattr(stream, "closed", None)) for stream in (sys.stdout, sys.stderr)]
    return os.stat(".").st_ino, streams  # noqa: PTH116


def _has_children() -> bool:
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


def main(module: str, requests: Connection, readings: Connection) -> None:
    adopt_orphans()
    faulthandler.enable()
    for pipe in (requests, readings):
        os.set_inheritable(pipe.fileno(), False)
    host = Host(requests, readings, import_module(module).Jobs())
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            _send(requests, *host.serve(*marshal.loads(requests.recv_bytes())))


if __name__ == "__main__":
    main(sys.argv[1], *(Connection(int(descriptor)) for descriptor in sys.argv[2:]))
