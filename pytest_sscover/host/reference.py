"""A solver of python-sat, as the reference."""

from ..core.python_sat import Search
from .jobs import Job, clauses_in


class Jobs:
    """What the reference's host can be asked to do."""

    def decide(self, name: str, literals: bytes, offsets: bytes, with_proof: bool) -> Job:
        """The reply holds the fields of a `Decision`."""
        clauses = clauses_in(literals, offsets)
        return Job(
            lambda: Search(name, clauses, with_proof=with_proof),
            lambda search: search.decision()._asdict(),
        )
