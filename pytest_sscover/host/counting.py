"""Counting a solver's instructions in a host under Valgrind, which forks per formula.

The host imports the solver once. A fork starts a new count of instructions, so the solving gets a
process of its own between two others:

    the host ─► the builder of the input ─► the solving process ─► the reporter

Only the solving process is counted, with all that it starts. The host itself never sees a case's
formula, so a count does not depend on which cases came before it. The formula and the reply travel
through a file, the *mailbox*.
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
from .jobs import Job, Reply, empty_reply

# The hooks that `os.fork` runs would add a few hundred instructions of noise to each count.
_fork = ctypes.PyDLL(None).fork


class Jobs:
    """The jobs of a host under Valgrind, which count a solver's instructions.

    They wrap the class `Jobs` of another module, which runs the solver.
    """

    def load(self, module: str, import_arguments: list[Any] | None) -> Job:
        """Return the job of importing a solver, so that counts omit the import.

        The job imports `module`, and passes any `import_arguments` to that module's `Jobs.load`.
        """

        def work() -> None:
            self._jobs = import_module(module).Jobs()
            if import_arguments:
                self._jobs.load(*import_arguments).work()

        return Job(work, empty_reply)

    def warm_up(self, trivial_arguments: list[Any]) -> Job:
        """Return the job of solving a trivial formula, to trigger lazy imports.

        Later counts of instructions then leave those imports out. The job fails if the solver
        leaves threads or processes running, which a fork would lack.
        """

        def work() -> None:
            with contextlib.suppress(Exception):
                self._jobs.solve(*trivial_arguments).work_without_reports()
            if threading.active_count() > 1 or tree.running(tree.children(os.getpid())):
                raise RuntimeError("it keeps threads or processes from one formula to the next")

        return Job(work, empty_reply)

    def count(self, mailbox: str, idle: bool) -> Job:
        """Return the job of solving in a fork, whose instructions Valgrind counts.

        The file `mailbox` holds the arguments of `solve`, and afterwards the reply. An `idle` job
        forks but does not solve, which shows what the forks cost.
        """
        path = Path(mailbox)

        def build() -> None:
            job: Job = self._jobs.solve(*marshal.loads(path.read_bytes()))
            # This reply stands unless the reporter lives to replace it.
            path.write_bytes(marshal.dumps({"raised": ("it failed", None)}))
            if idle:
                job = Job(lambda: None, empty_reply)
            builder_pid = os.getpid()
            gc.collect()
            _run_in_child(lambda: solve(job, builder_pid))

        def solve(job: Job, builder_pid: int) -> None:
            result = job.work_without_reports()
            _run_in_child(lambda: report(job.report(result), builder_pid))

        def report(reply: Reply, builder_pid: int) -> None:
            summary = {"verdict": reply.get("verdict"), "not counted": [builder_pid, os.getpid()]}
            path.write_bytes(marshal.dumps(summary))

        return Job(lambda: _run_in_child(build), lambda _: marshal.loads(path.read_bytes()))


def _run_in_child(action: Callable[[], None]) -> None:
    """Call `action` in a forked process, and wait for that process to exit."""
    child_pid = _fork()
    if child_pid:
        os.waitpid(child_pid, 0)
        return
    try:
        action()
    except BaseException:  # noqa: BLE001 - the child must never return to the host's loop
        traceback.print_exc(file=sys.__stderr__)
    os._exit(0)
