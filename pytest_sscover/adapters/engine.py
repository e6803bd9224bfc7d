"""The adapter of our own engines: SSC in its two forms, and SSC with backtracking."""

import gc
from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import Any, Self

from ..core.bundled import solver
from ..core.formula import Serialised, deserialised
from ..core.models import completed, satisfied_clauses
from ..core.observation import Stop
from ..core.record import Options
from ..host.client import JobResult
from ..host.jobs import Job, Reply
from ..host.pool import HostKey
from ..process.inline import run_inline
from ..process.limits import Limits
from .base import Adapter, Answer, Measurements, Task

NAMES = solver.engines.ENGINES

_DEFAULTS = asdict(solver.options.Options())
# On so few, an engine takes less time than the journey to a host, and leaves nothing behind.
_MOST_LITERALS_INLINE = 2000


@dataclass(frozen=True)
class Engine(Adapter):
    """One of our engines.

    It runs in the judge if the formula is small and only wall time is limited, and else in a host.
    """

    name: str
    changed_options: tuple[tuple[str, Any], ...] = ()
    with_optimum: bool = False
    """Whether to work out the MaxSAT optimum too, for the table of the paper's claims."""

    def run(self, task: Task) -> Answer:
        formula, options = task.formula.formula, dict(self.options)
        is_plain = not task.counting and task.limits == Limits(task.limits.seconds)
        if formula.literals.size > _MOST_LITERALS_INLINE or not is_plain:
            answer = task.solve_in_host(HostKey(__name__), self.name, options)
        else:
            answer = _run_here(_job(formula, self.name, options), task.limits.seconds)
        if self.with_optimum and answer.verdict and not task.counting:
            from ..paper.maxsat import optimum

            variables = answer.measurements["rows"]
            answer.measurements["optimum"] = optimum(formula, variables, task.limits.seconds)
        return answer

    def command(self) -> tuple[str, ...]:
        return (self.name, "--with-optimum") if self.with_optimum else (self.name,)

    def with_options(self, options: Options) -> Self:
        merged = {**_DEFAULTS, **self.options, **options}
        changed = tuple(item for item in merged.items() if item not in _DEFAULTS.items())
        return replace(self, changed_options=changed)

    @property
    def options(self) -> Options:
        return dict(self.changed_options)


class Jobs:
    """What an engine's host can be asked to do."""

    def __init__(self) -> None:
        _warm_up()

    def solve(self, formula: Serialised, engine: str, options: dict[str, Any]) -> Job:
        return _job(deserialised(formula), engine, options)


@cache
def _warm_up() -> None:
    """So that late imports go on nobody's clock, and the collector is spared their objects."""
    for engine in NAMES:
        solver.solve([[1]], engine)
    gc.freeze()


def _job(formula: solver.Formula, engine: str, options: dict[str, Any]) -> Job:
    _warm_up()
    return Job(lambda: solver.solve(formula, engine, **options), lambda r: _reply(formula, r))


def _run_here(job: Job, seconds: float) -> Answer:
    ending, usage = run_inline(job.work, seconds)
    if isinstance(ending, Stop):
        return Answer.of_job(JobResult({}, ending, usage, ""))
    return Answer.of_job(JobResult(job.report(ending), None, usage, ""))


def _reply(formula: solver.Formula, result: solver.Result) -> Reply:
    assignment, operations = completed(formula, result.final_assignment), result.operations
    return {
        "verdict": "sat" if result.satisfiable else "unsat",
        "model": assignment.tobytes() if result.satisfiable else None,
        "operations": operations.total,
        "measurements": Measurements(
            by_phase=operations.by_phase,
            by_kind=operations.by_kind,
            peaks=operations.peaks,
            facts=result.facts,
            rows=result.rows,
            columns=result.columns,
            proved=result.proved,
            reason=str(result.reason) if result.reason else None,
            satisfied=satisfied_clauses(formula, assignment),
        ),
    }
