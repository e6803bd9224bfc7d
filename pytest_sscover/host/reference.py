"""Running the reference, which is one of python-sat's solvers, in a host."""

from ..formulas.python_sat import PythonSatRun
from .jobs import Job, clauses_in


class Jobs:
    """The jobs of a host that runs the reference."""

    def decide(self, name: str, literals: bytes, offsets: bytes, with_proof: bool) -> Job:
        """Return the job of solving a formula with the reference `name`.

        The reply has the fields of a `Decision`: the model or any proof, and the statistics.
        """
        clauses = clauses_in(literals, offsets)
        return Job(
            lambda: PythonSatRun(name, clauses, with_proof=with_proof),
            lambda run: run.decision()._asdict(),
        )
