"""A subprocess that is watched and killed together with all of its descendants."""

import contextlib
import fcntl
import math
import os
import signal
import subprocess
import time
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import IO, ClassVar

from . import tree
from .channel import readable
from .environment import INHERITED, Environment
from .instructions import InstructionCounter
from .limits import Monitor
from .memory import peak_at_exit
from .output import Listener, OutputLog, PrintoutKeeper, Stream, ignore
from .stops import StoppedError, out_of_time

_PIPE_BYTES = 2**20
_SECONDS_TO_FIRST_SAMPLE = 0.001
_SECONDS_BETWEEN_SAMPLES = 0.01
_MOST_SHARE_OF_TIME_SAMPLING = 0.1
_SECONDS_TO_END = 10


class Child:
    """A running subprocess, together with all of its descendants.

    Several children may be alive at once, but only one works at a time. So any orphaned process is
    taken to belong to the child that is working.
    """

    _living: ClassVar[set[int]] = set()
    """The ids of all the subprocesses that this class has started and not yet closed."""

    def __init__(
        self,
        arguments: Sequence[str],
        *,
        folder: Path | None = None,
        environment: Environment = INHERITED,
        standard_input: IO[bytes] | None = None,
        descriptors: Sequence[int] = (),
        listener: Listener = ignore,
        counter: InstructionCounter | None = None,
    ) -> None:
        """Start the process, under Valgrind if there is a `counter`.

        The process inherits `descriptors`, and `listener` gets all of its output.
        """
        self._counter = counter
        self._sigchld = sigchld_descriptor()
        inherited = counter.environment() if counter else os.environ
        start = partial(
            subprocess.Popen,
            counter.wrapped(arguments) if counter else arguments,
            env=environment.applied_to(inherited),
            cwd=folder or environment.folder,
            stdin=standard_input or subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            pass_fds=descriptors,
            process_group=0,  # so that a script's `kill 0` does not kill the harness
        )
        process = self._process = environment.call_inside(start)
        self._living.add(process.pid)
        assert process.stdout
        assert process.stderr
        self._listener = listener
        self._streams: dict[int, Stream] = {
            process.stdout.fileno(): "stdout",
            process.stderr.fileno(): "stderr",
        }
        for descriptor in self._streams:
            os.set_blocking(descriptor, False)
            # With a large pipe, the process seldom has to wait for its output to be read.
            with contextlib.suppress(AttributeError, OSError):
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self.keeper = PrintoutKeeper()
        """The collector of the parts of the output that tell how the process failed."""
        self.log: OutputLog | None = None
        """The log to which the output is added, if the caller sets a log."""
        self.peak_at_exit = 0
        """The peak memory in bytes that the kernel reported at the exit, or 0 if unknown."""

    @property
    def pid(self) -> int:
        """The id of the process, which is also the id of its process group."""
        return self._process.pid

    @property
    def status(self) -> int | None:
        """The exit status, which is negative after a signal, or None while the process runs."""
        if self._process.returncode is None:
            ended, status, usage = os.wait4(self.pid, os.WNOHANG)
            if ended:
                self._process.returncode = os.waitstatus_to_exitcode(status)
                self.peak_at_exit = peak_at_exit(usage)
        return self._process.returncode

    def watch(
        self,
        seconds: float,
        monitor: Monitor | None = None,
        until: int | None = None,
        spent: float = 0,
    ) -> bool:
        """Read the output until the process ends, or the descriptor `until` becomes readable.

        Return whether `until` is readable. The time limit is `seconds`, of which the process has
        already used `spent`. `monitor` gets regular samples of memory and CPU time.

        Raises:
            StoppedError: The process passed a limit. The caller must still close the child.
        """
        watched = {self._sigchld, *self._streams}
        if until:
            watched.add(until)
        now = time.monotonic()
        deadline = now + seconds - spent
        sample_due = now + _SECONDS_TO_FIRST_SAMPLE if monitor else math.inf
        while True:
            # After the process has ended, one more poll finds all that it wrote.
            ended = self.status is not None
            seconds_to_wait = 0 if ended else min(deadline, sample_due) - now
            ready = readable(watched, seconds_to_wait)
            for descriptor in ready - {until}:
                if not self._read(descriptor):
                    watched.discard(descriptor)
            if until in ready or ended:
                return until in ready
            now = time.monotonic()
            if now >= deadline and self.status is None:
                raise StoppedError(out_of_time(seconds))
            if monitor and now >= sample_due:
                sample_due = now + self._sample(monitor)

    def drain(self, seconds: float) -> None:
        """Read the output until stdout and stderr are closed, for at most `seconds`.

        After the process has ended, a descendant such as `tee` may still be passing its output on.
        """
        deadline = time.monotonic() + seconds
        open_streams = set(self._streams)
        while open_streams:
            seconds_left = deadline - time.monotonic()
            if seconds_left <= 0:
                return
            for descriptor in readable(open_streams, seconds_left):
                if not self._read(descriptor):
                    open_streams.discard(descriptor)

    def ignore_output(self) -> None:
        """Stop passing the output to the listener."""
        self._listener = ignore

    def interrupt(self, seconds: float) -> None:
        """Send SIGINT, and read the output for at most `seconds` more, into the log alone.

        Many solvers print their statistics on SIGINT.
        """
        keeper = self.keeper
        self.keeper = PrintoutKeeper()
        self.ignore_output()
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGINT)
        self.drain(seconds)
        self.keeper = keeper

    def terminate_descendants(self) -> None:
        """Send SIGTERM to the process's descendants, and wait a while for them to end.

        Valgrind writes no count for a process that gets SIGKILL.
        """
        deadline = time.monotonic() + _SECONDS_TO_END
        while True:
            descendants = tree.running(self._processes()[1:])
            if not descendants or time.monotonic() >= deadline:
                return
            tree.kill(descendants, signal.SIGTERM)
            time.sleep(_SECONDS_BETWEEN_SAMPLES)

    def _processes(self) -> list[int]:
        """Return the ids of the process, which comes first, and of its descendants and orphans."""
        orphans = set(tree.children(os.getpid())) - self._living
        return tree.with_descendants([self.pid, *orphans])

    def _sample(self, monitor: Monitor) -> float:
        """Check the processes' memory and CPU time, and return the seconds until the next check."""
        started = time.thread_time()
        if self._counter:
            self._counter.save_parts()
        monitor.sample(self._processes())
        seconds_sampling = time.thread_time() - started
        return max(_SECONDS_BETWEEN_SAMPLES, seconds_sampling / _MOST_SHARE_OF_TIME_SAMPLING)

    def _read(self, descriptor: int) -> bool:
        """Read one chunk from a descriptor and pass any output on. Return False at end of file."""
        try:
            chunk = os.read(descriptor, _PIPE_BYTES)
        except BlockingIOError:
            return True
        stream = self._streams.get(descriptor)
        if stream:
            self._listener(stream, chunk)
            self.keeper.add(stream, chunk)
            if self.log:
                self.log.add(chunk)
        return bool(chunk)

    def close(self) -> int:
        """Kill the process and its descendants, and return the process's exit status."""
        if self.pid in self._living:
            tree.kill_group(self.pid)
            with self._process:
                if self.status is None:
                    tree.kill([self.pid])
                self._process.wait()
                self._living.remove(self.pid)
                tree.kill_children(spared=self._living)
                for descriptor in self._streams:
                    self._read(descriptor)
        return self._process.returncode


@cache
def sigchld_descriptor() -> int:
    """Return a descriptor that becomes readable whenever a child process ends.

    The child's pipes do not show its end, since a descendant may keep them open. The first call
    must come from the main thread.
    """
    read_end, write_end = os.pipe()
    os.set_blocking(write_end, False)
    signal.set_wakeup_fd(write_end, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)  # only a handled signal wakes the descriptor
    return read_end
