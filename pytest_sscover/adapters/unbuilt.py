"""The adapter of a solver that has no program, because its build did not give one."""

from dataclasses import dataclass

from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS
from .base import Adapter, Answer, Task


@dataclass(frozen=True)
class Unbuilt(Adapter):
    """A stand-in that fails each case, so that no program of an earlier build ever runs."""

    cause: str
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
        """A sequence, too, is to fail by the build."""
        return True
