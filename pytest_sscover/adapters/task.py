"""What an adapter is given for one run."""

from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from ..core.formula import LoadedFormula
from ..host.pool import HostKey, HostPool
from .base import Answer


@dataclass(frozen=True, kw_only=True)
class Task:
    """One formula to solve, the limits to solve it in, and the judge's means."""

    formula: LoadedFormula
    name: str
    seconds: float
    memory: int | None
    needs_model: bool
    original: bool
    """Whether a file is to hold the source's own bytes, and not the plainest DIMACS."""
    hosts: HostPool
    scratch: Path
    cleanup: ExitStack
    """Closed once the answer has been checked."""

    @cached_property
    def folder(self) -> Path:
        """A new one for each run, so that no run finds what another wrote."""
        self.scratch.mkdir(mode=0o700, exist_ok=True)
        made = TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True)
        return Path(self.cleanup.enter_context(made))

    @property
    def proof(self) -> Path:
        return self.folder / "proof.drat"

    def solve_in_host(self, host: HostKey, *details: object) -> Answer:
        """Call `Jobs.solve(formula, *details)` there."""
        arguments = [self.formula.serialised(), *details]
        return Answer.of_job(self.hosts.call(host, "solve", arguments, self.seconds, self.memory))
