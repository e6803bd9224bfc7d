"""The pool of hosts, which are kept alive from case to case."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from ..process.environment import INHERITED, Environment, Variables
from ..process.limits import Limits
from ..process.output import OutputLog
from .client import HostClient, JobResult, StepListener
from .counting_client import CountingClient
from .importing import ImportPath

LEAST_SECONDS_TO_PREPARE = 10
"""The least timeout for reading, generating or importing, however short the solver's timeout is."""

_MOST_HOSTS = 32
_MOST_COUNTING_HOSTS = 16


class HostKey(NamedTuple):
    """The identity of a host. Requests with different keys never share a host."""

    module: str
    """The name of the module whose class `Jobs` serves the requests."""
    name: str = ""
    """Any text, such as a solver's name, that tells apart two hosts of one module."""
    function: ImportPath | None = None
    """The function or class that the host imports before its first request, if any."""
    environment: Environment = INHERITED


class HostPool:
    """The judge's hosts, each reused until a job fails or leaves a trace."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        """A temporary folder that lasts as long as the judge."""
        self.search_path: Sequence[str] = ()
        """The `sys.path` of the judge's client, so that pytest's `pythonpath` holds in hosts."""
        self._hosts: dict[HostKey, HostClient] = {}
        """The hosts that are not under Valgrind, the least recently used first."""
        self._counting_hosts: dict[HostKey, CountingClient] = {}

    def call(
        self,
        key: HostKey,
        method: str,
        arguments: Sequence[object],
        limits: Limits,
        log: OutputLog | None = None,
        on_step: StepListener | None = None,
        variables: Variables = (),
    ) -> JobResult:
        """Have the host for `key` do `Jobs.<method>(*arguments)`, and return the result.

        The host is started if need be. If it then fails to import its code, the result is that of
        the import.
        """
        failure = self.start(key, limits, log)
        return failure or self._hosts[key].call(method, arguments, limits, log, on_step, variables)

    def count(
        self,
        key: HostKey,
        arguments: Sequence[object],
        trivial_arguments: Sequence[object],
        limits: Limits,
        variables: Variables = (),
    ) -> JobResult:
        """Solve in a host under Valgrind, and return a result with the instructions.

        `arguments` are for `Jobs.solve`. A new host first warms up on `trivial_arguments`, which
        are those for a trivial formula.
        """
        host = self._counting_hosts.get(key)
        if not (host and host.alive):
            if len(self._counting_hosts) >= _MOST_COUNTING_HOSTS:
                oldest = next(iter(self._counting_hosts))
                self._counting_hosts.pop(oldest).close()
            folder = Path(mkdtemp(dir=self.scratch))
            host = self._counting_hosts[key] = CountingClient(folder, key.environment)
            import_arguments = self._import_arguments(key)
            result = host.prepare(key.module, import_arguments, trivial_arguments, limits)
            if result.stop:
                return result
        return host.count(arguments, limits, variables)

    def start(self, key: HostKey, limits: Limits, log: OutputLog | None = None) -> JobResult | None:
        """Start the host for `key` unless it is running, and have it import its code.

        Return the result of the import if that fails, and otherwise None.
        """
        host = self._hosts.pop(key, None)
        if host and host.alive:
            self._hosts[key] = host  # at the end, as the most recently used
            return None
        if len(self._hosts) >= _MOST_HOSTS:
            least_recently_used = next(iter(self._hosts))
            self.discard(least_recently_used)
        host = self._hosts[key] = HostClient(key.module, key.environment)

        import_arguments = self._import_arguments(key)
        if not import_arguments:
            return None
        seconds = max(limits.seconds, LEAST_SECONDS_TO_PREPARE)
        result = host.load(import_arguments, Limits(seconds, limits.memory), log)
        stop = result.stop
        if not stop:
            return None
        if stop.kind:
            stop = stop._replace(kind=f"{stop.kind} on import")
        return result._replace(stop=stop)

    def discard(self, key: HostKey) -> None:
        """Kill the host for `key`, if any, so that the next request gets a new one."""
        if key in self._hosts:
            self._hosts.pop(key).close()

    def _import_arguments(self, key: HostKey) -> list[object] | None:
        """Return the `module:function` and `sys.path` for a host's import, if any."""
        if not key.function:
            return None
        return [key.function.target, key.function.search_path(self.search_path)]
