"""What the command line sets over every manifest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..core.errors import UserError
from ..core.record import Counted
from ..process.instructions import require_valgrind
from .case import Settings, Solver
from .solvers import Context, entry_named, resolve
from .twins import twin_of
from .validation import ManifestError
from .workshop import Workshop


@dataclass(frozen=True)
class Overrides:
    """The options of one run that bear on its cases."""

    start: Path
    """The folder that the run started in."""
    solvers: Sequence[str] = ()
    c: float | None = None
    timeout: float | None = None
    repeat: int | None = None
    lenient: bool = False
    count: Counted | None = None
    claims: bool = False
    logs: Path | None = None
    quiet: bool = False
    """Whether no statistics are wanted of known programs."""
    incremental: bool = False
    """Whether a solver that is named as `module:name` is a class, and not a function."""
    against: str | None = None
    """The revision from which each solver of the user's own gets a twin."""
    max_slowdown: float | None = None
    workshop: Workshop = field(default_factory=Workshop)
    """Where the run builds its solvers."""

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the manifest's settings that are replaced."""
        given = {"c": self.c, "timeout": self.timeout, "count": self.count}
        return tuple(name for name, value in given.items() if value)

    def apply(self, settings: Settings) -> Settings:
        c, timeout = self.c or settings.c, self.timeout or settings.timeout
        if (count := self.count or settings.count) == "instructions":
            require_valgrind()
        return replace(settings, c=c, timeout=timeout, count=count, logs=self.logs)

    def solver_named(self, name: str, context: Context | None = None) -> Solver:
        """One that no manifest defines. Its paths start where the run did."""
        context = (context or self.context())._replace(folder=self.start)
        try:
            return resolve(entry_named(name, self.start, incremental=self.incremental), context)
        except ManifestError as mistake:
            raise UserError(str(mistake)) from None

    def twin_of(self, solver: Solver) -> Solver | None:
        """The solver at the revision that the command line names, if it has such a twin."""
        return None if self.against is None else twin_of(solver, self.against, self.workshop)

    def context(self, count: Counted = "reported") -> Context:
        # Statistics hold times, and printing those takes other instructions in each run.
        quiet = self.quiet or (self.count or count) == "instructions"
        return Context(self.start, self.workshop, claims=self.claims, quiet=quiet)
