"""What a host is asked to do."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

Reply = dict[str, Any]
"""From a solver, the fields of `adapters.base.Answer`."""


class Job(NamedTuple):
    """One piece of work, whose input is ready. Only `steps` and `work` are measured."""

    work: Callable[[], Any]
    report: Callable[[Any], Reply]
    keeps_memory: bool = False
    """Whether memory that is still held afterwards counts against later jobs."""
    free_memory: int = 0
    """So much of what it gains counts neither now nor later."""
    steps: Iterable[Callable[[], Reply]] = ()
    """Work that comes first, in steps. Each ends by giving the function that reports on it.

    The clock stands still for that report, and until the judge has dealt with it.
    """

    def work_without_reports(self) -> Any:
        """Do all that is measured, and nothing else."""
        for _ in self.steps:
            pass
        return self.work()


def clauses_in(literals: bytes, offsets: bytes) -> Iterator[list[int]]:
    """The clauses of a serialised formula, read without numpy so that a host starts quickly."""
    flat = memoryview(literals).cast("i")
    for start, end in pairwise(memoryview(offsets).cast("q")):
        yield flat[start:end].tolist()
