"""The literals that someone's Python code returns, made fit to send to the judge."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from .jobs import Reply


def is_truth_value(returned: object) -> bool:
    """Whether it is True or False, be it Python's or numpy's."""
    return type(returned).__name__ in ("bool", "bool_")


def may_hold_literals(returned: object) -> bool:
    """Whether it is a list, or anything else that can stand for one."""
    return isinstance(returned, Iterable) and not isinstance(returned, str | bytes | Mapping)


def packed(field: Literal["model", "core"], literals: Sequence[Any]) -> Reply:
    """The reply that holds the literals as that field, or else their flaw."""
    kinds = set(map(type, literals))
    wrong_kinds = {kind for kind in kinds if kind is bool or not hasattr(kind, "__index__")}
    if wrong_kinds:
        stranger = next(literal for literal in literals if type(literal) in wrong_kinds)
        return {"flaw": f"the {field} holds {stranger!r:.40}, which is not a literal"}
    try:
        return {field: array("q", literals).tobytes()}
    except OverflowError:
        return {"flaw": f"the {field} holds a huge number, which is not a literal"}
