"""Running a program once, under limits on time and memory."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from ..core.observation import Stop
from .child import Child, sigchld_descriptor
from .environment import INHERITED, Environment
from .instructions import InstructionCounter
from .limits import Limits, Monitor, Usage
from .memory import resident
from .output import Listener, OutputLog, Printout
from .stops import StoppedError
from .tree import cpu_of_ended_children

_SECONDS_TO_DRAIN = 0.5


class Run(NamedTuple):
    """How a program ended, the time and memory that it used, and the end of its output."""

    ending: int | Stop
    """The program's exit status, or a `Stop` if the program passed a limit or never started."""
    usage: Usage
    printout: Printout


def run_program(
    arguments: Sequence[str],
    folder: Path | None,
    listener: Listener,
    limits: Limits,
    *,
    environment: Environment = INHERITED,
    standard_input: IO[bytes] | None = None,
    log: OutputLog | None = None,
    counter: InstructionCounter | None = None,
) -> Run:
    """Run a program in `folder` until it ends or passes a limit, and kill all that it started.

    `listener` and any `log` get the output as it comes. With a `counter`, the program runs under
    Valgrind.
    """

    def run() -> Run:
        unfenced = environment._replace(fence=None)  # this thread has the fence already
        start = partial(
            Child,
            arguments,
            folder=folder,
            environment=unfenced,
            standard_input=standard_input,
            listener=listener,
            counter=counter,
        )
        return _timed_run(start, limits, log, counting=bool(counter))

    sigchld_descriptor()
    # The whole run is behind the fence, so that no hand-over between threads is on its clock.
    return environment.call_inside(run)


def _timed_run(
    start: Callable[[], Child], limits: Limits, log: OutputLog | None, *, counting: bool
) -> Run:
    """Start a process, hold it to its limits until it ends, and return how it ran."""
    monitor = Monitor(limits)
    cpu_before = cpu_of_ended_children()
    started = time.perf_counter()
    try:
        child = start()
    except (OSError, ValueError) as error:
        failure = Stop("failure", f"it could not be started: {error}", "no start")
        return Run(failure, Usage(0.0, 0.0, 0), Printout())
    child.log = log
    monitor.memory.observe(resident(child.pid).peak)  # it may end before the first sample
    stop = None
    try:
        child.watch(limits.wall_seconds, monitor)
        monitor.memory.observe(child.peak_at_exit)
        monitor.memory.check()
    except StoppedError as error:
        stop = error.stop
    except OSError:  # raised by the listener, as on a full disk
        child.ignore_output()
        child.close()
        raise
    elapsed = time.perf_counter() - started
    if child.status is not None:
        child.drain(_SECONDS_TO_DRAIN)
        if counting:
            child.terminate_descendants()
    elif log and stop and stop.reason == "time limit":
        child.interrupt(_SECONDS_TO_DRAIN)
    status = child.close()
    usage = Usage(elapsed, cpu_of_ended_children() - cpu_before, monitor.memory.peak)
    stop = stop or limits.cpu_stop(usage.cpu_seconds)
    return Run(stop or status, usage, child.keeper.printout())
