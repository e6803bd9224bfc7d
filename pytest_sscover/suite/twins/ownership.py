"""Which solvers get a twin: those whose code is in the repository.

For any other solver, a twin would be today's code under an old name.
"""

import re
import sys
from collections.abc import Callable
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from ...adapters.base import Answer
from ...process.binaries import is_elf
from ...process.redirect import Redirect
from ...utils.bundled import SOLVER_FOLDER
from ...utils.text import short_path
from ..case import Solver
from . import git
from .installs import is_virtual_environment

_MISSES_A_FILE = re.compile("No such file|not found|Permission denied")


class NoTwin(NamedTuple):
    """The reason why a solver gets no twin."""

    reason: str
    may_be_own: bool = True
    """Whether the solver's code may be the user's own, so that a limit on it must not pass."""


def why_no_twin(
    solver: Solver, redirect: Redirect, run_without_repository: Callable[[], Answer]
) -> NoTwin | None:
    """Return why a solver gets no twin, or None if it gets one.

    A command such as `python -m mine` names none of its files. Its code is taken to be in the
    repository unless it runs well without that.
    """
    adapter = solver.adapter
    files: list[Path] = []
    with suppress(OSError):
        files = adapter.files(sys.path)
    first_own = next(filter(redirect.covers, files), None)
    if first_own and not adapter.takes_arguments:
        return None
    # Only a command has an order: its program, and then what that is given to run.
    if adapter.takes_arguments:
        for file in takewhile(lambda file: file != first_own, files):
            if not is_elf(file) and git.is_tracked(file):
                return NoTwin(f"{short_path(file)} is in another repository; name that in `folder`")
    if first_own:
        return None
    if adapter.may_run_other_code:
        if _ran_well(run_without_repository()):
            return NoTwin("it runs without the repository, so its code must be elsewhere")
        return None
    return _installed_elsewhere(solver, files, redirect.tree)


def _ran_well(answer: Answer) -> bool:
    return bool(answer.verdict) and not _MISSES_A_FILE.search(answer.measurements["output"])


def _installed_elsewhere(solver: Solver, files: list[Path], tree: Path) -> NoTwin:
    """Return the reason for a solver that has none of its files in the working tree."""
    if not files:
        return NoTwin("it is an installed solver", may_be_own=not solver.adapter.is_well_known)
    file = files[0]
    if file.is_relative_to(SOLVER_FOLDER) and (tree / "solver" / "ssc").is_dir():
        return NoTwin(f"the harness runs {SOLVER_FOLDER}; for yours, run `pip install -e .`")
    if solver.adapter.is_well_known or _belongs_to_the_system(file):
        return NoTwin("it is an installed solver", may_be_own=bool(solver.build))
    if solver.adapter.takes_arguments and is_virtual_environment(file.parent.parent):
        return NoTwin(
            f"{short_path(file)} is a console script, which is not in the repository; "
            "run its module, as in `command: [python, -m, mine]`"
        )
    return NoTwin(f"{short_path(file.resolve())} is not in the repository; run it from there")


def _belongs_to_the_system(file: Path) -> bool:
    real = file.resolve()
    return any(map(real.is_relative_to, ("/bin", "/lib", "/usr/bin", "/usr/lib", "/usr/lib64")))
