"""A process that we start and watch, together with all that it starts in turn."""

import contextlib
import fcntl
import math
import os
import signal
import subprocess
import time
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import IO, ClassVar

from . import tree
from .channel import readable
from .instructions import InstructionCounter
from .limits import Monitor
from .memory import peak_at_exit
from .output import OutputLog
from .printout import Listener, PrintoutKeeper, Stream
from .stops import StoppedError, out_of_time

_PIPE_BYTES = 2**20
_FIRST_SAMPLE, _SAMPLE_INTERVAL = 0.001, 0.01
_MOST_TIME_SAMPLING = 0.1
_SECONDS_TO_END = 10


class Child:
    """A running process, with all that it starts in turn.

    Several may live at once, but only one works at a time. So any orphan is that one's.
    """

    _living: ClassVar[set[int]] = set()

    def __init__(
        self,
        arguments: Sequence[str],
        *,
        folder: Path | None = None,
        variables: Iterable[tuple[str, str]] = (),
        standard_input: IO[bytes] | None = None,
        descriptors: Sequence[int] = (),
        listener: Listener = lambda *_: None,
        counter: InstructionCounter | None = None,
    ) -> None:
        """`listener` gets all that it prints. With a `counter`, it runs under Valgrind."""
        self._counter = counter
        self._exits = _exit_signals()
        environment = counter.environment() if counter else os.environ
        self._process = process = subprocess.Popen(
            counter.wrapped(arguments) if counter else arguments,
            env={**environment, **dict(variables)},
            cwd=folder,
            stdin=standard_input or subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            pass_fds=descriptors,
            process_group=0,  # a script that ends with `kill 0` must not take us with it
        )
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
            with contextlib.suppress(AttributeError, OSError):  # so that it seldom waits for us
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        self.keeper = PrintoutKeeper()
        self.log: OutputLog | None = None
        self.peak_at_exit = 0

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def status(self) -> int | None:
        """How it ended, if it has."""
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
        """Wait for the descriptor `until` to be readable (true), or for the process to end.

        Of its limit of `seconds`, the process has already `spent` so many.

        Raises:
            StoppedError: It passed a limit first. It is still to be closed.
        """
        watched = {self._exits, *self._streams, *([until] if until else ())}
        now = time.monotonic()
        deadline = now + seconds - spent
        sample_due = now + _FIRST_SAMPLE if monitor else math.inf
        while True:
            ended = self.status is not None  # then one more look finds all that it wrote
            ready = readable(watched, 0 if ended else min(deadline, sample_due) - now)
            watched -= {descriptor for descriptor in ready - {until} if not self._read(descriptor)}
            if until in ready or ended:
                return until in ready
            if (now := time.monotonic()) >= deadline and self.status is None:
                raise StoppedError(out_of_time(seconds))
            if monitor and now >= sample_due:
                sample_due = now + self._sample(monitor)

    def drain(self, seconds: float) -> None:
        """After its end, a helper such as `tee` may still be passing its output on."""
        deadline, unfinished = time.monotonic() + seconds, set(self._streams)
        while unfinished and (left := deadline - time.monotonic()) > 0:
            unfinished -= {
                stream for stream in readable(unfinished, left) if not self._read(stream)
            }

    def ignore_output(self) -> None:
        """Pass no more of its output to the listener."""
        self._listener = lambda *_: None

    def interrupt(self, seconds: float) -> None:
        """Send Ctrl-C, on which many solvers print their statistics. Only the log gets those."""
        keeper, self.keeper = self.keeper, PrintoutKeeper()
        self.ignore_output()
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGINT)
        self.drain(seconds)
        self.keeper = keeper

    def end_the_others(self) -> None:
        """Ask all that it has started to end, and wait. Valgrind has no count of what is killed."""
        deadline = time.monotonic() + _SECONDS_TO_END
        while (others := tree.running(self._processes()[1:])) and time.monotonic() < deadline:
            tree.kill(others, signal.SIGTERM)
            time.sleep(_SAMPLE_INTERVAL)

    def _processes(self) -> list[int]:
        """This one first."""
        orphans = set(tree.children(os.getpid())) - self._living
        return tree.with_descendants([self.pid, *orphans])

    def _sample(self, monitor: Monitor) -> float:
        """Returns how long to wait for the next one."""
        started = time.thread_time()
        if self._counter:
            self._counter.save_parts()
        monitor.sample(self._processes())
        return max(_SAMPLE_INTERVAL, (time.thread_time() - started) / _MOST_TIME_SAMPLING)

    def _read(self, descriptor: int) -> bool:
        """False at the stream's end."""
        try:
            chunk = os.read(descriptor, _PIPE_BYTES)
        except BlockingIOError:
            return True
        if stream := self._streams.get(descriptor):
            self._listener(stream, chunk)
            self.keeper.add(stream, chunk)
            if self.log:
                self.log.add(chunk)
        return bool(chunk)

    def close(self) -> int:
        """Kill whatever is left. Returns how the process ended."""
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
def _exit_signals() -> int:
    """A descriptor that is readable once a child has ended. Its pipes may outlive it."""
    readable, writable = os.pipe()
    os.set_blocking(writable, False)
    signal.set_wakeup_fd(writable, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    return readable
