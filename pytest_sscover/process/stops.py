"""Describing how a process failed to answer: by running out of time, or by dying."""

import signal

from ..core.observation import Stop

FIRST_SHELL_STATUS = 126
"""The lowest exit status by which a shell says that a program could not start, or was killed."""


class StoppedError(Exception):
    """A process died without an answer, or passed a limit. The attribute `stop` says which."""

    def __init__(self, stop: Stop) -> None:
        super().__init__(stop.cause)
        self.stop = stop


def out_of_time(seconds: float, clock: str = "") -> Stop:
    """Return a description of a timeout. `clock` is a phrase to add, such as "of CPU time"."""
    return Stop("time limit", f"no answer within {seconds:g} s {clock}".rstrip())


def died(status: int, who: str = "its process") -> Stop:
    """Return a description of a process's death from its exit status, negative for a signal.

    `who` is the subject of the description's sentence.
    """
    if status >= 0:
        return Stop("failure", f"{who} exited with status {status}", f"exit {status}")
    try:
        name = signal.Signals(-status).name
    except ValueError:
        name = f"signal {-status}"
    return Stop("failure", f"{who} was killed by {name}", name)
