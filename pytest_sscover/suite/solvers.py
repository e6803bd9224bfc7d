"""From a solver's entry in a manifest, or its name on a command line, to a `Solver`."""

import glob
import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from importlib.util import find_spec
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..adapters import engine
from ..adapters.base import Adapter
from ..adapters.catalogue import (
    NEEDED_PACKAGES,
    PROGRAMS,
    PROOF_WRITERS,
    library_mend,
    library_names,
    version_of,
)
from ..adapters.command import OWN_FOLDER, Command
from ..adapters.function import Function
from ..adapters.ipasir import Library
from ..adapters.own_form import AnswerPatterns
from ..adapters.python_class import IncrementalClass
from ..core.errors import UserError, unknown
from ..core.text import printable
from ..process.command_line import CommandLine, find_program
from .case import DEFAULT_REFERENCE, Solver
from .engines import engine_adapter, is_engine
from .programs import command_at, function_at, installed, library_at
from .solver_entry import EngineOptions, SolverEntry
from .validation import ManifestError
from .variants import Variant
from .workshop import Workshop

_LIBRARY = re.compile(r"\S+\.(a|so(\.\d+)*)")


def entry_named(text: str, folder: Path, *, incremental: bool = False) -> SolverEntry:
    """What a command line means: a solver's name, `module:function`, a library or a program.

    If the solver is to be `incremental`, `module:name` is a class.
    """
    is_program = "/" in text and os.path.isfile(folder / text)  # noqa: PTH113 - this never raises
    try:
        program, *arguments = words = [text] if is_program else shlex.split(text)
    except ValueError:
        raise ManifestError([], f"expected a solver's name or a program, found {text!r}") from None
    if ":" in program and not is_program:
        return SolverEntry.model_validate(
            {"name": text, "incremental" if incremental else "python": text}
        )
    if _LIBRARY.fullmatch(Path(program).name) and not arguments:
        return SolverEntry(name=text, ipasir=program)
    if not (arguments or "/" in program):
        return SolverEntry(name=text)
    if not any("{cnf}" in word for word in arguments):
        known = PROGRAMS.get(Path(program).name)
        words += known.giving_way(known.arguments(quiet=True), arguments) if known else ["{cnf}"]
    return SolverEntry(name=text, command=words)


class Context(NamedTuple):
    """What a solver's entry takes from the manifest and the command line around it."""

    folder: Path
    workshop: Workshop
    options: EngineOptions = EngineOptions()
    statistics: Mapping[str, str] = {}
    claims: bool = False
    quiet: bool = False
    """Whether a known program is to print its answer alone, and no statistics."""


def resolve(entry: SolverEntry, context: Context, variant: Variant | None = None) -> Solver:
    """Build the solver if it has a `build`, and find it. A mistake is at a key of the entry."""
    if "\0" in entry.folder:
        raise ManifestError(["folder"], "a path cannot hold \\0; put it in single quotes")
    name, base = printable(entry.name), context.folder
    home = "." if entry.folder == OWN_FOLDER else entry.folder.replace("\\", "/")
    folder = (base / home).resolve()
    full_name, build = printable(variant.name) if variant else name, _build(entry, folder)
    if build and (unbuilt := context.workshop.build(build)):
        return Solver(full_name, unbuilt, folder=folder, build=build)
    if is_engine(entry):
        adapter = engine_adapter(entry, context.options, context.claims)
    else:
        adapter = _adapter(entry, name, folder, quiet=context.quiet)
    if entry.proof == "lrat" and not entry.command:
        adapter = _writing_lrat(adapter, name, folder)
    if variant and variant.arguments:
        adapter = _with_arguments(adapter, entry, variant.arguments)
    if entry.proof and not adapter.writes_proofs:
        mend = 'put "{proof}" in its command' if entry.command else "remove this"
        raise ManifestError(["proof"], f"{name} writes no proofs that we can check; {mend}")
    if entry.input == "original" and not adapter.reads_file:
        raise ManifestError(["input"], f"only a command reads a file, and {name!r} is not one")
    known = None if context.quiet else PROGRAMS.get(Path(adapter.command()[0]).name)
    statistics = {**(known.statistics if known else {}), **context.statistics, **entry.statistics}
    return Solver(
        full_name,
        adapter,
        model=entry.model,
        input=entry.input,
        depends=None if entry.depends is None else tuple(_patterns(entry.depends, base, folder)),
        allow=frozenset(entry.allow),
        statistics=tuple(statistics.items()),
        proof_format="LRAT" if entry.proof == "lrat" else None,
        folder=folder,
        build=build,
    )


def _build(entry: SolverEntry, folder: Path) -> CommandLine | None:
    if entry.build and is_engine(entry):
        raise ManifestError(["build"], f"{entry.name!r} is one of our engines, and needs no build")
    try:
        return command_at(entry.build, folder) if entry.build else None
    except UserError as error:
        raise ManifestError(["build"], str(error)) from None


def _adapter(entry: SolverEntry, name: str, folder: Path, *, quiet: bool) -> Adapter:
    if entry.options.model_fields_set:
        raise ManifestError(["options"], f"only the engines have options, and {name!r} is not one")
    if name in engine.NAMES:
        raise ManifestError(["name"], f"{name!r} is one of our engines; give yours another name")
    try:
        if entry.python:
            return Function(name, function_at(entry.python, folder))
        if entry.command:
            return _command(entry, command_at(entry.command, folder))
        if entry.ipasir:
            return Library(entry.ipasir, library_at(entry.ipasir, folder), folder)
        if entry.incremental:
            return IncrementalClass(name, function_at(entry.incremental, folder))
    except UserError as error:
        raise ManifestError(entry.kinds, str(error)) from None
    if function := installed("solvers").get(name):
        return Function(name, function)
    return _known(name, folder, proof=bool(entry.proof), quiet=quiet)


def _command(entry: SolverEntry, line: CommandLine) -> Command:
    command = Command(
        line,
        in_own_folder=entry.folder == OWN_FOLDER,
        proof_file=entry.proof_file,
        patterns=AnswerPatterns(**entry.answer.model_dump()) if entry.answer else None,
    )
    # `args` and `vary` may bring a placeholder too.
    whole = command.with_arguments([*entry.args, *chain(*chain(*entry.vary))])
    if entry.proof_file and whole.line.mentions("proof"):
        raise ManifestError(
            ["proof_file"], 'give either this or "{proof}" in the command, not both'
        )
    if entry.proof_file and not whole.has_own_folder:
        mend = f'set `folder: "{OWN_FOLDER}"`, or put "{OWN_FOLDER}" in the command'
        raise ManifestError(["proof_file"], f"it is looked for in {OWN_FOLDER}; {mend}")
    return command


def _known(name: str, folder: Path, *, proof: bool, quiet: bool) -> Adapter:
    mends = []
    if program := PROGRAMS.get(name):
        if find_program(name, folder):
            arguments = program.arguments(quiet=quiet, proof=proof)
            return Command(command_at([name, *arguments], folder), known_by_name=True)
        mends.append(program.mend)
    if library := library_names().get(name.lower()):
        if library not in NEEDED_PACKAGES or find_spec(NEEDED_PACKAGES[library]):
            from ..adapters.python_sat import PythonSat

            return PythonSat(library, proof and library in PROOF_WRITERS)
        mends.append(library_mend(library))
    if mends:
        raise ManifestError([], f"{name} is not installed: {'; or '.join(mends)}")
    if "\0" not in name and find_program(f"./{name}", folder):
        raise ManifestError([], f"unknown solver {name!r}; the program's command is ./{name}")
    names = [*engine.NAMES, *installed("solvers"), *PROGRAMS, *library_names().values()]
    cause = unknown("solver", name, dict.fromkeys(names)).rstrip(".")
    mend = "a solver of your own needs a 'python' or 'command' key, or on the command line its path"
    raise ManifestError([], f"{cause} ({mend})")


def _with_arguments(adapter: Adapter, entry: SolverEntry, arguments: Sequence[str]) -> Adapter:
    try:
        return adapter.with_arguments(arguments)
    except UserError as error:
        key = "args" if entry.args else "vary"
        raise ManifestError([key], f"{error}, and {printable(entry.name)!r} is not one") from None


def _writing_lrat(adapter: Adapter, name: str, folder: Path) -> Adapter:
    since, path = name in PROGRAMS and PROGRAMS[name].lrat_since, find_program(name, folder)
    if not (since and path):
        raise ManifestError(
            ["proof"], f"{name} cannot be asked for LRAT, as cadical can; write true"
        )
    version = version_of(path)
    numbers = re.match(r"(\d+)\.(\d+)", version or "")
    if not numbers or (int(numbers[1]), int(numbers[2])) < since:
        raise ManifestError(
            ["proof"],
            f"{path}, version {version}, is too old for LRAT, which needs {since[0]}.{since[1]}. "
            f"Build a newer one from {PROGRAMS[name].home}, or write true for DRAT",
        )
    return adapter.with_arguments(["--lrat"])


def _patterns(depends: list[str], base: Path, folder: Path) -> Iterator[str]:
    """A pattern that matches nothing would let every change go unseen."""
    for index, pattern in enumerate(depends):
        places = (
            str(Path(glob.escape(str(root)), pattern)) for root in dict.fromkeys((folder, base))
        )
        found = [p for p in places if "\0" not in p and glob.glob(p, recursive=True)]  # noqa: PTH207
        if not found:
            cause = f"{pattern!r} matches no file; a pattern is relative to {folder}"
            raise ManifestError(["depends", index], cause)
        yield from found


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
