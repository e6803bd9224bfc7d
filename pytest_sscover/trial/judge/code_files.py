"""The files in a folder that could be run."""

import glob
import os
import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

_MOST_ENTRIES = 100_000
_CODE = re.compile(r"\.(py|sh|so|dylib|class|jar)$|\.so\.")


class DoubtError(Exception):
    """We cannot tell what the solver runs."""


@cache
def code_under(root: Path) -> Sequence[Path]:
    """Modules, libraries and programs, but none in a hidden folder or a virtual environment."""
    files: list[Path] = []
    entries = 0
    for folder, below, names in os.walk(root, followlinks=True):
        if (entries := entries + len(below) + len(names)) > _MOST_ENTRIES:
            raise DoubtError
        if "pyvenv.cfg" in names:
            below.clear()
        below[:] = sorted(name for name in below if not name.startswith((".", "__pycache__")))
        paths = (Path(folder, name) for name in sorted(names))
        code = (path for path in paths if _CODE.search(path.name) or os.access(path, os.X_OK))
        files += filter(Path.is_file, code)
    return files


def module_names(folder: Path) -> list[str]:
    """A new one could hide another, or be found by an import that used to fail."""
    modules = (path for path in folder.iterdir() if _CODE.search(path.name))
    packages = (path.parent for path in folder.glob("*/__init__.py"))
    return sorted(path.name for path in (*modules, *packages))


def matching(pattern: str) -> Iterator[Path]:
    """A folder stands for all the files in it."""
    for path in map(Path, sorted(glob.glob(pattern, recursive=True))):  # noqa: PTH207
        inside = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in inside if file.is_file() and "__pycache__" not in file.parts)
