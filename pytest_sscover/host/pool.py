"""The hosts that a judge keeps from case to case."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from ..process.limits import Limits
from ..process.output import OutputLog
from .client import HostClient, JobResult, StepListener
from .counting_client import CountingClient
from .importing import ImportPath

LEAST_SECONDS_TO_PREPARE = 10
"""For what a short `timeout` is not meant to limit: reading, generating and importing."""

_MOST_HOSTS, _MOST_COUNTING_HOSTS = 32, 16


class HostKey(NamedTuple):
    """Which host is meant. Jobs with different keys never share a process."""

    module: str
    """It has the class `Jobs`."""
    name: str = ""
    function: ImportPath | None = None
    """To be imported before the first job."""


class HostPool:
    """The living hosts. Each serves until it fails or leaves something behind."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        """A temporary folder that lasts as long as the judge."""
        self._counting: dict[HostKey, CountingClient] = {}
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
        on_step: StepListener | None = None,
    ) -> JobResult:
        failure = self.start(key, limits)
        return failure or self._hosts[key].call(method, arguments, limits, log, on_step)

    def count(
        self, key: HostKey, arguments: Sequence[object], trivial: Sequence[object], limits: Limits
    ) -> JobResult:
        """Call `solve` under Valgrind. `trivial` holds its arguments for a trivial formula."""
        if not ((host := self._counting.get(key)) and host.alive):
            if len(self._counting) >= _MOST_COUNTING_HOSTS:
                self._counting.pop(next(iter(self._counting))).close()
            host = self._counting[key] = CountingClient(Path(mkdtemp(dir=self.scratch)))
            if (
                result := host.prepare(key.module, self._import_arguments(key), trivial, limits)
            ).stop:
                return result
        return host.count(arguments, limits)

    def _import_arguments(self, key: HostKey) -> list[object] | None:
        function = key.function
        return [function.target, function.search_path(self.search_path)] if function else None

    def start(self, key: HostKey, limits: Limits) -> JobResult | None:
        """See that the host is ready. Returns how its import ended, if that failed."""
        if (host := self._hosts.pop(key, None)) and host.alive:
            self._hosts[key] = host  # the one that was used last stands last
            return None
        if len(self._hosts) >= _MOST_HOSTS:
            self._hosts.pop(next(iter(self._hosts))).close()
        host = self._hosts[key] = HostClient(key.module)
        if not (arguments := self._import_arguments(key)):
            return None
        result = host.load(
            arguments, Limits(max(limits.seconds, LEAST_SECONDS_TO_PREPARE), limits.memory)
        )
        if not (stop := result.stop):
            return None
        return result._replace(stop=stop._replace(kind=stop.kind and f"{stop.kind} on import"))
