"""Importing people's functions in the worker. Two folders may each hold a `my_solver.py`."""

import operator
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from ...core.case import Function


class _Folders:
    """Only one folder's modules are visible at a time. The others wait, still loaded."""

    def __init__(self) -> None:
        self._current: str | None = None
        self._loaded_before: set[str] = set()
        self._waiting: dict[str, dict[str, ModuleType]] = {}

    def enter(self, folder: Path) -> None:
        if str(folder) == self._current:
            return
        if self._current:
            self._leave(self._current)
        self._current, self._loaded_before = str(folder), set(sys.modules)
        sys.path.insert(0, self._current)
        sys.modules.update(self._waiting.pop(self._current, {}))

    def _leave(self, folder: str) -> None:
        new = sys.modules.keys() - self._loaded_before
        own = {name for name in new if "." not in name and PathFinder.find_spec(name, [folder])}
        self._waiting[folder] = {
            name: sys.modules.pop(name) for name in new if name.partition(".")[0] in own
        }
        if folder in sys.path:
            sys.path.remove(folder)


_folders = _Folders()


def imported(function: Function) -> Callable[..., Any]:
    if function.folder:
        _folders.enter(function.folder)
    module, _, name = function.target.partition(":")
    found: Callable[..., Any] = operator.attrgetter(name)(import_module(module))
    return found
