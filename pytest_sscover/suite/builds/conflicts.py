"""Refusing two builds that make the same program, since both solvers would then run one of them.

All builds run before any case. Two rules keep each solver's program its own:

- No build may change a file of a solver that another build makes.
- Solvers with different builds may run one program only if both builds write the same bytes. To
  `make`, the other build's program is up to date, so a build that writes nothing proves nothing.
"""

import os
import shlex
import sys
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...process.command_line import CommandLine
from ...utils.text import printable, short_path
from ..case import Solver
from ..manifests.validation import ManifestError
from ..solver_files import declared_files, file_hash, with_libraries
from .builder import Builder
from .running import compiler_settings

_ADVICE = (
    "Give each build a folder of its own, as in `build: make BUILD=debug` with "
    "`command: ./debug/mine`, or give both solvers the same `build` and `folder`"
)


class _FileState(NamedTuple):
    """A file as it was just after a build."""

    real_path: str
    content_hash: str
    changed_ns: int


class _Built(NamedTuple):
    """A solver, and what its build left."""

    solver: Solver
    build: CommandLine
    period: range
    """The nanoseconds during which the build ran."""
    files: Mapping[str, _FileState]

    def __str__(self) -> str:
        return f"{self.solver.label} (`{shlex.join(self.build.words)}`)"

    @property
    def has_written(self) -> bool:
        """Whether the build wrote any of the solver's files."""
        return any(file.changed_ns in self.period for file in self.files.values())

    @property
    def real_paths(self) -> set[str]:
        """The solver's files, however they are named."""
        return {file.real_path for file in self.files.values()}


class BuiltSolvers:
    """The solvers of a run that have a build, which are held against each other as they come."""

    def __init__(self) -> None:
        self._earlier: dict[Solver, _Built] = {}

    def admit(self, solver: Solver, builder: Builder) -> None:
        """Raise `ManifestError` if the solver's build, which has run, conflicts with another."""
        build = solver.build
        if not build or builder.dry or solver in self._earlier:
            return
        files = _files_of(solver)
        # Another process may be some builds ahead, so only the first to get here may look.
        environment = solver.adapter.environment
        key = build.words, build.folder, environment, files
        states = builder.once(("files", key), lambda: {file: _state(file) for file in files})
        present = {file: _FileState(*state) for file, state in states.items() if state}
        built = _Built(solver, build, builder.period_of(build, environment), present)
        conflict = builder.once(
            ("conflict", key, solver.adapter.command()), lambda: next(self._conflicts(built), None)
        )
        self._earlier[solver] = built
        if conflict:
            raise ManifestError(["build"], printable(f"{conflict}. {_ADVICE}"))

    def _conflicts(self, new: _Built) -> Iterator[str]:
        """Yield a sentence for each conflict between the new solver and an earlier one."""
        for old in self._earlier.values():
            if old.period == new.period:  # one run of one build
                continue
            writer, owner = (new, old) if new.period.start > old.period.start else (old, new)
            for file in _overwritten(owner, writer):
                yield f"the build of {writer} changes {short_path(file)}, which {owner} runs"
            is_shown_equal = old.has_written and new.has_written
            are_equal = is_shown_equal or _recipe(old) == _recipe(new)
            if _run_one_program(old, new) and not are_equal:
                yield f"{old} and {new} have different builds, but would run the same program"


def _overwritten(owner: _Built, writer: _Built) -> Iterator[str]:
    """Yield each of the owner's files that a later build has changed."""
    for file, state in owner.files.items():
        now = _state(file)
        # The owner may have been listed only after the later build had run.
        was_too_late = state.changed_ns in writer.period
        if was_too_late or not now or now.content_hash != state.content_hash:
            yield file


def _run_one_program(one: _Built, other: _Built) -> bool:
    """Return whether two solvers run the same program, and not just one interpreter or wrapper."""
    if not one.files or one.real_paths != other.real_paths:
        return False
    first = one.solver
    second = other.solver
    is_all_there_is = first.adapter.self_contained and second.adapter.self_contained
    is_same_command = (
        first.adapter.command() == second.adapter.command() and first.folder == second.folder
    )
    return is_all_there_is or is_same_command or one.has_written or other.has_written


def _recipe(built: _Built) -> Hashable:
    """Return a value that is equal for a build such as `make -C ..`, from whichever folder."""
    build = built.build

    def is_path(word: str) -> bool:
        return word.partition("/")[0] in (".", "..")

    words = [
        os.path.realpath(build.folder / word) if is_path(word) else word for word in build.words
    ]
    folder = None if any(map(is_path, build.words)) else build.folder
    variables = built.solver.adapter.environment.applied_to({})
    return tuple(words), folder, compiler_settings(variables)


def _files_of(solver: Solver) -> list[str]:
    """Return the solver's files as far as they can be listed. A missing one fails its cases."""
    files: list[Path] = []
    with suppress(OSError):
        files = declared_files(solver, sys.path)
        files = with_libraries(files, solver.adapter.folder)
    return list(map(str, files))


def _state(file: str) -> _FileState | None:
    path = Path(file).resolve()
    try:
        return _FileState(str(path), file_hash(path), path.stat().st_ctime_ns)
    except OSError:
        return None
