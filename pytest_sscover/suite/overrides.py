"""The command-line options that override the settings of every manifest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from ..core.record import Counted
from ..process.instructions import require_valgrind
from ..utils.errors import UserError
from .builds.builder import Builder
from .builds.conflicts import BuiltSolvers
from .case import Settings, Solver
from .lineup import GateLimits
from .manifests.validation import ManifestError
from .solvers import Context, entry_named, resolve
from .twins.twins import SolverAndTwin, Twins


@dataclass(frozen=True)
class Overrides:
    """The command-line options that affect a run's cases. None stands for an option not given."""

    start: Path
    """The folder that the run started in."""
    solvers: Sequence[str] = ()
    """The names of the solvers to run in place of each manifest's own."""
    c: float | None = None
    timeout: float | None = None
    repeat: int | None = None
    lenient: bool = False
    count: Counted | None = None
    claims: bool = False
    """Whether the engines also find the MaxSAT optimum, to test a claim of the paper."""
    logs: Path | None = None
    quiet: bool = False
    """Whether a solver known by name, such as cadical, is to print no statistics."""
    incremental: bool = False
    """Whether a solver that is named as `module:name` is a class, and not a function."""
    against: str | None = None
    """The git revision at which each of the user's solvers gets a twin."""
    max_slowdown: float | None = None
    max_memory_growth: float | None = None
    builder: Builder = field(default_factory=Builder)
    """The object that runs each build once for the whole run."""
    built_solvers: BuiltSolvers = field(default_factory=BuiltSolvers)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the manifest's settings that the command line replaces."""
        given = {"c": self.c, "timeout": self.timeout, "count": self.count}
        return tuple(name for name, value in given.items() if value)

    @property
    def gate_limits(self) -> GateLimits:
        """The limits of the gates that the command line sets."""
        return GateLimits(self.max_slowdown, self.max_memory_growth)

    def apply(self, settings: Settings) -> Settings:
        """Return the settings with the command line's values in place of their own.

        Raise `UserError` if instructions are to be counted and Valgrind is missing.
        """
        count = self.count or settings.count
        if count == "instructions":
            require_valgrind()
        return replace(
            settings,
            c=self.c or settings.c,
            timeout=self.timeout or settings.timeout,
            count=count,
            logs=self.logs,
        )

    def solver_named(self, name: str, context: Context | None = None) -> Solver:
        """Find a solver that no manifest defines, or raise `UserError`.

        A path in `name` is relative to the folder that the run started in.
        """
        context = context or self.context()
        try:
            entry = entry_named(name, self.start, incremental=self.incremental)
            return resolve(entry, context._replace(folder=self.start))
        except ManifestError as mistake:
            raise UserError(str(mistake)) from None

    def pair(self, solver: Solver, manifest_folder: Path) -> SolverAndTwin:
        """Return the solver with its twin, if `against` is given."""
        if not self._twins:
            return SolverAndTwin(solver)
        return self._twins.pair(solver, manifest_folder)

    @cached_property
    def _twins(self) -> Twins | None:
        return None if self.against is None else Twins(self.against, self.builder)

    def context(self) -> Context:
        """Return the settings that solvers inherit from the command line."""
        return Context(self.start, self.builder, claims=self.claims, quiet=self.quiet)
