"""Running the reference solver, which is one of python-sat's, in a helper process."""

from ..formulas.python_sat import Search
from .jobs import Job, clauses_in


class Jobs:
    """The requests that a helper process serves to run the reference solver."""

    def decide(self, name: str, literals: bytes, offsets: bytes, with_proof: bool) -> Job:
        """Return a helper process's job of solving a formula with the reference solver `name`.

        The reply has the fields of a `Decision`: the model or any proof, and the statistics.
        """
        clauses = clauses_in(literals, offsets)
        return Job(
            lambda: Search(name, clauses, with_proof=with_proof),
            lambda search: search.decision()._asdict(),
        )
