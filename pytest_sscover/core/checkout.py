"""A copy of a git repository at one commit, and the mapping of paths into the copy."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .errors import UserError

_ENVIRONMENT_MARKERS = ("pyvenv.cfg", "conda-meta")


class Checkout(NamedTuple):
    """The files of one commit, in a folder outside the working tree."""

    tree: Path
    """The root of the git repository's working tree."""
    copy: Path
    """The root of the folder that holds a copy of the repository's files at the commit."""
    commit: str

    def contains(self, path: str | Path) -> bool:
        """Return whether the path lies in git's working tree, outside any virtual environment."""
        real = Path(os.path.realpath(path))
        if not real.is_relative_to(self.tree):
            return False
        folders = (self.tree / folder for folder in real.relative_to(self.tree).parents[:-1])
        return not any(_is_environment(folder) for folder in folders)

    def moved(self, path: Path) -> Path:
        """Return where a path of the repository lies in a commit's copy. Other paths stay."""
        if not self.contains(path):
            return path
        return self.copy / os.path.relpath(os.path.realpath(path), self.tree)

    def moved_solver(self, path: Path, name: str) -> Path:
        """Return the path of a solver's program or library in the copy of another commit.

        If the copy lacks the file, raise a `UserError` that calls the file `name`.
        """
        moved = self.moved(path)
        if not moved.is_file():
            raise UserError(f"{name} is not in that revision, and no `build` has made it")
        return moved

    def redirect_text(self, text: str) -> str:
        """Return the text with each absolute path into the repository moved to a commit's copy."""

        def redirect(match: re.Match[str]) -> str:
            path = match[0]
            if not self.contains(path):
                return path
            trailing_slash = "/" if path.endswith("/") else ""
            return f"{self.moved(Path(path))}{trailing_slash}"

        # A path starts with the tree's root, or with a slash that continues no other path.
        start = rf"{re.escape(str(self.tree))}|(?<![\w.~)}}])/"
        return re.sub(rf"""(?:{start})[^\s'":;,]*""", redirect, text)

    def redirect_folders(self, folders: Iterable[str]) -> list[str]:
        """Return a search path's folders, with those in the repository moved to a commit's copy."""
        return [
            str(self.moved(Path(folder))) if self.contains(folder) else folder for folder in folders
        ]


def _is_environment(folder: Path) -> bool:
    return any(os.path.exists(folder / marker) for marker in _ENVIRONMENT_MARKERS)  # noqa: PTH110
