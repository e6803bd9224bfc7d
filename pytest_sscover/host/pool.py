"""The hosts that a judge keeps from case to case."""

from collections.abc import Sequence
from typing import NamedTuple

from ..process.limits import Limits
from ..process.output import OutputLog
from .client import HostClient, JobResult
from .importing import ImportPath

LEAST_SECONDS_TO_PREPARE = 10
"""For what a short `timeout` is not meant to limit: reading, generating and importing."""

_MOST_HOSTS = 32


class HostKey(NamedTuple):
    """Which host is meant. Jobs with different keys never share a process."""

    module: str
    """It has the class `Jobs`."""
    name: str = ""
    function: ImportPath | None = None
    """To be imported before the first job."""


class HostPool:
    """The living hosts. Each serves until it fails or leaves something behind."""

    def __init__(self) -> None:
        self._hosts: dict[HostKey, HostClient] = {}
        self.search_path: Sequence[str] = ()
        """What our owner can import, as through pytest's `pythonpath`, a function can too."""

    def call(
        self,
        key: HostKey,
        method: str,
        arguments: Sequence[object],
        limits: Limits,
        log: OutputLog | None = None,
    ) -> JobResult:
        failure = self.start(key, limits)
        return failure or self._hosts[key].call(method, arguments, limits, log)

    def start(self, key: HostKey, limits: Limits) -> JobResult | None:
        """See that the host is ready. Returns how its import ended, if that failed."""
        if (host := self._hosts.pop(key, None)) and host.alive:
            self._hosts[key] = host  # the one that was used last stands last
            return None
        if len(self._hosts) >= _MOST_HOSTS:
            self._hosts.pop(next(iter(self._hosts))).close()
        host = self._hosts[key] = HostClient(key.module)
        if not (function := key.function):
            return None
        arguments = [function.target, function.search_path(self.search_path)]
        result = host.load(
            arguments, Limits(max(limits.seconds, LEAST_SECONDS_TO_PREPARE), limits.memory)
        )
        if not (stop := result.stop):
            return None
        return result._replace(stop=stop._replace(kind=stop.kind and f"{stop.kind} on import"))
