"""Errors that the user can mend."""

from collections.abc import Iterable


class UserError(Exception):
    """A mistake of the user's, shown without a traceback.

    The message should give the place, the cause and the remedy.
    """


def unknown_name_message(kind: str, name: str, known: Iterable[str]) -> str:
    """Return an error message for an unknown name, which suggests the nearest known name."""
    from difflib import get_close_matches

    choices = list(known)
    nearest = get_close_matches(name.lower(), choices, n=1)
    if nearest:
        return f"unknown {kind} {name!r}; did you mean {nearest[0]!r}?"
    return f"unknown {kind} {name!r}; choose from {', '.join(choices)}"


def require_extra(extra: str, purpose: str, *modules: str) -> None:
    """Raise `UserError` if any of the modules is missing, naming the extra that installs them.

    `purpose` is the feature that needs the modules, such as "the HTML report".
    """
    from importlib.util import find_spec

    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise UserError(
            f"{purpose} needs {' and '.join(missing)}: install pytest-sscover with its "
            f"{extra!r} extra, or run `pip install {' '.join(missing)}`"
        )
