"""Reusing an earlier record, if nothing that bears on the record has changed.

A record's fingerprint is a hash of the case's settings, the solver's files, the Python version and
this package's own code. It holds no path of this machine, so records can be reused on another.
"""

import hashlib
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from ...core.record import Draft, Record, now
from ...formulas.loaded import LoadedFormula
from ...process.command_line import CommandLine
from ...suite.case import Case, Solver
from ...suite.solver_files import declared_files, file_hash, with_libraries
from ...utils.bundled import HARNESS_FOLDER, SOLVER_FOLDER
from ..messages import RunCase

_HARNESS_FOLDERS = (SOLVER_FOLDER, HARNESS_FOLDER)
_FINGERPRINT_CHARACTERS = 16


class ResumeCache:
    """The lookup of earlier records to reuse, by their fingerprints.

    Each file is hashed only once. Create the cache before any solver has run, so that it notices a
    file that changes in the run.
    """

    def __init__(self) -> None:
        self._created_ns = time.time_ns()
        self._files_of = cache(_files_of)
        self._name_and_hash = cache(_name_and_hash)

    def reusable(self, request: RunCase, formula: LoadedFormula, draft: Draft) -> Record | None:
        """Return an earlier record that can stand for the case, or None if the case must run.

        The record's fields that do not bear on the solver's run are brought up to date.
        """
        case = request.case
        candidates = [
            record
            for record in request.earlier or ()
            if record.digest == draft["digest"] and record.reusable
        ]
        # Costs that are compared with each other must be measured in the same run.
        if case.is_compared or not candidates or not case.solver.resumable:
            return None
        fingerprint = self.fingerprint(request, formula, draft)
        matches = [record for record in candidates if record.fingerprint == fingerprint]
        if not matches:
            return None
        blank = case.blank_record()
        return replace(
            matches[0],
            manifest=case.manifest,
            parameters=blank.parameters,
            family_command=blank.family_command,
            family_folder=blank.family_folder,
            sweep=case.sweep,
            max_exponent=case.max_exponent,
            repeat=case.repeat,
            program=draft.get("program"),
            allow=blank.allow,
            sweep_cases=case.sweep_cases,
            possible_sizes=case.possible_sizes,
            needs_count=blank.needs_count,
            overrides=case.overrides,
            gates=case.gates,
            resumed=now(),
        )

    def fingerprint(self, request: RunCase, formula: LoadedFormula, draft: Draft) -> str | None:
        """Return the fingerprint that a record of the case would have now.

        The result is None if a file is unreadable or changed in this run. The hash is the same with
        `depends: []` as with no `depends`, so that adding the key keeps the records.
        """
        case = request.case
        ingredients = [
            *_settings(case),
            draft.get("solver_version"),
            sys.version,
            _hash_of_harness(),
        ]
        if case.solver.input == "original":
            ingredients.append(formula.digest(original=True))
        try:
            files = self._files_of(case.solver, case.settings.checker, tuple(request.search_path))
            # A file that changed during this run may have been used in either form.
            if any(file.stat().st_ctime_ns > self._created_ns for file in files):
                return None
            ingredients += map(self._name_and_hash, files)
        except OSError:
            return None
        return _hash_of_repr(ingredients)[:_FINGERPRINT_CHARACTERS]


def _settings(case: Case) -> Iterator[object]:
    """Yield the settings of a case that bear on its record, without this machine's paths."""
    solver = case.solver
    settings = case.settings
    yield solver.label, solver.adapter.command(), solver.model, solver.input
    yield solver.negative_literals
    yield solver.statistics, solver.proof_format, solver.adapter.behaviour_keys()
    yield solver.adapter.environment.variables
    yield case.shuffled
    yield settings.checker and settings.checker.words
    c = float(settings.asserted_c or 0)
    yield replace(settings, c=c, checker=None, allow=frozenset(), logs=None)


def _files_of(
    solver: Solver, checker: CommandLine | None, search_path: Sequence[str]
) -> list[Path]:
    """Return all the files of a solver and its proof checker, with their shared libraries."""
    files = with_libraries(declared_files(solver, search_path), solver.adapter.folder)
    if checker:
        files += with_libraries([checker.program, *checker.named_files()], checker.folder)
    return files


@cache
def _hash_of_harness() -> str:
    files = [file for folder in _HARNESS_FOLDERS for file in sorted(folder.rglob("*.py"))]
    return _hash_of_repr([_name_and_hash(file) for file in files])


def _hash_of_repr(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()


def _name_and_hash(file: Path) -> tuple[str, str]:
    return file.name, file_hash(file)
