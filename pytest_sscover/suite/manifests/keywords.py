"""The keywords of `sscover.check`, read as if they were the keys of a manifest."""

import os
from collections.abc import Mapping
from numbers import Real

from ...utils.errors import UserError
from .yaml_document import Document, Location

_ONLY_IN_A_MANIFEST = {
    "files": "give the file's path as the first argument",
    "generate": "give the clauses as the first argument",
    "marks": "put the marks on the test",
    "max_exponent": "growth is fitted over a sweep, so write a manifest",
}


class Keywords(Document):
    """The keys of a manifest that are given in Python, and so have no file and no lines."""

    def __init__(self, keywords: Mapping[str, object]) -> None:
        """Turn the keywords into the data of a YAML document, or raise `UserError`."""
        self.shown_as = "sscover.check"
        for key in keywords.keys() & _ONLY_IN_A_MANIFEST:
            raise self.error([key], f"this is no key of a check; {_ONLY_IN_A_MANIFEST[key]}")
        self.data = self._as_in_yaml(keywords, [])

    def error(self, location: Location, cause: str) -> UserError:
        """Return an error that gives the keys which lead to a value."""
        keys = ".".join(step for step in location if isinstance(step, str))
        return UserError(": ".join(filter(None, [self.shown_as, keys, cause])))

    def _as_in_yaml(self, value: object, location: Location) -> object:
        """Return a value as the YAML reader would give it, with each scalar as text."""
        if isinstance(value, Mapping):
            return {str(key): self._as_in_yaml(value[key], [*location, key]) for key in value}
        if isinstance(value, list | tuple):
            return [self._as_in_yaml(element, location) for element in value]
        if isinstance(value, os.PathLike):
            return os.path.abspath(value)  # noqa: PTH100 - it may be no `Path`
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, str | Real):
            return str(value)
        if value is None:
            return None
        found = type(value).__name__
        example = "{'name': 'mine', 'python': 'module:function'}"
        cause = f"expected what a manifest can hold, such as {example}, found a {found}"
        raise self.error(location, cause)
