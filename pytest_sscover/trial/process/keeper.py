"""The far side of `Worker`: a process that does the work, under a keeper that cleans up after it.

The keeper runs no solver, so it can always answer. When the worker dies, or its owner lets go of
the lifeline for whatever reason, the keeper kills everything that the worker ever started.
"""

import contextlib
import ctypes
import faulthandler
import os
import shutil
import signal
import sys
import tempfile
import threading
from importlib import import_module
from multiprocessing.connection import Connection

_PR_SET_CHILD_SUBREAPER = 36
_TIMERS = (signal.ITIMER_REAL, signal.ITIMER_VIRTUAL, signal.ITIMER_PROF)


def main(requests: Connection, lifeline: Connection) -> None:
    _adopt_orphans()
    scratch = tempfile.mkdtemp(prefix="sscover-")
    if not (worker := os.fork()):
        lifeline.close()
        os.environ["SSCOVER_SCRATCH"] = scratch
        _serve(requests)
        os._exit(0)
    requests.close()
    threading.Thread(target=_watch, args=(lifeline,), daemon=True).start()
    status = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
    while _has_children():
        _kill_descendants()
    shutil.rmtree(scratch, ignore_errors=True)
    with contextlib.suppress(OSError):
        lifeline.send(status)
    os.killpg(0, signal.SIGKILL)  # where orphans cannot be adopted, they are still in our group


def _serve(requests: Connection) -> None:
    _adopt_orphans()
    faulthandler.enable()
    os.set_inheritable(requests.fileno(), False)
    pid = os.getpid()
    import_module("..tasks", __package__).warm_up()  # only now: the keeper must stay small
    at_first = _process_state()
    with contextlib.suppress(EOFError, ConnectionError):
        # What the owner can import, as through pytest's `pythonpath`, a solver can too.
        sys.path += [entry for entry in requests.recv() if entry not in sys.path]
        while True:
            task, arguments = requests.recv()
            answer = task(*arguments)
            if os.getpid() != pid:  # a solver forked, and its child came back too
                return
            requests.send((answer, _process_state() != at_first))


def _process_state() -> tuple[object, ...]:
    """What a solver might leave behind, to upset a later case."""
    streams = [(stream, getattr(stream, "closed", None)) for stream in (sys.stdout, sys.stderr)]
    timers = [signal.getitimer(timer) for timer in _TIMERS]
    return _has_children(), threading.active_count(), os.stat(".").st_ino, streams, timers  # noqa: PTH116


def _watch(lifeline: Connection) -> None:
    lifeline.poll(None)
    _kill_descendants()


def _adopt_orphans() -> None:
    """So that a child which detaches itself is still found."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _has_children() -> bool:
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


def _kill_descendants() -> None:
    import psutil

    for process in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            process.kill()


if __name__ == "__main__":
    main(*(Connection(int(descriptor)) for descriptor in sys.argv[1:]))
