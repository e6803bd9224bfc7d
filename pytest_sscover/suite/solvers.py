"""From a solver's entry in a manifest, or its name on a command line, to a `Solver`."""

from pathlib import Path

from ..core.bundled import solver
from ..core.case import DEFAULT_REFERENCE, Solver
from ..core.errors import UserError, require_extra, unknown
from ..core.record import Options, solver_label
from ..core.text import printable
from .programs import command_at, function_at, installed
from .schema import EngineOptions, SolverEntry
from .validation import MistakeError

ENGINES = solver.engines.ENGINES
_WRITE_PROOFS = ("cadical", "glucose", "gluecard", "lingeling", "maple")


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
    if _is_engine(entry):
        return Solver(name, _options(entry, shared))
    if entry.options.model_fields_set:
        raise MistakeError(["options"], f"only the engines have switches, and {name!r} is not one")
    if name in ENGINES:
        raise MistakeError(["name"], f"{name!r} is one of our engines; give yours another name")
    try:
        if entry.python:
            return Solver(name, program=function_at(entry.python, folder))
        if entry.command:
            return Solver(name, program=command_at(entry.command, folder))
    except UserError as error:
        raise MistakeError(["python" if entry.python else "command"], str(error)) from None
    if function := installed("solvers").get(name):
        return Solver(name, program=function)
    cause = unknown("solver", name, [*ENGINES, *installed("solvers")]).rstrip(".")
    raise MistakeError([], f"{cause} (a solver of your own needs a 'python' or 'command' key)")


def _is_engine(entry: SolverEntry) -> bool:
    return entry.name in ENGINES and not (entry.python or entry.command)


def _options(entry: SolverEntry, shared: EngineOptions) -> Options:
    if not _is_engine(entry):
        return {}
    switches = shared.model_copy(update=entry.options.model_dump(exclude_unset=True))
    return switches.model_dump(exclude_defaults=True)


def reference_named(name: str) -> str:
    """The full name of one of python-sat's solvers."""
    if name.lower() == DEFAULT_REFERENCE:
        return DEFAULT_REFERENCE
    from pysat.solvers import SolverNames

    aliases = {key: names for key, names in vars(SolverNames).items() if isinstance(names, tuple)}
    for full_name, names in aliases.items():
        if name.lower() in (full_name, *names):
            return str(full_name if full_name in names else names[-1])
    raise UserError(
        unknown(
            "reference", name, [DEFAULT_REFERENCE, *sorted(aliases.keys() - {DEFAULT_REFERENCE})]
        )
    )


def require_proofs(reference: str) -> None:
    if not reference.startswith(_WRITE_PROOFS):
        raise UserError(f"{reference} writes no proofs; use the reference {DEFAULT_REFERENCE}")
    require_extra("proofs", "checking proofs", "dratify")
