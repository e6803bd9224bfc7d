"""The ways in which a process fails to deliver, in words."""

import signal

from ..core.observation import Stop

SHELLS_OWN_STATUSES = 126
"""From here up, a shell says that a program could not start, or was killed."""


class StoppedError(Exception):
    """The process gave no answer, or passed a limit."""

    def __init__(self, stop: Stop) -> None:
        super().__init__(stop.cause)
        self.stop = stop


def out_of_time(seconds: float, clock: str = "") -> Stop:
    return Stop("time limit", f"no answer within {seconds:g} s {clock}".rstrip())


def died(status: int, who: str = "its process") -> Stop:
    if status >= 0:
        return Stop("failure", f"{who} exited with status {status}", f"exit {status}")
    name = {number.value: number.name for number in signal.Signals}.get(-status)
    name = name or f"signal {-status}"
    return Stop("failure", f"{who} was killed by {name}", name)
