"""What a host is asked to do."""

from collections.abc import Callable
from typing import Any, NamedTuple

Serialised = tuple[bytes, bytes, int]
"""A formula's 32-bit literals, its 64-bit offsets, and its number of variables."""

Reply = dict[str, Any]
"""From a solver, the fields of `subject.answer.Answer`."""


class Job(NamedTuple):
    """Its input is ready by the time that it exists. Only `work` is measured."""

    work: Callable[[], Any]
    report: Callable[[Any], Reply]
    keeps_memory: bool = False
    """Whether memory that is still held afterwards counts against later jobs."""
    free_memory: int = 0
    """So much of what it gains counts neither now nor later."""
