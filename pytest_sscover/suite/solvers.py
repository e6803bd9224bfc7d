"""From a solver's entry in a manifest, or its name on a command line, to a `Solver`."""

import glob
import shutil
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from ..adapters.catalogue import (
    NEEDED_PACKAGES,
    PROGRAMS,
    PROOF_WRITERS,
    library_mend,
    library_names,
)
from ..core.bundled import solver
from ..core.case import DEFAULT_REFERENCE, Command, Function, Library, Solver
from ..core.errors import UserError, unknown
from ..core.record import Options, solver_label
from ..core.text import printable
from .programs import command_at, function_at, installed
from .schema import EngineOptions, SolverEntry
from .validation import MistakeError

ENGINES = solver.engines.ENGINES


def entry_named(name: str) -> SolverEntry:
    """A name with a colon is a Python function."""
    return SolverEntry(name=name, python=name if ":" in name else None)


def label_of(entry: SolverEntry, shared: EngineOptions) -> str:
    return solver_label(entry.name, _options(entry, shared))


def resolve(entry: SolverEntry, shared: EngineOptions, base: Path) -> Solver:
    """Raises `MistakeError` at a key of the entry."""
    if "\0" in entry.folder:
        raise MistakeError(["folder"], "a path cannot hold \\0; put it in single quotes")
    name, folder = printable(entry.name), (base / entry.folder.replace("\\", "/")).resolve()
    program = None if _is_engine(entry) else _program(entry, name, folder)
    candidate = Solver(
        name,
        _options(entry, shared),
        program,
        model=entry.model,
        input=entry.input,
        depends=tuple(_dependencies(entry, base, folder)),
        allow=frozenset(entry.allow),
    )
    if entry.proof and not candidate.writes_proofs:
        mend = 'put "{proof}" in its command' if entry.command else "remove this"
        raise MistakeError(["proof"], f"{name} writes no proofs that we can check; {mend}")
    if entry.input == "original" and not isinstance(program, Command):
        raise MistakeError(["input"], f"only a command reads a file, and {name!r} is not one")
    return candidate


def _program(entry: SolverEntry, name: str, folder: Path) -> Function | Command | Library:
    if entry.options.model_fields_set:
        raise MistakeError(["options"], f"only the engines have options, and {name!r} is not one")
    if name in ENGINES:
        raise MistakeError(["name"], f"{name!r} is one of our engines; give yours another name")
    try:
        if entry.python:
            return function_at(entry.python, folder)
        if entry.command:
            return command_at(entry.command, folder)
    except UserError as error:
        raise MistakeError(["python" if entry.python else "command"], str(error)) from None
    return installed("solvers").get(name) or _known(name, folder, proof=entry.proof)


def _known(name: str, folder: Path, *, proof: bool) -> Command | Library:
    mends = []
    if program := PROGRAMS.get(name):
        if shutil.which(name):
            arguments = (proof and program.with_proof) or program.arguments
            return command_at([name, *arguments.split()], folder)
        mends.append(program.mend)
    if library := library_names().get(name.lower()):
        if library not in NEEDED_PACKAGES or find_spec(NEEDED_PACKAGES[library]):
            return Library(library, proof and library in PROOF_WRITERS)
        mends.append(library_mend(library))
    if mends:
        raise MistakeError([], f"{name} is not installed: {'; or '.join(mends)}")
    names = dict.fromkeys([*ENGINES, *installed("solvers"), *PROGRAMS, *library_names().values()])
    cause = unknown("solver", name, names).rstrip(".")
    raise MistakeError([], f"{cause} (a solver of your own needs a 'python' or 'command' key)")


def _dependencies(entry: SolverEntry, base: Path, folder: Path) -> Iterator[str]:
    """A pattern that matches nothing would let every change go unseen."""
    for index, pattern in enumerate(entry.depends):
        places = (
            str(Path(glob.escape(str(root)), pattern)) for root in dict.fromkeys((folder, base))
        )
        found = [p for p in places if "\0" not in p and glob.glob(p, recursive=True)]  # noqa: PTH207
        if not found:
            cause = f"{pattern!r} matches no file; a pattern is relative to {folder}"
            raise MistakeError(["depends", index], cause)
        yield from found


def _is_engine(entry: SolverEntry) -> bool:
    return entry.name in ENGINES and not (entry.python or entry.command)


def _options(entry: SolverEntry, shared: EngineOptions) -> Options:
    if not _is_engine(entry):
        return {}
    options = shared.model_copy(update=entry.options.model_dump(exclude_unset=True))
    return options.model_dump(exclude_defaults=True)


def reference_named(name: str) -> str:
    """The full name of one of python-sat's solvers."""
    if name.lower() == DEFAULT_REFERENCE:  # which spares importing python-sat
        return DEFAULT_REFERENCE
    if full_name := library_names().get(name.lower()):
        return full_name
    raise UserError(unknown("reference", name, dict.fromkeys(library_names().values())))


def require_proofs(reference: str) -> None:
    if reference not in PROOF_WRITERS:
        raise UserError(
            f"{reference} writes no proofs that check; use the reference {DEFAULT_REFERENCE}"
        )
