"""Running python-sat's solvers, which are tested like any other solver."""

from dataclasses import dataclass
from pathlib import Path

import pysat

from ..formulas.loaded import Serialised, deserialised
from ..formulas.python_sat import PythonSatRun
from ..formulas.renumbering import RenumberedFormula
from ..host.incremental import PythonClass
from ..host.jobs import Job, Reply
from ..host.pool import HostKey, HostPool
from .base import Adapter, Answer, Identity, Measurements, Task
from .catalogue import NOT_INCREMENTAL, STATISTICS


@dataclass(frozen=True)
class PythonSat(Adapter):
    """The adapter of a solver of python-sat, which runs in a host."""

    name: str
    proof: bool = False
    """Whether to ask the solver for a proof of each "unsat"."""

    def run(self, task: Task) -> Answer:
        if task.formula.is_sequence and self.interface:
            host = self.interface.host(self.name, self.environment)
            return task.make_calls_in_host(host, self.name)
        proof = str(task.proof) if self.proof else None
        host = HostKey(__name__, self.name, environment=self.environment)
        return task.solve_in_host(host, self.name, proof)

    def command(self) -> tuple[str, ...]:
        words = "python-sat", self.name
        return (*words, "{proof}") if self.proof else words

    def identity(self, hosts: HostPool) -> Identity:
        return {"solver_version": f"python-sat {pysat.__version__}"}

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        return {"proof": True} if self.proof else {}

    @property
    def interface(self) -> PythonClass | None:
        return None if self.name in NOT_INCREMENTAL else PythonClass.of_python_sat(self.name)

    @property
    def is_well_known(self) -> bool:
        return True

    @property
    def writes_proofs(self) -> bool:
        return self.proof


class Jobs:
    """The jobs of a host that runs a solver of python-sat on plain formulas."""

    def solve(self, formula: Serialised, name: str, proof: str | None) -> Job:
        """Return the job of solving a formula with the solver `name`.

        Any proof is written to the path `proof`.
        """
        problem = RenumberedFormula(deserialised(formula))
        clauses = list(problem.clauses())

        def report(run: PythonSatRun) -> Reply:
            decision = run.decision()
            counts = decision.statistics
            statistics = {key: counts[key] for key in STATISTICS if key in counts}
            reply: Reply = {"measurements": Measurements(statistics=statistics)}
            if decision.model is not None:
                return reply | {
                    "verdict": "sat",
                    "model": problem.original_model(decision).tobytes(),
                }
            if proof:
                problem.write_proof(decision, Path(proof))
            return reply | {"verdict": "unsat"}

        return Job(lambda: PythonSatRun(name, clauses, with_proof=bool(proof)), report)
