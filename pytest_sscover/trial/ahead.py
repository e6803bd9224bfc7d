"""Which cases the judge may start while pytest is still reporting on the one before."""

import time

from ..core.case import Case, FileSource, GeneratedSource

# A file's times are coarse, so a second change soon after the first may not show.
_SETTLED_NANOSECONDS = 10**9


def stamp_of(case: Case) -> int | None:
    """A number that changes if the case's formula does. None if it must wait for its turn.

    That goes for any code of the user's, which may have effects, or depend on a hook's.
    """
    source = case.source
    if case.solver.program or case.settings.checker:
        return None
    if not isinstance(source, FileSource):
        return None if isinstance(source, GeneratedSource) and source.function else 0
    try:
        changed = source.path.stat().st_ctime_ns
    except OSError:
        return None
    return changed if time.time_ns() - changed > _SETTLED_NANOSECONDS else None
