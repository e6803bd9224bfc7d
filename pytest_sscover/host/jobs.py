"""A host's jobs and replies, and the handling of literals that several kinds of job share."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

Reply = dict[str, Any]
"""A job's result, in built-in types. A solver's has the fields of an `Answer`."""


class Job(NamedTuple):
    """One piece of work for a host. Only `steps` and `work` are timed and measured."""

    work: Callable[[], Any]
    """The function that the host calls and times. Building its input is not timed."""
    report: Callable[[Any], Reply]
    """The function that turns the result of `work` into the reply to send."""
    keeps_memory: bool = False
    """Whether memory that the host still holds after this job counts against later jobs."""
    free_memory: int = 0
    """The bytes that this job may allocate without their ever counting as memory used."""
    steps: Iterable[Callable[[], Reply]] = ()
    """A lazy iterable that does the job in steps, each with a reply of its own.

    It runs before `work`, and after each step yields a function that makes the reply. The clock is
    paused while that function runs, and until the judge has dealt with the reply.
    """

    def work_without_reports(self) -> Any:
        """Do the whole job, and return its result without making any reply."""
        for _ in self.steps:
            pass
        return self.work()


class JobEnding(NamedTuple):
    """A host's last message about one job."""

    reply: Reply
    """The job's reply. After an error, its only key is "raised": the text and the type."""
    reusable: bool
    """Whether the job left nothing in the host that could upset the next job."""
    has_children: bool
    """Whether a process that the job started is still running."""


def empty_reply(_: object) -> Reply:
    """Return an empty reply, for a job that has no result to send."""
    return {}


def clauses_in(literals: bytes, offsets: bytes) -> Iterator[list[int]]:
    """Yield the clauses of a serialised formula, without numpy, which is slow to import."""
    all_literals = memoryview(literals).cast("i")
    for start, end in pairwise(memoryview(offsets).cast("q")):
        yield all_literals[start:end].tolist()


def is_truth_value(returned: object) -> bool:
    """Return whether a value is a bool, of Python or of numpy."""
    return type(returned).__name__ in ("bool", "bool_")


def may_hold_literals(returned: object) -> bool:
    """Return whether a value is an iterable other than a string, bytes or a mapping."""
    return isinstance(returned, Iterable) and not isinstance(returned, str | bytes | Mapping)


def literals_reply(field: Literal["model", "core"], literals: Sequence[Any]) -> Reply:
    """Return a reply that holds a model or core, packed as 64-bit integers.

    If any literal is no such integer, the reply has a "flaw" that says so instead.
    """
    kinds = set(map(type, literals))
    wrong_kinds = {kind for kind in kinds if kind is bool or not hasattr(kind, "__index__")}
    if wrong_kinds:
        culprit = next(literal for literal in literals if type(literal) in wrong_kinds)
        return {"flaw": f"the {field} holds {culprit!r:.40}, which is not a literal"}
    try:
        return {field: array("q", literals).tobytes()}
    except OverflowError:
        return {"flaw": f"the {field} holds a huge number, which is not a literal"}
