"""A case: one formula, one solver and the settings to try them under, as plain data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from .bundled import solver
from .record import DEFAULT_DEGREE, Fault, Options, Record, Verdict, solver_label

DEFAULT_C = solver.bounds.TOTAL
DEFAULT_TIMEOUT = 60.0
DEFAULT_REFERENCE = "cadical195"

PLACEHOLDERS = ("cnf", "result", "proof")
_PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")

Parameter = str | int | float | bool | None


@dataclass(frozen=True)
class Function:
    """Someone's Python function, named as `module:function`. Only its subject imports it."""

    target: str
    folder: Path | None = None
    """Where to look first. An installed package needs none."""

    def search_path(self, rest: Sequence[str]) -> list[str]:
        return [str(self.folder), *rest] if self.folder else list(rest)


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]
    folder: Path

    def mentions(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in argument for argument in self.arguments)

    def filled(self, values: Mapping[str, Path]) -> list[str]:
        return [
            _PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), argument)
            for argument in self.arguments
        ]

    def warning(self, name: str) -> str | None:
        """Of each `{word}` that is passed on as it is. A shell's `${word}` is not one."""
        words = dict.fromkeys(_PLACEHOLDER.findall(" ".join(self.arguments).replace("${", "")))
        if not (strays := [f"{{{word}}}" for word in words if word not in PLACEHOLDERS]):
            return None
        known = ", ".join(f"{{{word}}}" for word in PLACEHOLDERS)
        return f"{name} gets {' and '.join(strays)} as it is: the placeholders are {known}"


@dataclass(frozen=True)
class Library:
    """A solver of python-sat."""

    name: str
    proof: bool = False


@dataclass(frozen=True)
class Solver:
    """One of our engines, unless it has a `program`."""

    name: str
    options: Options = field(default_factory=dict)
    """The options that differ from their defaults."""
    program: Function | Command | Library | None = None
    model: bool = True
    """Whether a "sat" must come with a model."""
    input: Literal["plain", "original"] = "plain"
    """What a command gets of a `FileSource`: the plainest DIMACS, or the file's own bytes."""
    depends: tuple[str, ...] = ()
    """Absolute patterns for more files that are part of it."""
    allow: frozenset[Fault] = frozenset()

    @property
    def label(self) -> str:
        return solver_label(self.name, self.options)

    @property
    def writes_proofs(self) -> bool:
        if isinstance(self.program, Command):
            return self.program.mentions("proof")
        return isinstance(self.program, Library) and self.program.proof


@dataclass(frozen=True)
class FileSource:
    path: Path
    shown_as: str
    lenient: bool = False


@dataclass(frozen=True)
class GeneratedSource:
    family: str
    parameters: Mapping[str, Parameter]
    function: Function | None = None
    """None for a family of our own."""


Source = FileSource | GeneratedSource | solver.Formula


@dataclass(frozen=True)
class Settings:
    c: float = DEFAULT_C
    timeout: float = DEFAULT_TIMEOUT
    memory: int | None = None
    """In bytes."""
    reference: str | None = DEFAULT_REFERENCE
    expect: Verdict | None = None
    proofs: bool = False
    maxsat: bool = False
    degree: float = DEFAULT_DEGREE
    consult: Literal["always", "needed"] = "always"
    reference_timeout: float | None = None
    """For the reference and for each proof check. None stands for `timeout`."""
    checker: Command | None = None
    allow: frozenset[Fault] = frozenset()

    @property
    def checking_seconds(self) -> float:
        return self.reference_timeout or self.timeout


@dataclass(frozen=True, kw_only=True)
class Case:
    source: Source
    solver: Solver
    settings: Settings
    suite: str = ""
    instance: str = ""
    manifest: str = ""
    """Its path, from the folder that the run started in."""
    sweep: str | None = None
    """Shared by the cases of a suite that differ only in size and seed."""
    max_exponent: float | None = None

    def blank_record(self, **fields: Any) -> Record:
        """What is known of the case before it runs, and any more fields."""
        generated = self.source if isinstance(self.source, GeneratedSource) else None
        return Record(
            suite=self.suite,
            instance=self.instance,
            solver=self.solver.name,
            options=self.solver.options,
            manifest=self.manifest,
            family=generated.family if generated else None,
            parameters=dict(generated.parameters) if generated else None,
            sweep=self.sweep,
            max_exponent=self.max_exponent,
            timeout=self.settings.timeout,
            degree=self.settings.degree,
            **{"faults": (), **fields},
        )
