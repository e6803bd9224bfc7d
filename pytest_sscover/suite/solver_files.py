"""The files that a solver consists of.

They are declared, and never guessed: they are those that `Adapter.files` lists, the manifest's
`depends`, and the shared libraries that the loader gives any of those files.
"""

import glob
import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..process.binaries import shared_libraries
from .case import Solver


def declared_files(solver: Solver, search_path: Sequence[str]) -> list[Path]:
    """Return a solver's files without their shared libraries, or raise `OSError`."""
    depends = (file for pattern in solver.depends or () for file in _files_matching(pattern))
    return [*solver.adapter.files(search_path), *depends]


def with_libraries(files: Sequence[Path], folder: Path | None) -> list[Path]:
    """Return the files and the libraries that they load in `folder`, or raise `OSError`."""
    libraries = [library for file in files for library in shared_libraries(file, folder)]
    return [*files, *libraries]


def file_hash(file: Path) -> str:
    """Return a hash of the file's content, or raise `OSError`."""
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _files_matching(pattern: str) -> Iterator[Path]:
    """Yield the files that a glob pattern matches. A folder stands for all the files in it."""
    for name in sorted(glob.glob(pattern, recursive=True)):  # noqa: PTH207
        path = Path(name)
        inside = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in inside if file.is_file() and "__pycache__" not in file.parts)
