"""What must be unchanged, besides the formula, for an earlier record to be reused."""

import contextlib
import hashlib
from collections.abc import Iterable
from pathlib import Path

from ..bundled import SOLVER_FOLDER
from ..case import Case, Command, Function
from ..suite.programs import executable, source_files


class Fingerprints:
    """Digests of a case's settings and its solver's code. They hold no path, so they travel."""

    def __init__(self) -> None:
        self._code: dict[Function | Command | None, str] = {}

    def of(self, case: Case) -> str:
        program = case.solver.program
        if program not in self._code:
            self._code[program] = _describe(program)
        settings = vars(case.settings) | {"c": float(case.settings.c)}
        described = f"{case.solver.label} {self._code[program]} {settings}"
        return hashlib.sha256(described.encode(errors="replace")).hexdigest()[:16]


def _describe(program: Function | Command | None) -> str:
    if program is None:
        return _contents(sorted(SOLVER_FOLDER.rglob("*.py")))
    if isinstance(program, Function):
        return f"{program.target} {_contents(source_files(program))}"
    # The first argument that is a file is the script, when the program is an interpreter.
    paths = (program.folder / argument for argument in program.arguments[1:] if len(argument) < 255)
    script = [path for path in paths if path.is_file()][:1]
    return f"{program.arguments} {_contents([Path(executable(program) or ''), *script])}"


def _contents(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        with contextlib.suppress(OSError):
            digest.update(path.read_bytes())
    return digest.hexdigest()
