"""The log files that keep what the solvers printed, for --sscover-logs."""

import re
from pathlib import Path

from ..storage.outputs import LOG_OPENING, RUN_LOG, Output
from ..suite.case import Case
from ..utils.hashing import short_hash
from ..utils.text import printable

_MAX_PART_CHARACTERS = 60
_DIGEST_CHARACTERS = 8


def log_path(case: Case) -> Path | None:
    """Return the path of the case's log, or None if no logs are kept.

    The name is readable, and ends in a digest that tells apart cases whose names come out alike.
    """
    if not case.settings.logs:
        return None
    key = case.suite, case.manifest, case.instance, case.solver.label, case.run
    digest = short_hash(key, _DIGEST_CHARACTERS)
    parts = case.suite, case.instance, case.solver.label
    name = "-".join(_safe_in_file_name(part) for part in parts)
    return case.settings.logs / f"{name}-run{case.run}-{digest}.log"


def check_replaceable(case: Case) -> None:
    """Raise `UserError` if a file is at the case's log path that must not be replaced."""
    path = log_path(case)
    if path and path.exists():
        Output(path, RUN_LOG)  # the constructor makes the check


def write_log(path: Path, case: Case, output: str) -> None:
    """Write the solver's output to a log file, under a heading that names the case."""
    heading = printable(f"{LOG_OPENING}{case.solver.label} on {case.instance}, run {case.run}")
    Output(path, RUN_LOG).write([heading, "\n", output])


def _safe_in_file_name(text: str) -> str:
    safe = re.sub(r"[^\w+-]+", "_", text, flags=re.ASCII)
    return safe[-_MAX_PART_CHARACTERS:]
