"""Finding and importing someone's function."""

import operator
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NamedTuple

from ..core.checkout import Checkout
from .jobs import Job

# Enough for numpy and python-sat. A table that a module builds beyond that is the solver's.
_FOR_LIBRARIES = 64 * 10**6


class ImportPath(NamedTuple):
    """Where a function is. Only its host imports it."""

    target: str
    """As `module:function`."""
    folder: Path | None = None
    """Where to look first. An installed package needs none."""
    checkout: Checkout | None = None
    """The revision to import from, in place of the working tree."""

    def search_path(self, rest: Sequence[str]) -> list[str]:
        folders = [str(self.folder), *rest] if self.folder else list(rest)
        if not self.checkout:
            return folders
        # An editable install can find packages at the root, which is then on no path.
        return [*self.checkout.moved_among(folders), str(self.checkout.copy)]


class Importer:
    """The part of a host that imports someone's function."""

    function: Callable[..., Any]

    def load(self, target: str, search_path: list[str]) -> Job:
        module, _, name = target.partition(":")
        sys.path[:] = search_path
        # Cached bytecode hides an edit that keeps the size, within the same second.
        sys.dont_write_bytecode = True
        if PathFinder.find_spec(top := module.partition(".")[0], search_path[:1]):
            sys.modules.pop(top, None)  # theirs may be named like one that we have imported

        def work() -> None:
            self.function = operator.attrgetter(name)(import_module(module))

        return Job(work, lambda _: {}, keeps_memory=True, free_memory=_FOR_LIBRARIES)
