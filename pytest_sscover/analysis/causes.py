"""Red cases, grouped by their cause, so that a report can tell each cause once.

Two cases share a cause if one solver failed in both for the same reasons, and in the same words.
Numbers are left out of the words, since they differ with the formula. This decides no verdict.
"""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ..core.grouping import grouped
from ..core.record import Fault, Record

_LINES_COMPARED = 3
# With these, the end of the solver's output may be all that tells one cause from another.
_TOLD_BY_OUTPUT: frozenset[Fault] = frozenset({"crash", "unknown", "build-failed"})
_DIFFERS_WITH_THE_RUN = re.compile(r"(?i)\S*/sscover-\S+|0x[0-9a-f]+|\b(?:true|false)\b")
# An error's code, and a line of a source file, are the numbers that do tell causes apart.
_WORD = re.compile(r"(?i)(?:error|errno|code|\.\w+[,:]? line|\.\w+:)[ :=]*\d+|[^\W\d]+")


class Cause(NamedTuple):
    """The red records that fail in one way."""

    smallest: Record
    """The one with the smallest formula."""
    others: Sequence[Record]


def causes(cases: Iterable[Record]) -> list[Cause]:
    """One for each way in which some of the cases are red, in the order of the cases."""
    red = (record for record in cases if record.red)
    groups = (sorted(own, key=_size) for own in grouped(red, _signature).values())
    return [Cause(smallest, others) for smallest, *others in groups]


def _size(record: Record) -> tuple[bool, int]:
    return record.size is None, record.size or 0


def _signature(record: Record) -> Hashable:
    if "bad-input" in record.faults:
        return record.key  # each bad file needs a mend of its own
    reasons = tuple((reason, _words(why)) for reason, why in record.why_red.items())
    solver = record.label, record.command, record.program
    crash = record.crash, record.crash_site
    return solver, record.faults, reasons, crash, _words(_last_words(record))


def _last_words(record: Record) -> str:
    """The last lines that are no answer. A comment counts only where no place is known."""
    if _TOLD_BY_OUTPUT.isdisjoint(record.faults):
        return ""
    lines = [line for line in record.output.splitlines() if line.strip()]
    lines = [line for line in lines if not line.startswith(("s ", "v "))]
    complaints = [line for line in lines if not line.startswith("c ")]
    return "\n".join([*complaints[-_LINES_COMPARED:], *([] if record.crash_site else lines[-1:])])


def _words(text: str) -> frozenset[str]:
    return frozenset(_WORD.findall(_DIFFERS_WITH_THE_RUN.sub(" ", text)))
