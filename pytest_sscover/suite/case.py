"""A case: one formula, one solver and the settings to try them under, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..adapters.base import Adapter
from ..core.bundled import solver
from ..core.classify import Requirements
from ..core.errors import UserError
from ..core.printed_statistics import Patterns
from ..core.record import DEFAULT_DEGREE, Clock, Counted, Fault, Gate, Record, Verdict, solver_label
from ..host.importing import ImportPath
from ..process.command_line import CommandLine

DEFAULT_C = solver.bounds.TOTAL
DEFAULT_TIMEOUT = 60.0
DEFAULT_REFERENCE = "cadical195"

Parameter = str | int | float | bool | None


@dataclass(frozen=True)
class Solver:
    """A solver on trial: its adapter, and what the manifest says of it."""

    name: str
    adapter: Adapter
    model: bool = True
    """Whether a "sat" must come with a model."""
    input: Literal["plain", "original"] = "plain"
    """What a command gets of a `FileSource`: the plainest DIMACS, or the file's own bytes."""
    depends: tuple[str, ...] | None = None
    """Absolute patterns for more files that are part of it. None if the manifest does not say."""
    allow: frozenset[Fault] = frozenset()
    statistics: Patterns = ()
    proof_format: Literal["LRAT"] | None = None
    """The format that its proofs must have, if the manifest declares one."""
    folder: Path = Path()
    """Where it is built, and where its paths start."""
    build: CommandLine | None = None
    commit: str | None = None
    """Of a twin: the commit that it was made from."""

    @property
    def label(self) -> str:
        return solver_label(self.name, self.adapter.options)

    @property
    def resumable(self) -> bool:
        """Whether we know all the files that it consists of."""
        return self.depends is not None or self.adapter.self_contained

    def require_incremental(self) -> None:
        """Raise `UserError` unless it can run a sequence."""
        if not self.adapter.is_incremental:
            raise UserError(
                f"{self.label} is not incremental, so it cannot run a sequence of calls; choose a "
                "library (`ipasir:`), a class (`incremental:`), or a solver such as cadical195"
            )


@dataclass(frozen=True)
class FileSource:
    """A formula in a DIMACS file, or a sequence in an iCNF file."""

    path: Path
    shown_as: str
    lenient: bool = False


@dataclass(frozen=True)
class GeneratedSource:
    """A formula that a family builds."""

    family: str
    parameters: Mapping[str, Parameter]
    function: ImportPath | None = None
    """None for a family of our own."""


@dataclass(frozen=True)
class SpeltSource:
    """A formula, and one way to write it. The text stands for a file's own bytes."""

    formula: solver.Formula
    text: bytes


Source = FileSource | SpeltSource | GeneratedSource | solver.Formula | solver.sequence.CallSequence


@dataclass(frozen=True)
class Settings:
    """The limits and checks of a case."""

    c: float | None = None
    """None if the user gave none."""
    timeout: float = DEFAULT_TIMEOUT
    memory: int | None = None
    """In bytes."""
    reference: str | None = DEFAULT_REFERENCE
    expect: Verdict | None = None
    proofs: bool = False
    degree: float = DEFAULT_DEGREE
    consult: Literal["always", "needed"] = "always"
    reference_timeout: float | None = None
    """For the reference and for each proof check. None stands for `timeout`."""
    checker: CommandLine | None = None
    allow: frozenset[Fault] = frozenset()
    clock: Clock = "wall"
    count: Counted = "reported"
    logs: Path | None = None
    """The folder for each run's output."""

    @property
    def checking_seconds(self) -> float:
        return self.reference_timeout or self.timeout

    @property
    def asserted_c(self) -> float | None:
        """The default c was derived for SSC's operations, so instructions have none."""
        return self.c or (DEFAULT_C if self.count == "reported" else None)


@dataclass(frozen=True, kw_only=True)
class Case:
    """One run of one solver on one formula."""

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
    sweep_cases: int | None = None
    """How many cases its solver has in that sweep, if the sweep has a `max_exponent`."""
    run: int = 0
    """Which of the `repeat` runs it is."""
    repeat: int = 1
    overrides: tuple[str, ...] = ()
    """The names of the settings that the command line gave."""
    gates: tuple[Gate, ...] = ()
    is_baseline: bool = False

    @property
    def takes_turns(self) -> bool:
        """Whether its cost is compared with that of another solver in this run."""
        return self.is_baseline or bool(self.gates)

    @property
    def growth_key(self) -> tuple[str | None, float | None, str]:
        """What the cases of a suite share whose growth is held to one limit."""
        return self.sweep, self.max_exponent, self.solver.label

    def requirements(self, draft: Record) -> Requirements:
        """What is asked of the solver, once the record describes the formula."""
        settings = self.settings
        return Requirements(
            size=draft.size or 0,
            c=settings.asserted_c,
            degree=settings.degree,
            expect=settings.expect,
            needs_model=self.solver.model,
            calls=draft.calls,
        )

    def blank_record(self) -> Record:
        """What is known of the case before it runs."""
        generated = self.source if isinstance(self.source, GeneratedSource) else None
        return Record(
            suite=self.suite,
            instance=self.instance,
            solver=self.solver.name,
            options=self.solver.adapter.options,
            manifest=self.manifest,
            family=generated.family if generated else None,
            parameters=dict(generated.parameters) if generated else None,
            sweep=self.sweep,
            max_exponent=self.max_exponent,
            command=self.solver.adapter.command(),
            run=self.run,
            repeat=self.repeat,
            timeout=self.settings.timeout,
            counted=self.settings.count,
            clock=self.settings.clock,
            degree=self.settings.degree,
            reference_solver=self.settings.reference,
            allow=tuple(sorted(self.settings.allow | self.solver.allow)),
            sweep_cases=self.sweep_cases,
            overrides=self.overrides,
            gates=self.gates,
            commit=self.solver.commit,
            faults=(),
        )
