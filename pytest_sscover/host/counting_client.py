"""The judge's end of a host under Valgrind."""

import marshal
from collections.abc import Sequence
from pathlib import Path

from ..process.instructions import InstructionCounter
from ..process.limits import Limits
from . import counting
from .client import HostClient, JobResult

_IMPORTING = Limits(600)


class CountingClient(HostClient):
    """A host whose replies give the instructions of a job's work, as `instructions`."""

    def __init__(self, folder: Path) -> None:
        """`folder` is an empty one of its own."""
        self._counter = InstructionCounter(folder / "counts", "callgrind")
        self._mailbox = folder / "mailbox"
        self._overhead = 0
        super().__init__(counting.__name__, self._counter)

    def prepare(
        self,
        module: str,
        function: Sequence[object] | None,
        trivial: Sequence[object],
        limits: Limits,
    ) -> JobResult:
        """Import, warm up, and count what the forks around a job cost by themselves."""
        result = self.load([module, function], _IMPORTING)
        if not result.stop:
            result = self._call(("warm_up", [trivial]), limits, may_leave_things=True)
        if result.stop:
            return result
        self._counter.take()
        result = self.count(trivial, limits, idle=True)
        self._overhead = result.reply.get("instructions") or 0
        return result

    def count(
        self, arguments: Sequence[object], limits: Limits, *, idle: bool = False
    ) -> JobResult:
        self._mailbox.write_bytes(marshal.dumps(list(arguments)))
        request = "count", [str(self._mailbox), idle]
        result = self._call(request, limits, may_leave_things=True)
        if not result.stop:
            self._child.end_the_others()
            total = self._counter.take(but=[self._child.pid, *result.reply.pop("not counted")])
            result.reply["instructions"] = total and total - self._overhead
        return result
