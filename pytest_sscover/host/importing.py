"""Finding a user's function or class, and importing it in a host."""

import operator
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, NamedTuple

from .jobs import Job, empty_reply

# Enough for numpy and python-sat. What an import allocates beyond this counts as the solver's.
_BYTES_FOR_LIBRARIES = 64 * 10**6


class ImportPath(NamedTuple):
    """The location of a function or class, which only a host ever imports."""

    target: str
    """The name to import, as `module:function`."""
    folder: Path | None = None
    """The folder to search first for the module, or None for an installed package."""
    python_path: tuple[str, ...] = ()
    """The folders to search after `folder`, and before those that the harness searches."""

    @property
    def module(self) -> str:
        """The dotted name of the module that holds the function or class."""
        return self.target.partition(":")[0]

    def search_path(self, rest: Sequence[str]) -> list[str]:
        """Return the `sys.path` for importing a user's code, which ends with `rest`."""
        first = [str(self.folder)] if self.folder else []
        return [*first, *self.python_path, *rest]


class Importer:
    """The base of each class `Jobs` that calls an imported function or class."""

    function: Callable[..., Any]
    """The function or class that `load` has imported, for later jobs to call."""

    def load(self, target: str, search_path: list[str]) -> Job:
        """Set `sys.path`, and return the job of importing a `module:function`."""
        module, _, name = target.partition(":")
        sys.path[:] = search_path
        # Cached bytecode hides an edit that keeps the size, within the same second.
        sys.dont_write_bytecode = True
        top_module = module.partition(".")[0]
        if PathFinder.find_spec(top_module, search_path[:1]):
            sys.modules.pop(top_module, None)  # the host may have imported a module of that name

        def work() -> None:
            self.function = operator.attrgetter(name)(import_module(module))

        return Job(work, empty_reply, keeps_memory=True, free_memory=_BYTES_FOR_LIBRARIES)
