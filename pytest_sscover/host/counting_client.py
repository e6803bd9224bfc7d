"""Sending formulas to a host under Valgrind, to count a solver's instructions."""

import marshal
from collections.abc import Sequence
from pathlib import Path

from ..process.environment import Environment, Variables
from ..process.instructions import InstructionCounter
from ..process.limits import Limits
from . import counting
from .client import HostClient, JobResult

_IMPORT_LIMITS = Limits(seconds=600)


class CountingClient(HostClient):
    """The judge's handle on a host that counts a solver's instructions on each formula."""

    def __init__(self, folder: Path, environment: Environment) -> None:
        """Start a host under Valgrind, with its files in the empty `folder`."""
        self._counter = InstructionCounter(folder / "counts", "callgrind")
        self._mailbox = folder / "mailbox"
        self._overhead = 0
        """The instructions that forking costs with no solving, which are taken off every count."""
        super().__init__(counting.__name__, environment, self._counter)

    def prepare(
        self,
        module: str,
        import_arguments: Sequence[object] | None,
        trivial_arguments: Sequence[object],
        limits: Limits,
    ) -> JobResult:
        """Have the host import and warm up a solver, and count the cost of its own forks.

        That cost is taken off later counts. `import_arguments` are for `Jobs.load` of `module`, and
        `trivial_arguments` for its `Jobs.solve`. The result is that of the first of these requests
        to fail, or else of the last.
        """
        result = self._request(("load", [module, import_arguments]), _IMPORT_LIMITS)
        if result.stop:
            return result
        result = self._request(("warm_up", [trivial_arguments]), limits)
        if result.stop:
            return result
        self._counter.take()  # discards the counts so far
        result = self.count(trivial_arguments, limits, idle=True)
        self._overhead = result.reply.get("instructions") or 0
        return result

    def count(
        self,
        arguments: Sequence[object],
        limits: Limits,
        variables: Variables = (),
        *,
        idle: bool = False,
    ) -> JobResult:
        """Solve in the host, and return the verdict and the count of instructions.

        `arguments` are for `Jobs.solve`. The count is None if a process left none. If `idle`, the
        host forks but does not solve.
        """
        self._mailbox.write_bytes(marshal.dumps(list(arguments)))
        request = "count", [str(self._mailbox), idle], variables
        result = self._request(request, limits)
        if not result.stop:
            self._child.terminate_descendants()
            uncounted_pids = [self._child.pid, *result.reply.pop("not counted")]
            instructions = self._counter.take(exclude=uncounted_pids)
            if instructions:
                instructions -= self._overhead
            result.reply["instructions"] = instructions
        return result

    def _request(self, request: object, limits: Limits) -> JobResult:
        """Send the host a request, and return the result with any failure of Valgrind's named."""
        result = self._call(request, limits, may_leave_things=True)
        return result._replace(stop=result.stop and self._counter.explained(result.stop))
