"""The files that keep what the solvers printed."""

import hashlib
import re
from pathlib import Path

from ..core.text import printable
from ..storage.outputs import LOG_OPENING, RUN_LOG, Output
from .case import Case

_LONGEST_PART = 60


def log_path(case: Case) -> Path | None:
    """Named for the reader. A digest tells apart the cases whose names come out alike."""
    if not case.settings.logs:
        return None
    key = case.suite, case.manifest, case.instance, case.solver.label, case.run
    digest = hashlib.sha256(ascii(key).encode()).hexdigest()[:8]
    parts = case.suite, case.instance, case.solver.label
    name = "-".join(re.sub(r"[^\w+-]+", "_", p, flags=re.ASCII)[-_LONGEST_PART:] for p in parts)
    return case.settings.logs / f"{name}-run{case.run}-{digest}.log"


def check_replaceable(case: Case) -> None:
    if (path := log_path(case)) and path.exists():
        Output(path, RUN_LOG)


def write_log(path: Path, case: Case, output: str) -> None:
    heading = printable(f"{LOG_OPENING}{case.solver.label} on {case.instance}, run {case.run}")
    Output(path, RUN_LOG).write([heading, "\n", output])
