"""Leading paths from the working tree into the copy of a revision."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from ..utils.errors import UserError


class Redirect(NamedTuple):
    """The mapping of the working tree's paths to their places in a copy."""

    tree: Path
    copy: Path
    shared: frozenset[Path] = frozenset()
    """The parts of the working tree that a twin uses where they are."""

    def covers(self, path: str | Path) -> bool:
        """Return whether a path leads, by any links, to a part of the tree that is not shared."""
        return self._is_ours(Path(os.path.realpath(path)))

    def _is_ours(self, path: Path) -> bool:
        is_shared = any(map(path.is_relative_to, self.shared))
        return path.is_relative_to(self.tree) and not is_shared

    def path(self, path: Path) -> Path:
        """Return where a path of the working tree lies in the copy. Other paths stay."""
        forms = Path(os.path.normpath(path)), Path(os.path.realpath(path))
        if any(map(forms[0].is_relative_to, self.shared)):
            return path
        moved = [self.copy / own.relative_to(self.tree) for own in forms if self._is_ours(own)]
        # A link may lead elsewhere in the revision, so today's target is the second choice.
        return next(filter(os.path.lexists, moved), moved[-1]) if moved else path

    def file(self, path: Path, name: str) -> Path:
        """Return where a program or library lies in the copy, or raise `UserError` with `name`."""
        moved = self.path(path)
        if not moved.is_file():
            raise UserError(f"{name} is not in that revision, and no `build` has made it")
        return moved

    def text(self, text: str) -> str:
        """Return the text with each absolute path of the working tree led into the copy."""

        def redirect(match: re.Match[str]) -> str:
            moved = self.path(Path(match[0]))
            if moved == Path(match[0]):
                return match[0]
            return f"{moved}/" if match[0].endswith("/") else str(moved)

        # A path starts with the tree's root, or with a slash that continues no other path.
        start = rf"{re.escape(str(self.tree))}|(?<![\w.~)}}])/(?!/)"
        return re.sub(rf"""(?:{start})[^\s'":;,]*""", redirect, text)
