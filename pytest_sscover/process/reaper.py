"""The reaper: the program that forks a server and cleans up after it.

The reaper does no other work, so it can always respond. It shares a pipe, called the lifeline, with
the client, which started it through `Server`. When the server dies, or the client writes to the
lifeline or closes it, as by dying, the reaper kills every process that the server has started. It
then removes the scratch folder, and sends the server's exit status down the lifeline.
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
from .channel import Client
from .crash_site import print_site_of_fatal_signals


def main(module: str, *descriptors: str) -> None:
    """Fork a server that calls `serve` in `module`, wait for it to end, and clean up."""
    requests, stages, lifeline = (Connection(int(descriptor)) for descriptor in descriptors)
    tree.adopt_orphans()
    scratch = Path(tempfile.mkdtemp(prefix="sscover-"))
    server_pid = os.fork()
    if server_pid == 0:
        lifeline.close()
        _run_server(module, Client(requests, stages), scratch)
    requests.close()
    stages.close()
    threading.Thread(target=_kill_when_released, args=(lifeline, server_pid), daemon=True).start()
    _, wait_status = os.waitpid(server_pid, 0)
    status = os.waitstatus_to_exitcode(wait_status)
    tree.kill_children()
    shutil.rmtree(scratch, ignore_errors=True)
    with contextlib.suppress(OSError):
        lifeline.send(status)
    tree.kill_group(0)  # the reaper's own group, and so the reaper too


def _run_server(module: str, client: Client, scratch: Path) -> NoReturn:
    """Serve the client's requests with `serve` in `module`, and exit when they end."""
    tree.adopt_orphans()
    print_site_of_fatal_signals()
    # A background job ignores Ctrl-C, and the solvers would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    serve = import_module(module).serve  # after the fork, since the reaper must stay small
    with contextlib.suppress(EOFError, ConnectionError):
        serve(client, scratch)
    os._exit(0)


def _kill_when_released(lifeline: Connection, server_pid: int) -> None:
    """Kill the server once its client writes to the lifeline, or closes it."""
    lifeline.poll(None)
    tree.kill(tree.with_descendants([server_pid]))
