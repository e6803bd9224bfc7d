"""Running a user's incremental solver that is a Python class."""

from dataclasses import dataclass

from ..host.incremental import PythonClass
from ..host.pool import HostKey
from .base import Answer, Task
from .function import Function


@dataclass(frozen=True)
class IncrementalClass(Function):
    """The adapter of a user's incremental solver, a class with the methods of python-sat's.

    The class is found and imported just as a solver that is a function is.
    """

    manifest_key = "incremental"

    def run(self, task: Task) -> Answer:
        return task.make_calls_in_host(self._host)

    @property
    def interface(self) -> PythonClass:
        return PythonClass(self.function)

    @property
    def _host(self) -> HostKey:
        return self.interface.host(self.name, self.environment)
