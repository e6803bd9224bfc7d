"""The far side of `Worker`: a process that does the work, under a reaper that cleans up after it.

The reaper runs nothing else, so it can always answer. When the worker dies, or its owner lets go of
the lifeline for whatever reason, the reaper kills everything that the worker ever started.
"""

import contextlib
import faulthandler
import os
import shutil
import signal
import sys
import tempfile
import threading
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

from . import tree
from .channel import Owner


def main(module: str, requests: Connection, stages: Connection, lifeline: Connection) -> None:
    """The worker calls `serve(owner, scratch)` in that module."""
    tree.adopt_orphans()
    scratch = Path(tempfile.mkdtemp(prefix="sscover-"))
    if not (worker := os.fork()):
        lifeline.close()
        tree.adopt_orphans()
        faulthandler.enable()
        # A background job ignores Ctrl-C, and the solvers would inherit that.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        serve = import_module(module).serve  # only now, since the reaper must stay small
        with contextlib.suppress(EOFError, ConnectionError):
            serve(Owner(requests, stages), scratch)
        os._exit(0)
    requests.close()
    stages.close()
    threading.Thread(target=_watch, args=(lifeline, worker), daemon=True).start()
    status = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
    tree.kill_children()
    shutil.rmtree(scratch, ignore_errors=True)
    with contextlib.suppress(OSError):
        lifeline.send(status)
    tree.kill_group(0)


def _watch(lifeline: Connection, worker: int) -> None:
    lifeline.poll(None)
    tree.kill(tree.with_descendants([worker]))


if __name__ == "__main__":
    main(sys.argv[1], *(Connection(int(descriptor)) for descriptor in sys.argv[2:]))
