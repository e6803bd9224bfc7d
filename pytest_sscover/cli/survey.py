"""What `sscover init` finds in a folder."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from ..core.names import DIMACS_NAME

_ADD = "to `files` in the manifest"
_ARCHIVE = re.compile(r"\.(zip|7z|rar|tar(\.\w+)?|t[gx]z|tbz2?|tzst)$", re.IGNORECASE)
_OTHER_FORMAT = re.compile(r"\.(wcnf|qdimacs|icnf|xnf|knf|opb)(\.\w+)?$", re.IGNORECASE)


class Survey(NamedTuple):
    """The DIMACS files of a folder, and its other files."""

    patterns: list[str]
    """For each DIMACS file, the pattern that covers its kind."""
    passed_over: dict[str, list[str]]
    """The names of the other files, by reason."""


def survey(folder: Path) -> Survey:
    found = Survey([], defaultdict(list))
    for path in sorted(folder.rglob("*")):
        name, dimacs = path.relative_to(folder), DIMACS_NAME.fullmatch(path.name)
        hidden = any(part.startswith(".") for part in name.parts)  # patterns pass over these
        if (hidden and not dimacs) or (path.is_dir() and not path.is_symlink()):
            continue
        if dimacs and path.is_file() and not hidden:
            found.patterns.append(f"{'**/' if len(name.parts) > 1 else ''}*{dimacs[1]}")
        else:
            found.passed_over[_reason(path, hidden=hidden)].append(str(name))
    return found


def _reason(path: Path, *, hidden: bool) -> str:
    if hidden:
        return f"hidden; add any that you want {_ADD}"
    if path.is_dir():
        return f"a link to a folder; add a pattern for it {_ADD}"
    if not path.is_file():
        return "a broken link, or not a regular file"
    if _ARCHIVE.search(path.name):
        return f"an archive; unpack it, and add what it holds {_ADD}"
    if _OTHER_FORMAT.search(path.name):
        return "not plain CNF, going by the name"
    return f"not named .cnf or .dimacs; add any that is DIMACS {_ADD}"
