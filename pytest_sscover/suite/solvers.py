"""Resolution of a solver's entry in a manifest, or its name on a command line, to a `Solver`."""

import glob
import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ..adapters import engine
from ..adapters.base import Adapter
from ..adapters.catalogue import (
    NEEDED_PACKAGES,
    PROGRAMS,
    PROOF_WRITERS,
    python_sat_install_advice,
    python_sat_names,
    version_of,
)
from ..adapters.command import OWN_FOLDER, Command
from ..adapters.function import Function
from ..adapters.ipasir import Library
from ..adapters.own_form import AnswerPatterns
from ..adapters.python_class import IncrementalClass
from ..process.command_line import CommandLine, find_program, refuse_bare_operator
from ..process.environment import Environment
from ..utils.errors import UserError, unknown_name_message
from ..utils.text import printable
from .builds.builder import Builder
from .case import DEFAULT_REFERENCE, Solver
from .manifests.programs import command_at, function_at, installed_entry_points, library_at
from .manifests.solver_entry import EngineOptions, SolverEntry
from .manifests.validation import ManifestError
from .variants import Variant, engine_adapter, is_engine

_LIBRARY_NAME = re.compile(r"\S+\.(a|so(\.\d+)*)")


def entry_named(text: str, folder: Path, *, incremental: bool = False) -> SolverEntry:
    """Return the manifest entry that a solver on the command line stands for.

    The text is a solver's name, `module:function`, a library, or a program with any arguments. If
    the solver is to be `incremental`, `module:name` is a class.
    """
    is_program = "/" in text and os.path.isfile(folder / text)  # noqa: PTH113 - this never raises
    try:
        words = [text] if is_program else shlex.split(text)
        program, *arguments = words
    except ValueError:
        raise ManifestError([], f"expected a solver's name or a program, found {text!r}") from None
    if not is_program:
        refuse_bare_operator(text)
    if ":" in program and not is_program:
        kind = "incremental" if incremental else "python"
        return SolverEntry.model_validate({"name": text, kind: text})
    if _LIBRARY_NAME.fullmatch(Path(program).name) and not arguments:
        return SolverEntry(name=text, ipasir=program)
    if not (arguments or "/" in program):
        return SolverEntry(name=text)
    if not any("{cnf}" in word for word in arguments):
        known = PROGRAMS.get(Path(program).name)
        if known:
            words += known.without_overridden(known.arguments(quiet=True), arguments)
        else:
            words.append("{cnf}")
    return SolverEntry(name=text, command=words)


class Context(NamedTuple):
    """The settings that a solver's entry inherits from the manifest and the command line."""

    folder: Path
    """The folder to which an entry's `folder` is relative."""
    builder: Builder
    options: EngineOptions = EngineOptions()
    """The options that the manifest gives to every engine."""
    statistics: Mapping[str, str] = {}
    """The manifest's regex for each statistic of every solver, by name."""
    claims: bool = False
    """Whether an engine also finds the MaxSAT optimum, to test a claim of the paper."""
    quiet: bool = False
    """Whether a solver known by name, such as cadical, is to print no statistics."""


def resolve(entry: SolverEntry, context: Context, variant: Variant | None = None) -> Solver:
    """Return the solver that a manifest's entry defines, after running its `build`, if any.

    A `variant` adds its arguments. A failed build gives a solver that fails each case with the
    build's output. A mistake raises `ManifestError`, with a location relative to the entry.
    """
    if "\0" in entry.folder:
        raise ManifestError(["folder"], "a path cannot hold \\0; put it in single quotes")
    name = printable(entry.name)
    full_name = printable(variant.name) if variant else name
    subfolder = "." if entry.folder == OWN_FOLDER else entry.folder.replace("\\", "/")
    folder = (context.folder / subfolder).resolve()
    environment = _environment(entry, folder)
    build = _build_command(entry, folder, environment)
    unbuilt = context.builder.build(build, environment) if build else None
    if unbuilt:
        return Solver(full_name, unbuilt, folder=folder, build=build)
    if is_engine(entry):
        adapter = engine_adapter(entry, context.options, claims=context.claims)
    else:
        adapter = _foreign_adapter(entry, name, folder, environment, quiet=context.quiet)
    adapter = replace(adapter, environment=environment)
    if entry.proof == "lrat" and not entry.command:
        adapter = _writing_lrat(adapter, name, folder)
    if variant and variant.arguments:
        adapter = _with_arguments(adapter, entry, variant.arguments)
    _check_abilities(adapter, entry, name)
    built_in_statistics = {} if context.quiet else _built_in_statistics(adapter)
    statistics = {**built_in_statistics, **context.statistics, **entry.statistics}
    return Solver(
        full_name,
        adapter,
        model=entry.model,
        input=entry.input,
        negative_literals=entry.negative_literals,
        depends=_absolute_depends(entry, folder, context.folder),
        allow=frozenset(entry.allow),
        statistics=tuple(statistics.items()),
        proof_format="LRAT" if entry.proof == "lrat" else None,
        folder=folder,
        build=build,
        shares=_absolute_shares(entry, folder),
    )


def _environment(entry: SolverEntry, folder: Path) -> Environment:
    """Return the solver's `env`, with each path that starts with ./ or ../ made absolute."""

    def absolute(value: str) -> str:
        parts = [
            f"{folder}/{part.removeprefix('./')}" if part.startswith(("./", "../")) else part
            for part in value.split(os.pathsep)
        ]
        return os.pathsep.join(parts)

    return Environment(tuple((name, absolute(value)) for name, value in sorted(entry.env.items())))


def _build_command(
    entry: SolverEntry, folder: Path, environment: Environment
) -> CommandLine | None:
    if not entry.build:
        return None
    if is_engine(entry):
        raise ManifestError(["build"], f"{entry.name!r} is one of our engines, and needs no build")
    try:
        return command_at(entry.build, folder, environment)
    except UserError as error:
        raise ManifestError(["build"], str(error)) from None


def _foreign_adapter(
    entry: SolverEntry, name: str, folder: Path, environment: Environment, *, quiet: bool
) -> Adapter:
    """Return the adapter of a solver that is not an engine."""
    if entry.options.model_fields_set:
        raise ManifestError(["options"], f"only the engines have options, and {name!r} is not one")
    if name in engine.NAMES:
        raise ManifestError(["name"], f"{name!r} is one of our engines; give yours another name")
    try:
        if entry.python:
            return Function(name, function_at(entry.python, folder, environment))
        if entry.command:
            return _command_adapter(entry, command_at(entry.command, folder, environment))
        if entry.ipasir:
            return Library(entry.ipasir, library_at(entry.ipasir, folder), folder)
        if entry.incremental:
            return IncrementalClass(name, function_at(entry.incremental, folder, environment))
    except UserError as error:
        raise ManifestError(entry.kinds, str(error)) from None
    function = installed_entry_points("solvers").get(name)
    if function:
        return Function(name, function)
    return _catalogue_adapter(name, folder, environment, proof=bool(entry.proof), quiet=quiet)


def _command_adapter(entry: SolverEntry, line: CommandLine) -> Command:
    command = Command(
        line,
        in_own_folder=entry.folder == OWN_FOLDER,
        proof_file=entry.proof_file,
        patterns=AnswerPatterns(**entry.answer.model_dump()) if entry.answer else None,
    )
    # `args` and `vary` may bring a placeholder too.
    varied_words = [word for choices in entry.vary for choice in choices for word in choice]
    fullest = command.with_arguments([*entry.args, *varied_words])
    if entry.proof_file and fullest.line.mentions("proof"):
        raise ManifestError(
            ["proof_file"], 'give either this or "{proof}" in the command, not both'
        )
    if entry.proof_file and not fullest.has_own_folder:
        mend = f'set `folder: "{OWN_FOLDER}"`, or put "{OWN_FOLDER}" in the command'
        raise ManifestError(["proof_file"], f"it is looked for in {OWN_FOLDER}; {mend}")
    return command


def _catalogue_adapter(
    name: str, folder: Path, environment: Environment, *, proof: bool, quiet: bool
) -> Adapter:
    """Find a solver that is known by name: as a program, or else as a solver of python-sat."""
    mends = []
    program = PROGRAMS.get(name)
    if program:
        if find_program(name, folder, environment):
            arguments = program.arguments(quiet=quiet, proof=proof)
            line = command_at([name, *arguments], folder, environment)
            return Command(line, known_by_name=True)
        mends.append(program.install_advice)
    library = python_sat_names().get(name.lower())
    if library:
        if library not in NEEDED_PACKAGES or find_spec(NEEDED_PACKAGES[library]):
            from ..adapters.python_sat import PythonSat

            return PythonSat(library, proof and library in PROOF_WRITERS)
        mends.append(python_sat_install_advice(library))
    if mends:
        raise ManifestError([], f"{name} is not installed: {'; or '.join(mends)}")
    if "\0" not in name and find_program(f"./{name}", folder):
        raise ManifestError([], f"unknown solver {name!r}; the program's command is ./{name}")
    names = [
        *engine.NAMES,
        *installed_entry_points("solvers"),
        *PROGRAMS,
        *python_sat_names().values(),
    ]
    cause = unknown_name_message("solver", name, dict.fromkeys(names)).rstrip(".")
    mend = "a solver of your own needs a 'python' or 'command' key, or on the command line its path"
    raise ManifestError([], f"{cause} ({mend})")


def _with_arguments(adapter: Adapter, entry: SolverEntry, arguments: Sequence[str]) -> Adapter:
    try:
        return adapter.with_arguments(arguments)
    except UserError as error:
        key = "args" if entry.args else "vary"
        raise ManifestError([key], f"{error}, and {printable(entry.name)!r} is not one") from None


def _writing_lrat(adapter: Adapter, name: str, folder: Path) -> Adapter:
    """Return the adapter with `--lrat` added, or raise `ManifestError` if it lacks LRAT."""
    since = PROGRAMS[name].lrat_since if name in PROGRAMS else None
    path = find_program(name, folder, adapter.environment)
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


def _check_abilities(adapter: Adapter, entry: SolverEntry, name: str) -> None:
    """Raise `ManifestError` if a key such as `proof` asks what the solver cannot do."""
    if entry.proof and not adapter.writes_proofs:
        mend = 'put "{proof}" in its command' if entry.command else "remove this"
        raise ManifestError(["proof"], f"{name} writes no proofs that we can check; {mend}")
    if entry.input == "original" and not adapter.reads_file:
        raise ManifestError(["input"], f"only a command reads a file, and {name!r} is not one")
    if entry.negative_literals and not (adapter.is_library and entry.model):
        cause = "this needs a library (`ipasir:`) that gives models"
        raise ManifestError(["negative_literals"], cause)


def _built_in_statistics(adapter: Adapter) -> Mapping[str, str]:
    """Return the regex for each statistic that a solver prints, if it is a program we know."""
    program_name = Path(adapter.command()[0]).name
    return PROGRAMS[program_name].statistics if program_name in PROGRAMS else {}


def _absolute_depends(entry: SolverEntry, folder: Path, base: Path) -> tuple[str, ...] | None:
    """Return absolute glob patterns for the files that a solver `depends` on.

    Each pattern is tried in the solver's `folder` and in `base`. One that matches nothing in either
    is refused, since it would miss every change.
    """
    if entry.depends is None:
        return None
    roots = [glob.escape(str(root)) for root in dict.fromkeys((folder, base))]
    patterns = []
    for index, pattern in enumerate(entry.depends):
        candidates = (str(Path(root, pattern)) for root in roots)
        matching = [candidate for candidate in candidates if _matches_a_path(candidate)]
        if not matching:
            cause = f"{pattern!r} matches no file; a pattern is relative to {folder}"
            raise ManifestError(["depends", index], cause)
        patterns += matching
    return tuple(patterns)


def _absolute_shares(entry: SolverEntry, folder: Path) -> tuple[Path, ...]:
    """Return the paths that a solver `shares` with its twin, or refuse one that does not exist."""
    shares = tuple(Path(os.path.normpath(folder / name)) for name in entry.shares)
    for index, share in enumerate(shares):
        if not os.path.exists(share):  # noqa: PTH110 - this never raises
            cause = f"there is no {entry.shares[index]!r}; a path is relative to {folder}"
            raise ManifestError(["shares", index], cause)
    return shares


def _matches_a_path(pattern: str) -> bool:
    return "\0" not in pattern and bool(glob.glob(pattern, recursive=True))  # noqa: PTH207


def reference_named(name: str) -> str:
    """Return the full name of a solver of python-sat, or raise `UserError` if there is none."""
    if name.lower() == DEFAULT_REFERENCE:  # checked first, to avoid importing python-sat
        return DEFAULT_REFERENCE
    full_names = python_sat_names()
    if name.lower() not in full_names:
        raise UserError(unknown_name_message("reference", name, dict.fromkeys(full_names.values())))
    return full_names[name.lower()]


def require_proofs(reference: str) -> None:
    """Raise `UserError` unless the reference writes proofs that can be checked."""
    if reference not in PROOF_WRITERS:
        raise UserError(
            f"{reference} writes no proofs that check; use the reference {DEFAULT_REFERENCE}"
        )
