"""The protocol between a worker process and its owner.

The owner sends a pickled request. The worker announces any number of stages, each with a timeout,
then sends `NO_MORE_STAGES`, and then one reply.

Stages have a pipe of their own, which the owner does not wait on at first. Waking the owner for
each stage would cost more than a small case does.
"""

import math
import pickle
import select
from collections.abc import Iterable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

NO_MORE_STAGES = b""
"""The message on the pipe of stages that says that the reply comes next."""
_LONGEST_WAIT_SECONDS = 60


class Stage(NamedTuple):
    """A worker's notice of what it does next. The worker goes on without waiting for an answer."""

    seconds: float = math.inf
    """The time within which the worker must announce another stage, or reply."""
    note: Any = None
    """What the owner should know if the worker hangs or dies in this stage."""


class Owner:
    """A worker's connection to the process that owns the worker."""

    def __init__(self, requests: Connection, stages: Connection) -> None:
        self._requests = requests
        self._stages = stages

    def request(self) -> Any:
        """Wait for the owner's next request, and return the request."""
        return self._requests.recv()

    def announce(self, note: object, seconds: float = math.inf) -> None:
        """Tell the owner that a stage begins, which may last for `seconds`.

        The owner reads `note` if the worker hangs or dies in the stage.
        """
        send(self._stages, Stage(seconds, note))

    def reply(self, message: object) -> None:
        """End the last stage, and send the reply to the current request."""
        self._stages.send_bytes(NO_MORE_STAGES)
        send(self._requests, message)


def send(connection: Connection, message: object) -> None:
    """Send a message more cheaply than `Connection.send`, which builds a pickler each time."""
    connection.send_bytes(pickle.dumps(message))


def readable(descriptors: Iterable[int], seconds: float) -> set[int]:
    """Wait up to `seconds`, and return the descriptors that can be read or have been closed.

    A long wait may end early with an empty set, so the caller must keep its own deadline.
    """
    poller = select.poll()
    for descriptor in descriptors:
        poller.register(descriptor, select.POLLIN)
    milliseconds = 1000 * min(max(seconds, 0), _LONGEST_WAIT_SECONDS)
    return {descriptor for descriptor, _ in poller.poll(milliseconds)}
