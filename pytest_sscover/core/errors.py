"""Errors that the user can mend."""

from collections.abc import Iterable


class UserError(Exception):
    """A mistake that is shown as its message alone: the place, the cause and the mend."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """A message for a name that does not exist, with the nearest that does."""
    from difflib import get_close_matches

    choices = list(known)
    if nearest := get_close_matches(name.lower(), choices, n=1):
        return f"unknown {kind} {name!r}; did you mean {nearest[0]!r}?"
    return f"unknown {kind} {name!r}; choose from {', '.join(choices)}"


def require_extra(extra: str, purpose: str, *modules: str) -> None:
    from importlib.util import find_spec

    if missing := [module for module in modules if find_spec(module) is None]:
        raise UserError(
            f"{purpose} needs {' and '.join(missing)}: install pytest-sscover with its "
            f"{extra!r} extra, or run `pip install {' '.join(missing)}`"
        )
