"""A copy of a repository at one commit, and what a path of today means in it."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .errors import UserError


class Checkout(NamedTuple):
    """The files of one commit, in a folder outside the working tree."""

    tree: Path
    """The root of the working tree."""
    copy: Path
    commit: str

    def holds(self, path: str | Path) -> bool:
        """Whether the path belongs to the repository. A virtual environment in it does not."""
        real = Path(os.path.realpath(path))
        if not real.is_relative_to(self.tree):
            return False
        folders = (self.tree / folder for folder in real.relative_to(self.tree).parents[:-1])
        return not any(map(_is_environment, folders))

    def moved(self, path: Path) -> Path:
        """The path's place in the copy, or the path itself if it is not of the repository."""
        if not self.holds(path):
            return path
        return self.copy / os.path.relpath(os.path.realpath(path), self.tree)

    def moved_solver(self, path: Path, name: str) -> Path:
        """The place in the copy of a program or a library, which must be there."""
        moved = self.moved(path)
        if not moved.is_file():
            raise UserError(f"{name} is not in that revision, and no `build` has made it")
        return moved

    def moved_in(self, text: str) -> str:
        """The text, with each absolute path into the repository made to lead into the copy."""

        def moved(found: re.Match[str]) -> str:
            ending = "/" if found[0].endswith("/") else ""
            return f"{self.moved(Path(found[0]))}{ending}" if self.holds(found[0]) else found[0]

        start = rf"{re.escape(str(self.tree))}|(?<![\w.~)}}])/"
        return re.sub(rf"""(?:{start})[^\s'":;,]*""", moved, text)

    def moved_among(self, folders: Iterable[str]) -> list[str]:
        """The folders of a search path, with those of the repository moved into the copy."""
        return [str(self.moved(Path(f))) if self.holds(f) else f for f in folders]


def _is_environment(folder: Path) -> bool:
    return any(os.path.exists(folder / mark) for mark in ("pyvenv.cfg", "conda-meta"))  # noqa: PTH110
