"""What a report says of SSC, and of no other solver."""

from ..core.bundled import solver
from ..core.record import Record

REFUTED = "SSC does not decide SAT"
# A run on which SSC happens to be right must not read as a proof of it.
CAVEAT = "SSC is wrong on other formulas"


def is_engine(record: Record) -> bool:
    return record.solver in solver.engines.ENGINES


def is_plain_ssc(record: Record) -> bool:
    """A variant's failure says nothing of the algorithm as we read it."""
    return record.by_ssc and not record.options


def explain_command(record: Record, formula: str) -> str:
    """`formula` is the file, as a shell would take it."""
    flags = (
        f" --{name.replace('_', '-')}" + ("" if value is True else f" {value}")
        for name, value in record.options.items()
    )
    return f"sscover explain {formula}{''.join(flags)}"
