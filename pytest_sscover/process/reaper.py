"""The program that forks a worker process and cleans up after it, called the reaper.

The reaper does no other work, so it can always respond. It shares a pipe, called the lifeline, with
the owner: the process that started it through `Worker`. When the worker dies, or the owner writes
to the lifeline or closes it, as by dying, the reaper kills every process that the worker has
started. It then removes the scratch folder, and sends the worker's exit status down the lifeline.
"""

import contextlib
import os
import shutil
import signal
import tempfile
import threading
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NoReturn

from . import tree
from .channel import Owner
from .crash_site import print_site_of_fatal_signals


def main(module: str, *descriptors: str) -> None:
    """Fork a worker process that calls `serve` in `module`, wait for it to end, and clean up."""
    requests, stages, lifeline = (Connection(int(descriptor)) for descriptor in descriptors)
    tree.adopt_orphans()
    scratch = Path(tempfile.mkdtemp(prefix="sscover-"))
    worker_pid = os.fork()
    if worker_pid == 0:
        lifeline.close()
        _run_worker(module, Owner(requests, stages), scratch)
    requests.close()
    stages.close()
    threading.Thread(target=_kill_when_released, args=(lifeline, worker_pid), daemon=True).start()
    _, wait_status = os.waitpid(worker_pid, 0)
    status = os.waitstatus_to_exitcode(wait_status)
    tree.kill_children()
    shutil.rmtree(scratch, ignore_errors=True)
    with contextlib.suppress(OSError):
        lifeline.send(status)
    tree.kill_group(0)  # the reaper's own group, and so the reaper too


def _run_worker(module: str, owner: Owner, scratch: Path) -> NoReturn:
    """Serve a worker process's requests with `serve` in `module`, and exit when they end."""
    tree.adopt_orphans()
    print_site_of_fatal_signals()
    # A background job ignores Ctrl-C, and the solvers would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    serve = import_module(module).serve  # after the fork, since the reaper must stay small
    with contextlib.suppress(EOFError, ConnectionError):
        serve(owner, scratch)
    os._exit(0)


def _kill_when_released(lifeline: Connection, worker_pid: int) -> None:
    """Kill the worker process once its owner writes to the pipe `lifeline`, or closes it."""
    lifeline.poll(None)
    tree.kill(tree.with_descendants([worker_pid]))
