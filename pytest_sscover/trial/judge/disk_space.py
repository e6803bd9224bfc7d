"""Telling a full temporary folder, which is our trouble, from a fault of the solver."""

import errno
import os
from pathlib import Path
from tempfile import TemporaryFile

_NO_ROOM = frozenset({errno.ENOSPC, errno.EDQUOT, errno.EFBIG})
# A write that fails can leave a few blocks free.
_PROBE_BYTES = 2**16


def lack_of_room(scratch: Path) -> str | None:
    """A sentence that says which temporary folder is full, or None if they have room.

    Python passes over a TMPDIR that is full from the start, and a solver does not. So both count.
    """
    ours = scratch.parent
    solvers = Path(os.environ.get("TMPDIR") or ours)
    for folder in dict.fromkeys([ours, solvers]):
        try:
            with TemporaryFile(dir=folder) as probe:
                probe.write(bytes(_PROBE_BYTES))
        except OSError as error:
            if error.errno in _NO_ROOM:
                return explained(error, folder)
    return None


def explained(error: OSError, temporary_folder: Path) -> str:
    """A sentence for an error that the system gave the judge, with the mend if we know it."""
    if error.errno not in _NO_ROOM:
        return f"the harness met an error of its own: {error}"
    return (
        f"the temporary folder {temporary_folder} is full ({error.strerror}); "
        "free some space, or set TMPDIR to another folder"
    )
