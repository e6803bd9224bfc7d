"""Running the engines: SSC in two forms, and with backtracking."""

import gc
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Self

from ..core.record import Options
from ..core.ssc_measurements import SscMeasurements
from ..formulas.loaded import Serialised, deserialised
from ..formulas.model_check import complete_model, satisfied_clauses
from ..host.jobs import Job, Reply
from ..host.pool import HostKey
from ..process.environment import Environment
from ..process.redirect import Redirect
from ..utils.bundled import SOLVER_FOLDER, solver
from .base import Adapter, Answer, Measurements, Task

NAMES = solver.engines.ENGINES
"""The names of the engines."""

_DEFAULTS = asdict(solver.options.Options())


@dataclass(frozen=True)
class Engine(Adapter):
    """The adapter of an engine, which runs in a host."""

    name: str
    changed_options: tuple[tuple[str, Any], ...] = ()
    """The name and value of each option that differs from its default."""
    with_optimum: bool = False
    """Whether to find the MaxSAT optimum too, to test the paper's claims for SSC."""

    def run(self, task: Task) -> Answer:
        host = HostKey(__name__, environment=self.environment)
        answer = task.solve_in_host(host, self.name, dict(self.options))
        if self.with_optimum and answer.verdict and not task.counting:
            from ..paper.maxsat import optimum

            variables = answer.ssc["rows"]
            answer.ssc["optimum"] = optimum(task.formula.formula, variables, task.limits.seconds)
        return answer

    def command(self) -> tuple[str, ...]:
        return (self.name, "--with-optimum") if self.with_optimum else (self.name,)

    def files(self, search_path: Sequence[str]) -> list[Path]:
        return [SOLVER_FOLDER / "__init__.py"]  # a resume compares the rest with the harness

    def redirected(
        self, redirect: Redirect, environment: Environment, search_path: Sequence[str]
    ) -> Self:
        redirect.file(SOLVER_FOLDER / "__init__.py", "the package `solver`")
        return self  # its host finds the copy by a variable of the environment

    def with_options(self, options: Options) -> Self:
        merged = {**_DEFAULTS, **self.options, **options}
        changed = tuple(item for item in merged.items() if item not in _DEFAULTS.items())
        return replace(self, changed_options=changed)

    @property
    def is_well_known(self) -> bool:
        return True

    @property
    def options(self) -> Options:
        return dict(self.changed_options)


class Jobs:
    """The jobs of a host that runs the engines."""

    def __init__(self) -> None:
        # Make the late imports off any case's clock, and hide their objects from the collector.
        for engine in NAMES:
            solver.solve([[1]], engine)
        gc.freeze()

    def solve(self, serialised: Serialised, engine: str, options: dict[str, Any]) -> Job:
        """Return the job of solving a formula with `engine`.

        The reply has the engine's answer and measurements.
        """
        formula = deserialised(serialised)
        return Job(
            work=lambda: solver.solve(formula, engine, **options),
            report=lambda result: _reply(formula, result),
        )


def _reply(formula: solver.Formula, result: solver.Result) -> Reply:
    assignment = complete_model(formula, result.final_assignment)
    operations = result.operations
    ssc = SscMeasurements(
        rows=result.rows,
        columns=result.columns,
        proved=result.proved,
        reason=str(result.reason) if result.reason else None,
        by_phase=operations.by_phase,
        peaks=operations.peaks,
        satisfied=satisfied_clauses(formula, assignment),
        facts=result.facts,
    )
    return {
        "verdict": "sat" if result.satisfiable else "unsat",
        "model": assignment.tobytes() if result.satisfiable else None,
        "operations": operations.total,
        "measurements": Measurements(by_kind=operations.by_kind),
        "ssc": vars(ssc),
    }
