"""What a worker tells its owner: any number of stages, then one reply."""

import math
import pickle
from multiprocessing.connection import Connection
from typing import Any, NamedTuple


class Stage(NamedTuple):
    """The worker goes on without waiting for an answer."""

    seconds: float = math.inf
    """How long it may stay silent from now."""
    note: Any = None
    """What the owner should know if it does not come back."""


class Owner:
    """The worker's end."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def request(self) -> Any:
        return self._connection.recv()

    def announce(self, note: object, seconds: float = math.inf) -> None:
        self.reply(Stage(seconds, note))

    def reply(self, message: object) -> None:
        self._connection.send_bytes(pickle.dumps(message))
