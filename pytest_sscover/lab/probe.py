"""One solver's faults on any formula that the lab thinks up."""

import random

from ..core.case import Case, Function, Settings, Solver
from ..core.record import Fault, Record
from ..trial.runner import Trial
from .formulas import Clauses, disguises, formula_of

_ROUNDS_OF_DISGUISE = 3
_LEAST_SECONDS_TO_IMPORT = 60


class Probe:
    def __init__(self, trial: Trial, solver: Solver, settings: Settings) -> None:
        if isinstance(solver.program, Function):
            trial.check_importable(solver.program, max(settings.timeout, _LEAST_SECONDS_TO_IMPORT))
        self._trial = trial
        self.solver = solver
        self.settings = settings

    def run(self, clauses: Clauses) -> Record:
        return self._trial.run(
            Case(source=formula_of(clauses), solver=self.solver, settings=self.settings)
        )

    def faults(self, clauses: Clauses) -> tuple[Fault, ...]:
        return self.faults_in(self.run(clauses), clauses)

    def faults_in(self, record: Record, clauses: Clauses) -> tuple[Fault, ...]:
        """With no reference, a "no" is still false if the solver finds a model of a disguise."""
        if record.verdict == "unsat" and not record.reference and self._contradicts_itself(clauses):
            return ("false-unsat", *record.failures)
        return record.failures

    def _contradicts_itself(self, clauses: Clauses) -> bool:
        rng = random.Random(0)
        others = (o for _ in range(_ROUNDS_OF_DISGUISE) for o in disguises(clauses, rng).values())
        return any(record.verdict == "sat" and not record.wrong for record in map(self.run, others))
