"""A solver of python-sat, on trial like any other."""

from pathlib import Path

from ..core.library import Decision, Problem, decide
from .jobs import Job, Reply, Serialised
from .serialisation import deserialised


class Guest:
    def solve(self, formula: Serialised, name: str, proof: str | None) -> Job:
        problem = Problem(deserialised(formula))
        clauses = list(problem.clauses())

        def report(decision: Decision) -> Reply:
            if decision.model is not None:
                return {"verdict": "sat", "model": problem.own_model(decision).tobytes()}
            if proof:
                problem.write_proof(decision, Path(proof))
            return {"verdict": "unsat"}

        return Job(lambda: decide(name, clauses, with_proof=bool(proof)), report)
