"""The types of the work that a host process does, and of what it sends back."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

Reply = dict[str, Any]
"""A job's result, in built-in types. A solver's has the fields of `adapters.base.Answer`."""


class Job(NamedTuple):
    """One piece of work for a host process. Only `steps` and `work` are measured."""

    work: Callable[[], Any]
    """The function that does the work. The input is built beforehand, off the clock."""
    report: Callable[[Any], Reply]
    """The function that turns the return value of `work` into the reply to the judge."""
    keeps_memory: bool = False
    """Whether memory that the work still holds at its end counts against later jobs."""
    free_memory: int = 0
    """The bytes that the job may allocate without their counting against it or any later job."""
    steps: Iterable[Callable[[], Reply]] = ()
    """A lazy iterable that works in steps before `work`, and yields a report function after each.

    The clock is paused while that function runs, and until the judge has dealt with its reply.
    """

    def work_without_reports(self) -> Any:
        """Run the job's steps and its work, and return the work's result with no report made."""
        for _ in self.steps:
            pass
        return self.work()


class JobEnding(NamedTuple):
    """The last message of a host process about a job."""

    reply: Reply
    """The job's reply. If the job raised, its only key is "raised": the error's text and type."""
    reusable: bool
    """Whether the job left nothing behind that could upset the host's next job."""
    has_children: bool
    """Whether a process that the job started is still running."""


def empty_reply(_: object) -> Reply:
    """Return an empty reply, as the `report` of a job that has no result to send."""
    return {}


def clauses_in(literals: bytes, offsets: bytes) -> Iterator[list[int]]:
    """Yield the clauses of a serialised formula, without numpy so that a host starts quickly."""
    all_literals = memoryview(literals).cast("i")
    for start, end in pairwise(memoryview(offsets).cast("q")):
        yield all_literals[start:end].tolist()
