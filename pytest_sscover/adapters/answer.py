"""The word of a solver on trial, not yet checked."""

from dataclasses import dataclass, field
from typing import Any

from ..core.record import Fault, Verdict
from ..process.child import Usage
from ..process.stops import StoppedError


@dataclass
class Answer:
    verdict: Verdict | None = None
    model: bytes | None = None
    """Literals of 64 bits."""
    flaw: str | None = None
    """Why what it gave as a model is not one."""
    faults: dict[Fault, str] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    """Fields of its record."""
    warning: str | None = None

    @property
    def passed_a_limit(self) -> bool:
        """If so, its model or its proof may be unfinished."""
        return "timeout" in self.faults or "memory" in self.faults

    def crashed(self, kind: str | None, cause: str) -> None:
        self.faults["crash"] = cause
        self.fields["crash"] = kind

    def stopped(self, stop: StoppedError) -> None:
        if stop.fault == "crash":
            self.crashed(stop.kind, str(stop))
        else:
            self.faults[stop.fault] = str(stop)

    def measured(self, usage: Usage, output: str) -> None:
        self.fields |= {name: round(amount, 6) for name, amount in usage._asdict().items()}
        self.fields["output"] = output
