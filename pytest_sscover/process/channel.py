"""What a worker tells its owner: any number of stages, then one reply.

Stages have a pipe of their own, which the owner does not wait on at first. Waking it for each would
cost more than a small case does.
"""

import math
import pickle
import select
from collections.abc import Iterable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

NO_MORE_STAGES = b""
_LONGEST_WAIT = 60


class Stage(NamedTuple):
    """A worker's notice of what it does next. It goes on without waiting for an answer."""

    seconds: float = math.inf
    """How long it may stay silent from now."""
    note: Any = None
    """What the owner should know if it does not come back."""


class Owner:
    """The process that owns a worker, as the worker sees it."""

    def __init__(self, requests: Connection, stages: Connection) -> None:
        self._requests = requests
        self._stages = stages

    def request(self) -> Any:
        return self._requests.recv()

    def announce(self, note: object, seconds: float = math.inf) -> None:
        send(self._stages, Stage(seconds, note))

    def reply(self, message: object) -> None:
        self._stages.send_bytes(NO_MORE_STAGES)
        send(self._requests, message)


def send(connection: Connection, message: object) -> None:
    connection.send_bytes(pickle.dumps(message))  # its own `send` builds a pickler each time


def readable(descriptors: Iterable[int], seconds: float) -> set[int]:
    """Those that can be read, or have closed. It may return early with none."""
    poller = select.poll()
    for descriptor in descriptors:
        poller.register(descriptor, select.POLLIN)
    return {found for found, _ in poller.poll(1000 * min(max(seconds, 0), _LONGEST_WAIT))}
