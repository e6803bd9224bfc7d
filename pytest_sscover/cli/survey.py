"""Sorting a folder's files for `sscover init`: the DIMACS files, and the files to pass over."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from ..utils.file_names import DIMACS_NAME

_TO_FILES = "to `files` in the manifest"
_ARCHIVE = re.compile(r"\.(zip|7z|rar|tar(\.\w+)?|t[gx]z|tbz2?|tzst)$", re.IGNORECASE)
_OTHER_FORMAT = re.compile(r"\.(wcnf|qdimacs|icnf|xnf|knf|opb)(\.\w+)?$", re.IGNORECASE)


class Survey(NamedTuple):
    """The DIMACS files of a folder, and its other files."""

    patterns: list[str]
    """For each DIMACS file, a glob pattern that covers files with its suffix. Patterns repeat."""
    passed_over: dict[str, list[str]]
    """The relative paths of the files that a new manifest leaves out, grouped by the reason."""


def survey(folder: Path) -> Survey:
    """Sort the files in a folder and its subfolders into DIMACS files and others."""
    patterns = []
    passed_over = defaultdict(list)
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        dimacs_name = DIMACS_NAME.fullmatch(path.name)
        hidden = any(part.startswith(".") for part in relative.parts)  # no pattern covers these
        if hidden and not dimacs_name:
            continue
        if path.is_dir() and not path.is_symlink():
            continue
        if dimacs_name and path.is_file() and not hidden:
            subfolders = "**/" if len(relative.parts) > 1 else ""
            suffix = dimacs_name[1]
            patterns.append(f"{subfolders}*{suffix}")
        else:
            passed_over[_reason(path, hidden=hidden)].append(str(relative))
    return Survey(patterns, passed_over)


def _reason(path: Path, *, hidden: bool) -> str:
    """Return why `sscover init` leaves a file out of the manifest, and what the user can do."""
    if hidden:
        return f"hidden; add any that you want {_TO_FILES}"
    if path.is_dir():
        return f"a link to a folder; add a pattern for it {_TO_FILES}"
    if not path.is_file():
        return "a broken link, or not a regular file"
    if _ARCHIVE.search(path.name):
        return f"an archive; unpack it, and add what it holds {_TO_FILES}"
    if _OTHER_FORMAT.search(path.name):
        return "not plain CNF, going by the name"
    return f"not named .cnf or .dimacs; add any that is DIMACS {_TO_FILES}"
