"""Writing the fuzzer's finds as a suite that is ready to run."""

import os
from pathlib import Path

import yaml

from ..core.bundled import solver
from ..core.case import DEFAULT_C, Command, Function, Settings, Solver
from ..core.errors import UserError
from ..core.exhibit import digest
from ..core.files import check_writable, write_atomically
from ..core.text import printable
from .formulas import Clauses, formula_of
from .fuzz import Find


def save_formula(path: Path, clauses: Clauses, comment: str) -> None:
    lines = solver.dimacs.writer.dimacs_lines(formula_of(clauses))
    write_atomically(path, [f"c {printable(comment)}\n", *lines])


class FindsFolder:
    """A later run with the same solver and settings adds to the folder, and overwrites nothing."""

    def __init__(self, folder: Path, candidate: Solver, settings: Settings) -> None:
        self.manifest = folder / "fuzz.suite.yaml"
        self._label = candidate.label
        fields = _manifest_fields(candidate, settings, folder.resolve())
        self._manifest_text = yaml.safe_dump(fields, sort_keys=False, allow_unicode=True)
        check_writable(self.manifest)
        if self.manifest.exists() and self.manifest.read_bytes() != self._manifest_text.encode():
            raise UserError(
                f"{self.manifest} holds another solver or other settings; choose a new --out"
            )

    def add(self, find: Find) -> Path:
        path = self.manifest.with_name(f"{find.fault}-{digest(formula_of(find.clauses))[:8]}.cnf")
        save_formula(
            path, find.clauses, f"{find.fault} of {self._label}, shrunk from: {find.origin}"
        )
        write_atomically(self.manifest, [self._manifest_text])
        return path


def _manifest_fields(candidate: Solver, settings: Settings, folder: Path) -> dict[str, object]:
    entry: dict[str, object] = {"name": candidate.name}
    program = candidate.program
    if isinstance(program, Command):
        entry["command"] = list(program.arguments)
    elif isinstance(program, Function) and program.folder:
        entry["python"] = program.target
    if isinstance(program, Command | Function) and program.folder:
        entry["folder"] = os.path.relpath(program.folder, folder)
    fields = {
        "description": f"Formulas on which sscover fuzz saw {candidate.label} fail",
        "solver": entry if len(entry) > 1 else candidate.name,
        "options": dict(candidate.options),
        "c": settings.c != DEFAULT_C and settings.c,
        "timeout": settings.timeout,
        "memory": settings.memory and f"{settings.memory / 1e6}MB",
        "reference": settings.reference,
        "files": "*.cnf",
    }
    return {key: value for key, value in fields.items() if value}
