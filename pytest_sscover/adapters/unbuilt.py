"""The adapter of a solver that has no program, because its build did not give one."""

from dataclasses import dataclass

from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS
from .base import Adapter, Answer, Task


@dataclass(frozen=True)
class Unbuilt(Adapter):
    """The adapter of a solver whose build failed. It fails each case, so no stale program runs."""

    cause: str
    """The message that says why there is no program or library to run."""
    output: str = ""
    """The end of what the build printed."""

    def run(self, task: Task) -> Answer:
        answer = Answer(stops=[Stop("no build", self.cause)])
        answer.measurements["output"] = self.output[-OUTPUT_CHARACTERS:]
        return answer

    def command(self) -> tuple[str, ...]:
        return ()

    @property
    def is_incremental(self) -> bool:
        """Always true, so that a sequence of calls is failed for the build as any formula is."""
        return True
