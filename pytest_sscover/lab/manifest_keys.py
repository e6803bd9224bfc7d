"""Writing a solver and its settings as the keys of a manifest."""

import os
import shlex
from pathlib import Path

from ..adapters.command import OWN_FOLDER
from ..core.record import DEFAULT_DEGREE
from ..process.command_line import CommandLine
from ..suite.case import Settings, Solver


def solver_and_settings(solver: Solver, settings: Settings, folder: Path) -> dict[str, object]:
    """Return the keys with which a manifest in `folder` runs the solver under these settings.

    Keys that need no value are left out.
    """
    entry = _solver_entry(solver, folder)
    default_c = Settings(count=settings.count).asserted_c
    checker = settings.checker if solver.adapter.writes_proofs else None
    fields = {
        "solver": entry if len(entry) > 1 else solver.name,
        "options": dict(solver.adapter.options),
        "c": settings.c if settings.asserted_c != default_c else None,
        "degree": settings.degree if settings.degree != DEFAULT_DEGREE else None,
        "timeout": settings.timeout,
        "clock": settings.clock if settings.clock != "wall" else None,
        "count": settings.count if settings.count != "reported" else None,
        "memory": f"{settings.memory / 1e6}MB" if settings.memory else None,
        "reference": settings.reference,
        "reference_timeout": settings.reference_timeout,
        # A checker runs in its manifest's folder, so the files that it names need their full paths.
        "checker": list(checker.with_paths(str).words) if checker else None,
        "allow": sorted(settings.allow | solver.allow),
    }
    return {key: value for key, value in fields.items() if value}


def _solver_entry(solver: Solver, folder: Path) -> dict[str, object]:
    """Return the mapping that goes under the key `solver`, for a manifest in `folder`."""
    entry = {"name": solver.name, **solver.adapter.manifest_keys(folder)}
    if solver.build:
        entry |= _build_keys(solver.build, folder, in_own_folder=entry.get("folder") == OWN_FOLDER)
    if solver.adapter.environment.variables:
        entry["env"] = dict(solver.adapter.environment.variables)
    if solver.proof_format:
        entry["proof"] = solver.proof_format.lower()
    if not solver.model:
        entry["model"] = False
    if solver.input != "plain":
        entry["input"] = solver.input
    if solver.negative_literals:
        entry["negative_literals"] = True
    if solver.depends:
        entry["depends"] = list(solver.depends)
    return entry


def _build_keys(build: CommandLine, folder: Path, *, in_own_folder: bool) -> dict[str, object]:
    """Return the keys that make a manifest in `folder` run a solver's build command.

    The command still runs in its original folder.
    """
    build_folder = os.path.relpath(build.folder, folder)
    if in_own_folder:  # the key `folder` is taken
        script = f"cd {shlex.quote(build_folder)} && {shlex.join(build.words)}"
        return {"build": ["sh", "-c", script]}
    return {"build": list(build.words), "folder": build_folder}
