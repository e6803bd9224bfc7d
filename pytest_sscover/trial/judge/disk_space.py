"""Detecting a full temporary folder, so that the solver is not blamed for it."""

import errno
import os
from pathlib import Path
from tempfile import TemporaryFile

_NO_ROOM = frozenset({errno.ENOSPC, errno.EDQUOT, errno.EFBIG})
# A write that fails can leave a few blocks free.
_PROBE_BYTES = 2**16


def lack_of_room(scratch: Path) -> str | None:
    """Return a sentence that says which temporary folder is full, or None if there is room.

    Both the folder that holds `scratch` and TMPDIR are tried. Python passes over a TMPDIR that is
    full from the start, and a solver does not.
    """
    judge_folder = scratch.parent
    solver_folder = Path(os.environ.get("TMPDIR") or judge_folder)
    for folder in dict.fromkeys([judge_folder, solver_folder]):
        try:
            with TemporaryFile(dir=folder) as probe:
                probe.write(bytes(_PROBE_BYTES))
        except OSError as error:
            if error.errno in _NO_ROOM:
                return explain_os_error(error, folder)
    return None


def explain_os_error(error: OSError, temporary_folder: Path) -> str:
    """Return a sentence for an `OSError` met in running a case, with a remedy for a full disk."""
    if error.errno not in _NO_ROOM:
        return f"the harness met an error of its own: {error}"
    return (
        f"the temporary folder {temporary_folder} is full ({error.strerror}); "
        "free some space, or set TMPDIR to another folder"
    )
