"""The code that a function has really used, from the log that its host keeps."""

import json
import os
import sysconfig
from collections.abc import Iterable, Sequence
from importlib.util import source_from_cache
from pathlib import Path

from ...core.case import Function
from .code_files import DoubtError
from .command_files import command_files

_INSTALLED = ("site-packages", "dist-packages")
# How multiprocessing starts children that keep no log.
_FRESH_INTERPRETERS = ("popen_spawn_posix.py", "popen_forkserver.py")
_STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))


class CodeLog:
    def __init__(self, path: Path, function: Function) -> None:
        self._path = path
        self._folder = function.folder
        self._position = 0
        self._in_doubt = False
        self._lines: set[bytes] = set()
        self._names: set[str] = set()

    def names(self, search_path: Sequence[str]) -> tuple[str, ...]:
        """For `found_on`. An installed package is named whole."""
        if self._in_doubt:
            raise DoubtError
        try:
            with self._path.open("rb") as log:
                log.seek(self._position)
                for line in set(log) - self._lines:
                    self._names |= {self._name(file, search_path) for file in _files(line)}
                    self._lines.add(line)
                self._position = log.tell()
        except (DoubtError, OSError, ValueError):
            self._in_doubt = True
            raise DoubtError from None
        return tuple(sorted(self._names))

    def _name(self, file: Path, search_path: Sequence[str]) -> str:
        holders = [folder for folder in map(Path, search_path) if file.is_relative_to(folder)]
        if not holders:
            return os.path.relpath(file, self._folder) if self._folder else str(file)
        holder = max(holders, key=lambda folder: len(folder.parts))
        name = file.relative_to(holder)
        name = Path(name.parts[0]) if holder.name in _INSTALLED else name
        return str(name if found_on(str(name), search_path) == holder / name else file)


def _files(line: bytes) -> Iterable[Path]:
    folder, what = json.loads(line)
    if isinstance(what, list):
        return command_files(what, Path(folder))
    file = Path(folder, what)
    if file.parent.name == "__pycache__":
        file = Path(source_from_cache(file))
    if file.name in _FRESH_INTERPRETERS:
        raise DoubtError
    standard = file.is_relative_to(_STANDARD_LIBRARY) and set(_INSTALLED).isdisjoint(file.parts)
    return [file] if file.is_file() and not standard else []


def found_on(name: str, search_path: Sequence[str]) -> Path:
    """The first of that name, as an import would find it today."""
    for folder in search_path:
        if (path := Path(folder, name)).exists():
            return path
    raise DoubtError
