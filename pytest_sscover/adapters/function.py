"""Running a solver that is a user's Python function."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib.machinery import PathFinder
from importlib.util import find_spec
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

from ..host.importing import Importer, ImportPath
from ..host.jobs import Job, Reply, clauses_in, is_truth_value, literals_reply, may_hold_literals
from ..host.pool import HostKey, HostPool
from ..process.limits import Limits
from ..utils.errors import UserError
from .base import Adapter, Answer, Measurements, Task

if TYPE_CHECKING:  # it imports numpy, which the function's host must not pay for
    from ..formulas.loaded import Serialised
    from ..process.environment import Environment
    from ..process.redirect import Redirect

# More than any run could count, and still within a float.
_MAX_OPERATIONS = 10**100
# The bound on a sum of such counts, which only a function that edits `Meter.counts` can pass.
_MAX_TOTAL = 2**1000


@dataclass(frozen=True)
class Function(Adapter):
    """The adapter of a user's function `solve(clauses, meter)`, which runs in a host of its own."""

    manifest_key: ClassVar[str] = "python"
    """The manifest's key under which this kind of solver names its code."""

    name: str
    function: ImportPath

    def run(self, task: Task) -> Answer:
        return task.solve_in_host(self._host, task.needs_model)

    def command(self) -> tuple[str, ...]:
        return (self.function.target,)

    def files(self, search_path: Sequence[str]) -> list[Path]:
        """Return the solver's module, or all the code of its package, without importing it."""
        top_module = self.function.module.partition(".")[0]
        folders = self.function.search_path(search_path)
        spec = PathFinder.find_spec(top_module, folders) or find_spec(top_module)
        if not spec:
            raise FileNotFoundError(top_module)
        package_folders = spec.submodule_search_locations
        if not package_folders:
            return [Path(spec.origin or "")]
        contents = (path for folder in package_folders for path in Path(folder).rglob("*"))
        return sorted(path for path in contents if path.suffix in (".py", ".so"))

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        folder = self.function.folder
        if not folder:  # an entry point, which is known by its name
            return {}
        relative_folder = os.path.relpath(folder, manifest_folder)
        return {self.manifest_key: self.function.target, "folder": relative_folder}

    def redirected(
        self, redirect: Redirect, environment: Environment, search_path: Sequence[str]
    ) -> Self:
        target, folder, _ = self.function
        own_entries = [entry for entry in search_path if redirect.covers(entry)]
        twins_entries = (environment.value_of("PYTHONPATH") or "").split(os.pathsep)
        editable = [entry for entry in twins_entries if Path(entry).is_relative_to(redirect.copy)]
        entries = [*self.function.python_path, *own_entries, *editable]
        python_path = tuple(str(redirect.path(Path(entry).absolute())) for entry in entries)
        twin = replace(
            self, function=ImportPath(target, folder and redirect.path(folder), python_path)
        )
        with suppress(FileNotFoundError):
            # A module that the revision lacks may be found elsewhere, as by an editable install.
            if any(file.is_relative_to(redirect.copy) for file in twin.files(search_path)):
                return twin
        raise UserError(f"the module {self.function.module!r} is not in that revision")

    def check_startable(self, hosts: HostPool, seconds: float) -> None:
        failure = hosts.start(self._host, Limits(seconds))
        if failure and failure.stop:
            raise UserError(f"{self.function.target} could not be imported: {failure.stop.cause}")

    @property
    def self_contained(self) -> bool:
        return False

    @property
    def _host(self) -> HostKey:
        return HostKey(__name__, self.name, self.function, self.environment)


class Meter:
    """The counter with which a user's function reports its elementary operations."""

    def __init__(self) -> None:
        self.counts: dict[str, int] = {}
        """The number of operations so far of each kind: "assign", "add" and "compare"."""
        self.refused = False
        """Whether any count was invalid, so that the total cannot be trusted."""

    def assign(self, k: int = 1) -> None:
        """Count `k` assignments."""
        self._count("assign", k)

    def add(self, k: int = 1) -> None:
        """Count `k` additions."""
        self._count("add", k)

    def compare(self, k: int = 1) -> None:
        """Count `k` comparisons."""
        self._count("compare", k)

    def _count(self, kind: str, k: int) -> None:
        try:
            if not 0 <= k < _MAX_OPERATIONS:
                raise ValueError(f"meter.{kind}() takes a count from 0 to 10**100")
            self.counts[kind] = self.counts.get(kind, 0) + operator.index(k)
        except (TypeError, ValueError):
            self.refused = True  # in case the function swallows the error
            raise


class Jobs(Importer):
    """The jobs of a host that runs a user's function as a solver."""

    def solve(self, formula: Serialised, wants_model: bool) -> Job:
        """Return the job of solving a formula with the function.

        The reply has the function's answer, and the count that it reported.
        """
        literals, offsets, _ = formula
        clauses = list(clauses_in(literals, offsets))
        meter = Meter()
        arguments = (clauses, meter) if takes_a_meter(self.function) else (clauses,)

        def work() -> object:
            returned = self.function(*arguments)
            # A generator works only as it is read, and that must happen on the clock.
            return [*returned] if may_hold_literals(returned) else returned

        def report(returned: object) -> Reply:
            return _count_reply(meter) | _verdict_reply(returned, wants_model)

        return Job(work, report, keeps_memory=True)


def takes_a_meter(function: Callable[..., object]) -> bool:
    """Return whether a function has room for a second argument. If that is unknown, it may."""
    try:
        parameters = signature(function, follow_wrapped=False).parameters.values()
        # A decorator that takes *args passes them on, so what it wraps decides.
        passes_on = any(parameter.kind is Parameter.VAR_POSITIONAL for parameter in parameters)
        accepted = signature(function, follow_wrapped=passes_on)
    except (TypeError, ValueError):
        return True
    try:
        accepted.bind_partial("clauses", "meter")
    except TypeError:
        return False
    return True


def _verdict_reply(returned: Any, wants_model: bool) -> Reply:
    """Return the verdict and model that the function's return value stands for, or a failure."""
    if returned is None:
        return {"verdict": "unsat"}
    if is_truth_value(returned) and not wants_model:
        return {"verdict": "sat" if returned else "unsat"}
    if not isinstance(returned, list):
        cause = f"it returned {returned!r:.40}; return a list of signed literals, or None for 'no'"
        return {"stops": [("failure", cause, "bad return")]}
    return {"verdict": "sat"} | literals_reply("model", returned)


def _count_reply(meter: Meter) -> Reply:
    """Return the operations that the function counted, or a failure if a count is invalid."""
    counts = meter.counts
    are_valid = isinstance(counts, dict) and all(
        type(kind) is str and type(count) is int and 0 <= count < _MAX_TOTAL
        for kind, count in counts.items()
    )
    if meter.refused or not are_valid:
        cause = "its count cannot be trusted: the meter takes whole numbers from 0 to 10**100"
        return {"stops": [("failure", cause, "bad count")]}
    operations = sum(counts.values()) if counts else None
    return {"operations": operations, "measurements": Measurements(by_kind=dict(counts))}
