"""The jobs of a host under Valgrind, which imports once and forks for each formula.

A fork starts a new count, so the work gets a process of its own between two others:

    this host ─► one that builds the input ─► one that works ─► one that reports

Only the third is counted, with all that it starts. The host itself never sees a formula, so a count
does not depend on which cases came before it.
"""

import contextlib
import ctypes
import gc
import marshal
import os
import sys
import threading
import traceback
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from ..process import tree
from .jobs import Job, Reply

# The hooks that `os.fork` runs would add a few hundred instructions of noise to each count.
_fork = ctypes.PyDLL(None).fork


class Jobs:
    """What a counting host can be asked to do. It wraps the jobs of an adapter's module."""

    def load(self, module: str, function: list[Any] | None) -> Job:
        def work() -> None:
            self._jobs = import_module(module).Jobs()
            if function:
                self._jobs.load(*function).work()

        return Job(work, lambda _: {})

    def warm_up(self, trivial: list[Any]) -> Job:
        """Solving a trivial formula brings in the imports that a function makes late."""

        def work() -> None:
            with contextlib.suppress(Exception):
                self._jobs.solve(*trivial).work_without_reports()
            if threading.active_count() > 1 or tree.running(tree.children(os.getpid())):
                raise RuntimeError("it keeps threads or processes from one formula to the next")

        return Job(work, lambda _: {})

    def count(self, mailbox: str, idle: bool) -> Job:
        """The file holds the arguments of `solve`, and then the reply. `idle` skips the work."""
        path = Path(mailbox)

        def build() -> None:
            job: Job = self._jobs.solve(*marshal.loads(path.read_bytes()))
            path.write_bytes(marshal.dumps({"raised": ("it failed", None)}))
            job = Job(lambda: None, lambda _: {}) if idle else job
            builder = os.getpid()
            gc.collect()
            _in_a_child(lambda: work(job, builder))

        def work(job: Job, builder: int) -> None:
            found = job.work_without_reports()
            _in_a_child(lambda: report(job.report(found), builder))

        def report(reply: Reply, builder: int) -> None:
            summary = {"verdict": reply.get("verdict"), "not counted": [builder, os.getpid()]}
            path.write_bytes(marshal.dumps(summary))

        return Job(lambda: _in_a_child(build), lambda _: marshal.loads(path.read_bytes()))


def _in_a_child(action: Callable[[], None]) -> None:
    if child := _fork():
        os.waitpid(child, 0)
        return
    try:
        action()
    except BaseException:  # noqa: BLE001 - the child must never return to the host's loop
        traceback.print_exc(file=sys.__stderr__)
    os._exit(0)
