"""Reusing an earlier record, only if nothing that bears on it has changed.

What a solver consists of is declared, and never guessed: its adapter's `files`, and `depends`.
To those come the shared libraries that the loader gives any of them.
"""

import glob
import hashlib
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from ...core.bundled import SOLVER_FOLDER
from ...core.formula import LoadedFormula
from ...core.record import Record, now
from ...process.command_line import CommandLine
from ...process.shared_libraries import shared_libraries
from ...suite.case import Case, Solver
from ..messages import RunCase

_OUR_CODE = SOLVER_FOLDER, Path(__file__).parents[2]


class ResumeCache:
    """The maker and comparer of fingerprints. They hold no path of this machine, so they travel."""

    def __init__(self) -> None:
        """It must be made before any solver has run."""
        self._started = time.time_ns()
        self._files_of = cache(_files_of)
        self._hash = cache(_hash)

    def reusable(self, request: RunCase, formula: LoadedFormula, draft: Record) -> Record | None:
        case = request.case
        candidates = [r for r in request.earlier or () if r.digest == draft.digest and r.reusable]
        # A cost from another day cannot stand beside one of today.
        if case.takes_turns or not (candidates and case.solver.resumable):
            return None
        fingerprint = self.fingerprint(request, formula, draft)
        if not (earlier := next((r for r in candidates if r.fingerprint == fingerprint), None)):
            return None
        return replace(
            earlier,
            manifest=case.manifest,
            parameters=draft.parameters,
            sweep=case.sweep,
            max_exponent=case.max_exponent,
            repeat=case.repeat,
            program=draft.program,
            allow=draft.allow,
            sweep_cases=case.sweep_cases,
            overrides=case.overrides,
            gates=case.gates,
            resumed=now(),
        )

    def fingerprint(self, request: RunCase, formula: LoadedFormula, draft: Record) -> str | None:
        """The same with `depends: []` as with no `depends`, so that adding it keeps the records."""
        case = request.case
        described = [*_settings(case), draft.solver_version, sys.version, _hash_of_our_code()]
        if case.solver.input == "original":
            described.append(formula.digest(original=True))
        try:
            files = self._files_of(case.solver, case.settings.checker, tuple(request.search_path))
            # What has changed since we started may have run in either form.
            if any(file.stat().st_ctime_ns > self._started for file in files):
                return None
            described += map(self._hash, files)
        except OSError:
            return None
        return hashlib.sha256(repr(described).encode()).hexdigest()[:16]


def _settings(case: Case) -> Iterator[object]:
    candidate, settings = case.solver, case.settings
    yield candidate.label, candidate.adapter.command(), candidate.model, candidate.input
    yield candidate.statistics, candidate.proof_format, candidate.adapter.habits()
    yield settings.checker and settings.checker.words
    c = float(settings.asserted_c or 0)
    yield replace(settings, c=c, checker=None, allow=frozenset(), logs=None)


def _files_of(
    solver: Solver, checker: CommandLine | None, search_path: Sequence[str]
) -> list[Path]:
    declared = (file for pattern in solver.depends or () for file in _matching(pattern))
    files = _with_libraries([*solver.adapter.files(search_path), *declared], solver.adapter.folder)
    if checker:
        files += _with_libraries([checker.program, *checker.named_files()], checker.folder)
    return files


def _with_libraries(files: Sequence[Path], folder: Path | None) -> list[Path]:
    return [*files, *(library for file in files for library in shared_libraries(file, folder))]


def _matching(pattern: str) -> Iterator[Path]:
    """A folder stands for all the files in it."""
    for path in map(Path, sorted(glob.glob(pattern, recursive=True))):  # noqa: PTH207
        inside = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in inside if file.is_file() and "__pycache__" not in file.parts)


@cache
def _hash_of_our_code() -> str:
    hashes = [_hash(file) for folder in _OUR_CODE for file in sorted(folder.rglob("*.py"))]
    return hashlib.sha256(repr(hashes).encode()).hexdigest()


def _hash(file: Path) -> tuple[str, str]:
    with file.open("rb") as content:
        return file.name, hashlib.file_digest(content, "sha256").hexdigest()
