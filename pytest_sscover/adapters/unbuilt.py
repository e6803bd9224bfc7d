"""The stand-in for a solver that has no program, because its build did not give one."""

from dataclasses import dataclass

from ..core.observation import Stop, StopReason
from ..core.record import OUTPUT_CHARACTERS
from .base import Adapter, Answer, Task


@dataclass(frozen=True)
class Unbuilt(Adapter):
    """A stand-in for a solver with no usable build. It fails each case, so no old build runs."""

    cause: str
    """The message that says why there is no program or library to run."""
    output: str = ""
    """The end of what the failed build printed."""
    reason: StopReason = "no build"

    def run(self, task: Task) -> Answer:
        answer = Answer(stops=[Stop(self.reason, self.cause)])
        answer.measurements["output"] = self.output[-OUTPUT_CHARACTERS:]
        return answer

    def command(self) -> tuple[str, ...]:
        return ()

    @property
    def is_incremental(self) -> bool:
        """Always true, so that a solver whose build failed also fails the incremental cases."""
        return True
