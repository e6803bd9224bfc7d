"""The messages between a server and its client.

The client sends a pickled request. The server announces any number of stages of its work, each with
a timeout, then sends `NO_MORE_STAGES`, and then one reply.

Stages have a pipe of their own, which the client does not wait on at first. Waking the client for
each stage would cost more than a small case does.
"""

import math
import pickle
import select
from collections.abc import Iterable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

NO_MORE_STAGES = b""
"""The message by which a server says that its work is done, and its reply comes next."""
_LONGEST_WAIT_SECONDS = 60


class Stage(NamedTuple):
    """A server's notice of what it does next. It goes on without awaiting an answer."""

    seconds: float = math.inf
    """The time within which the server must announce its next stage, or reply."""
    note: Any = None
    """What the client should know if the server hangs or dies in this stage."""


class Client:
    """A server's connection to its client."""

    def __init__(self, requests: Connection, stages: Connection) -> None:
        self._requests = requests
        self._stages = stages

    def request(self) -> Any:
        """Wait for the client's next request, and return it."""
        return self._requests.recv()

    def announce(self, note: object, seconds: float = math.inf) -> None:
        """Tell the client that a stage begins, and may last `seconds`.

        The client reads `note` if the server hangs or dies in the stage.
        """
        send(self._stages, Stage(seconds, note))

    def reply(self, message: object) -> None:
        """Tell the client that its request is done, and send it the reply."""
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
