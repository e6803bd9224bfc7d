"""The work that a host does, and what it sends back."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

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


def is_truth_value(returned: object) -> bool:
    """Return whether a value is a bool, of Python or of numpy."""
    return type(returned).__name__ in ("bool", "bool_")


def may_hold_literals(returned: object) -> bool:
    """Return whether a value is an iterable other than a string, bytes or a mapping."""
    return isinstance(returned, Iterable) and not isinstance(returned, str | bytes | Mapping)


def literals_reply(field: Literal["model", "core"], literals: Sequence[Any]) -> Reply:
    """Return a message that holds a solver's model or core, packed as 64-bit integers.

    If any literal is no such integer, the message has a "flaw" that says so instead.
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
