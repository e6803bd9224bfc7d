"""The plain data of a case: one formula, one solver and the settings of the run."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..adapters.base import Adapter
from ..adapters.printed_statistics import Patterns
from ..core.classify import Requirements
from ..core.faults import Fault
from ..core.record import (
    DEFAULT_DEGREE,
    CaseKey,
    Clock,
    Counted,
    Draft,
    Gate,
    Record,
    Verdict,
    solver_label,
)
from ..host.importing import ImportPath
from ..process.command_line import CommandLine
from ..process.environment import Variables
from ..utils.bundled import solver
from ..utils.errors import UserError
from ..utils.parsing import Parameter

DEFAULT_C = solver.bounds.TOTAL
DEFAULT_TIMEOUT = 60.0
DEFAULT_REFERENCE = "cadical195"
MAX_FORMULAS = 100_000
"""The most formulas that one manifest may generate."""


@dataclass(frozen=True)
class Solver:
    """A solver on trial: its adapter, and its settings from the manifest."""

    name: str
    adapter: Adapter
    model: bool = True
    """Whether the solver must give a model with each "sat"."""
    input: Literal["plain", "original"] = "plain"
    """The form in which a command gets a formula: plain DIMACS, or the file's own bytes."""
    negative_literals: bool = False
    """Whether a library is asked the value of each negative literal too."""
    depends: tuple[str, ...] | None = None
    """Absolute glob patterns for other files that the solver uses, or None if not declared."""
    allow: frozenset[Fault] = frozenset()
    """The faults that do not fail a case of this solver, beside those that the suite allows."""
    statistics: Patterns = ()
    """The name and regex of each statistic to read from the solver's output."""
    proof_format: Literal["LRAT"] | None = None
    """The format that the solver's proofs must have, if the manifest declares one."""
    folder: Path = Path()
    """The folder in which the solver is built, and to which its paths are relative."""
    build: CommandLine | None = None
    shares: tuple[Path, ...] = ()
    """The parts of the working tree that the solver's twin may read."""
    commit: str | None = None
    """The git commit, if this is a twin."""

    @property
    def label(self) -> str:
        """The solver's name with its options, such as `ssc+revive`."""
        return solver_label(self.name, self.adapter.options)

    @property
    def resumable(self) -> bool:
        """Whether all the solver's files are known, as they must be to reuse its records."""
        return self.depends is not None or self.adapter.self_contained

    def require_incremental(self) -> None:
        """Raise `UserError` unless the solver is incremental, and so can run a sequence."""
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
    """The file's path as messages show it."""
    lenient: bool = False
    """Whether the file may have fewer clauses than its header declares."""


@dataclass(frozen=True)
class GeneratedSource:
    """A formula that a family builds."""

    family: str
    parameters: Mapping[str, Parameter]
    generator: ImportPath | CommandLine | None = None
    """The user's function or program that makes the formula, or None for a built-in family."""
    lenient: bool = False
    """Whether a program may print fewer clauses than its header declares."""
    folder: str = "."
    """The folder of the file that names the family, as a path from the manifest's folder."""

    @property
    def command(self) -> tuple[str, ...]:
        """The program's command with its placeholders unfilled, or nothing for a function."""
        return self.generator.words if isinstance(self.generator, CommandLine) else ()


@dataclass(frozen=True)
class SpeltSource:
    """A formula with the exact DIMACS text to give a solver, as if it were a file's own bytes."""

    formula: solver.Formula
    text: bytes


Source = FileSource | SpeltSource | GeneratedSource | solver.Formula | solver.sequence.CallSequence


@dataclass(frozen=True)
class Settings:
    """The limits and checks of a case."""

    c: float | None = None
    """The constant in the bound `c * N**degree`, if the user gave one."""
    timeout: float = DEFAULT_TIMEOUT
    """The solver's time limit, in seconds."""
    memory: int | None = None
    """The solver's memory limit, in bytes."""
    reference: str | None = DEFAULT_REFERENCE
    """The reference's name in python-sat, or None for no reference."""
    expect: Verdict | None = None
    """The formula's true verdict, if the manifest declares one."""
    proofs: bool = False
    """Whether each "unsat" of the reference is checked by its DRAT proof."""
    degree: float = DEFAULT_DEGREE
    """The exponent in the bound `c * N**degree`."""
    consult: Literal["always", "needed"] = "always"
    """When to run the reference. With "needed", a checked model or proof makes it unnecessary."""
    reference_timeout: float | None = None
    """The seconds for the reference and for each proof check. None stands for `timeout`."""
    checker: CommandLine | None = None
    """The external program that checks proofs, if the user chose one."""
    checker_is_idle: bool = False
    """Whether there is a checker, though neither a solver nor the reference writes proofs."""
    gates_memory: bool = False
    """Whether a gate limits peak memory, which then must not depend on the cases before."""
    allow: frozenset[Fault] = frozenset()
    """The faults that are recorded and count as unsolved, but do not fail a case."""
    clock: Clock = "wall"
    """Whether the solver's time limit is in wall-clock time or in CPU time."""
    count: Counted = "reported"
    """What is counted: the operations that the solver reports, or instructions under Valgrind."""
    logs: Path | None = None
    """The folder in which the output of each run is kept, if any."""

    @property
    def checking_seconds(self) -> float:
        """The time limit of the reference and of each proof check, in seconds."""
        return self.reference_timeout or self.timeout

    @property
    def asserted_c(self) -> float | None:
        """The bound's constant, given or by default, or None if there is no bound.

        The default was derived for SSC's operations, so a count of instructions has no default.
        """
        default = DEFAULT_C if self.count == "reported" else None
        return self.c or default

    @property
    def needs_count(self) -> bool:
        """Whether a bound is asserted that is the user's own, by its `c` or by its degree."""
        return bool(self.c or (self.asserted_c and self.degree != DEFAULT_DEGREE))


@dataclass(frozen=True, kw_only=True)
class Case:
    """One run of one solver on one formula."""

    source: Source
    solver: Solver
    settings: Settings
    suite: str = ""
    instance: str = ""
    """The name of the formula within its suite."""
    manifest: str = ""
    """The manifest's path, relative to the folder that the run started in."""
    sweep: str | None = None
    """The name of the case's sweep, if it is in one."""
    max_exponent: float | None = None
    """The limit on growth: the highest power of N with which the count may grow."""
    sweep_cases: int | None = None
    """The number of the solver's cases in this sweep, if growth is limited."""
    possible_sizes: tuple[str, ...] = ()
    """The parameters of which any could be the sweep's size, if that is unclear."""
    marks: tuple[str, ...] = ()
    """The names of the pytest marks that the manifest gives the case."""
    run: int = 0
    """The number of this run among the repeated runs of a solver on a formula, counted from 0."""
    repeat: int = 1
    shuffled: bool = False
    """Whether the solver gets the formula's shuffled copy with the number `run`."""
    overrides: tuple[str, ...] = ()
    """The names of the settings that the command line gave."""
    gates: tuple[Gate, ...] = ()
    """The solver's gates, one for each of its baselines."""
    is_baseline: bool = False
    """Whether the solver is the baseline of another solver's gate."""
    variables: Variables = ()
    """The environment variables that the solver's host sets for this case alone, when fuzzing."""
    needs_fresh_host: bool = False
    """Whether a solver that runs in a host must get a new one, as when a find is confirmed."""

    @property
    def key(self) -> CaseKey:
        """The identity of the case, which its record has too."""
        return CaseKey(self.suite, self.manifest, self.instance, self.solver.label, self.run)

    @property
    def is_compared(self) -> bool:
        """Whether the case is on either side of a gate whose baseline runs."""
        return self.is_baseline or any(not gate.no_twin for gate in self.gates)

    @property
    def growth_key(self) -> tuple[str | None, float | None, str]:
        """The key that groups the cases over which one solver's growth is fitted."""
        return self.sweep, self.max_exponent, self.solver.label

    def requirements(self, draft: Draft) -> Requirements:
        """Return what is asked of the solver, given a draft that describes the formula."""
        settings = self.settings
        return Requirements(
            size=draft.get("size", 0),
            c=settings.asserted_c,
            degree=settings.degree,
            expect=settings.expect,
            needs_model=self.solver.model,
            calls=draft.get("calls"),
        )

    def blank_record(self) -> Record:
        """Return a record of what is known of the case before it runs."""
        return Record(**self.blank_draft())

    def blank_draft(self) -> Draft:
        """Return the fields of the case's record that are known before it runs."""
        generated = self.source if isinstance(self.source, GeneratedSource) else None
        return {
            "suite": self.suite,
            "instance": self.instance,
            "solver": self.solver.name,
            "options": self.solver.adapter.options,
            "manifest": self.manifest,
            "family": generated.family if generated else None,
            "parameters": dict(generated.parameters) if generated else None,
            "family_command": generated.command if generated else (),
            "family_folder": generated.folder if generated else ".",
            "sweep": self.sweep,
            "max_exponent": self.max_exponent,
            "command": self.solver.adapter.command(),
            "run": self.run,
            "repeat": self.repeat,
            "shuffled": self.shuffled,
            "timeout": self.settings.timeout,
            "counted": self.settings.count,
            "clock": self.settings.clock,
            "degree": self.settings.degree,
            "reference_solver": self.settings.reference,
            "allow": tuple(sorted(self.settings.allow | self.solver.allow)),
            "sweep_cases": self.sweep_cases,
            "possible_sizes": self.possible_sizes,
            "needs_count": self.settings.needs_count,
            "overrides": self.overrides,
            "gates": self.gates,
            "commit": self.solver.commit,
            "faults": (),
        }
