"""Reusing an earlier record, only if nothing that bears on it has changed. In doubt, run again."""

import hashlib
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from ...core.bundled import SOLVER_FOLDER
from ...core.case import Case, Command, Function
from ...core.formula import LoadedFormula
from ...core.record import Record
from ..messages import RunCase
from .code_files import DoubtError, code_under, matching, module_names
from .code_log import CodeLog, found_on
from .command_files import command_files

_OUR_CODE = SOLVER_FOLDER, Path(__file__).parents[1], Path(__file__).parents[2] / "core"
# A crash is often the fault of the machine, such as a library that has been installed since.
_NEVER_REUSED = frozenset({"unverified", "interrupted", "crash"})


class ResumeCache:
    """Makes and compares fingerprints. They hold no path of this machine, so they travel."""

    def __init__(self, logs: Mapping[Function, Path]) -> None:
        """It must be made before any solver has run."""
        self._logs = logs
        self._started = time.time_ns()
        self._code_log = cache(CodeLog)
        self._files_of = cache(_files_of)
        self._hash = cache(_hash)
        self._found_on = cache(found_on)
        self._module_names = cache(module_names)

    def reusable(self, request: RunCase, loaded: LoadedFormula, draft: Record) -> Record | None:
        case = request.case
        for earlier in request.earlier or ():
            if (
                earlier.digest == draft.digest
                and _NEVER_REUSED.isdisjoint(earlier.faults)
                and earlier.fingerprint
                and earlier.fingerprint
                == self._fingerprint(request, loaded, draft, earlier.imports)
            ):
                return replace(
                    earlier,
                    manifest=case.manifest,
                    parameters=draft.parameters,
                    sweep=case.sweep,
                    max_exponent=case.max_exponent,
                    known=False,
                    allowed=False,
                )
        return None

    def stamped(self, request: RunCase, loaded: LoadedFormula, draft: Record) -> Record:
        imports: tuple[str, ...] = ()
        if isinstance(function := request.case.solver.program, Function):
            log = self._code_log(self._logs[function], function)
            try:
                imports = log.names(function.search_path(request.search_path))
            except DoubtError:
                return draft
        fingerprint = self._fingerprint(request, loaded, draft, imports)
        return replace(draft, imports=imports, fingerprint=fingerprint)

    def _fingerprint(
        self, request: RunCase, loaded: LoadedFormula, draft: Record, imports: Sequence[str]
    ) -> str | None:
        case = request.case
        described = [
            *_settings(case),
            draft.solver_version,
            sys.version,
            *map(self._hash, _OUR_CODE),
        ]
        if case.solver.input == "original":
            described.append(loaded.digest(original=True))
        candidate = case.solver
        named = self._files_of(candidate.program, candidate.depends, case.settings.checker)
        if named is None:
            return None
        try:
            files = named.copy()
            if isinstance(function := case.solver.program, Function):
                search_path = tuple(function.search_path(request.search_path))
                files += (self._found_on(name, search_path) for name in imports)
                described += imports, function.folder and self._module_names(function.folder)
            # What has changed since we started may have run in either form.
            if any(file.stat().st_ctime_ns > self._started for file in files):
                return None
            described += map(self._hash, files)
        except (DoubtError, OSError):
            return None
        return hashlib.sha256(repr(described).encode()).hexdigest()[:16]


def _settings(case: Case) -> Iterable[object]:
    candidate, settings = case.solver, case.settings
    yield candidate.label, candidate.model, candidate.input
    for program in (candidate.program, settings.checker):
        yield program and {**vars(program), "folder": None}
    yield replace(settings, c=float(settings.c), checker=None, allow=frozenset())


def _files_of(program: object, depends: Sequence[str], checker: object) -> list[Path] | None:
    """None in doubt, so that this too is cached."""
    try:
        files = [file for pattern in depends for file in matching(pattern)]
        for command in (program, checker):
            if isinstance(command, Command):
                files += command_files(command.arguments, command.folder)
    except (DoubtError, OSError):
        return None
    return files


def _hash(path: Path) -> str:
    """Of a file, or of all the code in a package."""
    hashed = hashlib.sha256()
    for file in code_under(path) if path.is_dir() else [path]:
        with file.open("rb") as content:
            hashed.update(
                file.name.encode(errors="replace") + hashlib.file_digest(content, "sha256").digest()
            )
    return hashed.hexdigest()
