"""The jobs of the host process in which the reference, a solver of python-sat, runs."""

from ..core.python_sat import Search
from .jobs import Job, clauses_in


class Jobs:
    """The jobs of a host process that runs the reference solver."""

    def decide(self, name: str, literals: bytes, offsets: bytes, with_proof: bool) -> Job:
        """Return a job that runs the solver `name`, and replies with the fields of a `Decision`."""
        clauses = clauses_in(literals, offsets)
        return Job(
            lambda: Search(name, clauses, with_proof=with_proof),
            lambda search: search.decision()._asdict(),
        )
