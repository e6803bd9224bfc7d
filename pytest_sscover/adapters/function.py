"""The adapter of someone's Python function."""

from __future__ import annotations

import operator
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

from ..core.checkout import Checkout
from ..core.errors import UserError
from ..host.importing import Importer, ImportPath
from ..host.jobs import Job, Reply, clauses_in
from ..host.literals import is_truth_value, literals_reply, may_hold_literals
from ..host.pool import HostKey, HostPool
from ..process.limits import Limits
from .base import Adapter, Answer, Measurements, Task

if TYPE_CHECKING:  # it imports numpy, which the function's host must not pay for
    from ..core.formula import Serialised

# More than any run could count, and still within a float.
MAX_OPERATIONS = 10**100


@dataclass(frozen=True)
class Function(Adapter):
    """A function that is called with `(clauses, meter)`. It runs in a host of its own."""

    key: ClassVar[str] = "python"
    """The key that names the code in a manifest."""

    name: str
    function: ImportPath

    def run(self, task: Task) -> Answer:
        return task.solve_in_host(self._host, task.needs_model)

    def command(self) -> tuple[str, ...]:
        return (self.function.target,)

    def files(self, search_path: Sequence[str]) -> list[Path]:
        """The function's module, or all the code of its package. Neither is imported here."""
        top = self.function.target.partition(":")[0].partition(".")[0]
        spec = PathFinder.find_spec(top, self.function.search_path(search_path)) or find_spec(top)
        if not spec:
            raise FileNotFoundError(top)
        if not spec.submodule_search_locations:
            return [Path(spec.origin or "")]
        inside = (path for f in spec.submodule_search_locations for path in Path(f).rglob("*"))
        return sorted(path for path in inside if path.suffix in (".py", ".so"))

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        target, folder, _ = self.function
        if not folder:  # an entry point, which is known by its name
            return {}
        return {self.key: target, "folder": os.path.relpath(folder, manifest_folder)}

    def lies_in(self, checkout: Checkout, search_path: Sequence[str]) -> bool:
        try:
            return any(map(checkout.holds, self.files(search_path)))
        except FileNotFoundError:
            return False

    def moved(self, checkout: Checkout, search_path: Sequence[str]) -> Self:
        twin = replace(self, function=self.function._replace(checkout=checkout))
        with suppress(FileNotFoundError):
            # A module that the revision lacks may be found today, as in an editable install.
            if any(file.is_relative_to(checkout.copy) for file in twin.files(search_path)):
                return twin
        module = self.function.target.partition(":")[0]
        raise UserError(f"the module {module!r} is not in that revision")

    def check_startable(self, hosts: HostPool, seconds: float) -> None:
        if (failure := hosts.start(self._host, Limits(seconds))) and failure.stop:
            raise UserError(f"{self.function.target} could not be imported: {failure.stop.cause}")

    @property
    def self_contained(self) -> bool:
        return False

    @property
    def _host(self) -> HostKey:
        return HostKey(__name__, self.name, self.function)


class Meter:
    """The counter that a function is given for its elementary operations."""

    def __init__(self) -> None:
        self.counts: dict[str, int] = {}
        self.refused = False

    def assign(self, k: int = 1) -> None:
        self._count("assign", k)

    def add(self, k: int = 1) -> None:
        self._count("add", k)

    def compare(self, k: int = 1) -> None:
        self._count("compare", k)

    def _count(self, kind: str, k: int) -> None:
        try:
            if not 0 <= k < MAX_OPERATIONS:
                raise ValueError(f"meter.{kind}() takes a count from 0 to 10**100")
            self.counts[kind] = self.counts.get(kind, 0) + operator.index(k)
        except (TypeError, ValueError):
            self.refused = True  # in case the function swallows the error
            raise


class Jobs(Importer):
    """What a function's host can be asked to do."""

    def solve(self, formula: Serialised, wants_model: bool) -> Job:
        literals, offsets, _ = formula
        clauses = list(clauses_in(literals, offsets))
        meter = Meter()

        def work() -> object:
            returned = self.function(clauses, meter)
            # A generator has yet to work.
            return [*returned] if may_hold_literals(returned) else returned

        return Job(
            work, lambda found: _count(meter) | _answer(found, wants_model), keeps_memory=True
        )


def _answer(returned: Any, wants_model: bool) -> Reply:
    if returned is None:
        return {"verdict": "unsat"}
    if is_truth_value(returned) and not wants_model:
        return {"verdict": "sat" if returned else "unsat"}
    if not isinstance(returned, list):
        cause = f"it returned {returned!r:.40}; return a list of signed literals, or None for 'no'"
        return {"stops": [("failure", cause, "bad return")]}
    return {"verdict": "sat"} | literals_reply("model", returned)


def _count(meter: Meter) -> Reply:
    counts = meter.counts
    sound = isinstance(counts, dict) and all(
        type(kind) is str and type(count) is int and 0 <= count < 2**1000
        for kind, count in counts.items()
    )
    if meter.refused or not sound:
        cause = "its count cannot be trusted: the meter takes whole numbers from 0 to 10**100"
        return {"stops": [("failure", cause, "bad count")]}
    operations = sum(counts.values()) if counts else None
    return {"operations": operations, "measurements": Measurements(by_kind=dict(counts))}
