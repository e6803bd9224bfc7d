"""Checking the types of what a user's Python code returns, and packing its literals to send."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from .jobs import Reply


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
