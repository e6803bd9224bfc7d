"""What must be unchanged, besides the formula, for an earlier record to be reused."""

import contextlib
import hashlib
import os
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

from ..core.bundled import SOLVER_FOLDER
from ..core.case import Case, Command, Function, Library
from ..suite.programs import executable, source_files


class Fingerprints:
    """Digests of a case's settings and its solver's code. They hold no path, so they travel."""

    def __init__(self) -> None:
        self._code: dict[Function | Command | Library | None, str] = {}

    def of(self, case: Case) -> str:
        program = case.solver.program
        if program not in self._code:
            self._code[program] = _describe(program)
        settings = vars(case.settings) | {"c": float(case.settings.c)}
        described = f"{case.solver.label} {self._code[program]} {settings}"
        return hashlib.sha256(described.encode(errors="replace")).hexdigest()[:16]


def _describe(program: Function | Command | Library | None) -> str:
    if program is None or isinstance(program, Library):
        return _contents(sorted(SOLVER_FOLDER.rglob("*.py")))
    if isinstance(program, Function):
        return f"{program.target} {_contents(source_files(program))}"
    return f"{program.arguments} {_contents([Path(executable(program) or ''), *_scripts(program)])}"


def _scripts(command: Command) -> list[Path]:
    """When the program is an interpreter: its first file, or a Python script and its neighbours."""
    for before, argument in pairwise(command.arguments):
        if before == "-m" and argument.partition(".")[0].isidentifier():
            return source_files(Function(argument, command.folder))
        if os.path.isfile(path := command.folder / argument):  # noqa: PTH113 - this never raises
            return sorted(path.parent.glob("*.py")) if path.suffix == ".py" else [path]
    return []


def _contents(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        with contextlib.suppress(OSError):
            digest.update(path.read_bytes())
    return digest.hexdigest()
