"""The types of the work that a helper process does, and of what it sends back."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

Reply = dict[str, Any]
"""A helper process's result, in built-in types. A solver's has the fields of an `Answer`."""


class Job(NamedTuple):
    """One piece of work for a helper process. Only `steps` and `work` are timed and measured."""

    work: Callable[[], Any]
    """The function that a helper process calls and times. Building its input is not timed."""
    report: Callable[[Any], Reply]
    """The function that turns the result of a helper process's work into the reply to send."""
    keeps_memory: bool = False
    """Whether memory that a helper process holds after this work counts against later work."""
    free_memory: int = 0
    """The bytes that a helper process may allocate in this work that never count as memory used."""
    steps: Iterable[Callable[[], Reply]] = ()
    """A lazy iterable that does a helper process's work in steps, each with an interim reply.

    It runs before `work`, and after each step yields a function that makes the reply. The clock is
    paused while that function runs, and until the parent process has dealt with the reply.
    """

    def work_without_reports(self) -> Any:
        """Do all of a helper process's job, and return its result without making any reply."""
        for _ in self.steps:
            pass
        return self.work()


class JobEnding(NamedTuple):
    """The last message of a helper process about one request."""

    reply: Reply
    """A helper process's reply. After an error, its only key is "raised": the text and the type."""
    reusable: bool
    """Whether the work left nothing in the helper process that could upset the next request."""
    has_children: bool
    """Whether a process that was started by a helper process's work is still running."""


def empty_reply(_: object) -> Reply:
    """Return an empty reply, for work in a helper process that has no result to send."""
    return {}


def clauses_in(literals: bytes, offsets: bytes) -> Iterator[list[int]]:
    """Yield the clauses of a serialised formula, without numpy, which is slow to import."""
    all_literals = memoryview(literals).cast("i")
    for start, end in pairwise(memoryview(offsets).cast("q")):
        yield all_literals[start:end].tolist()
