"""Grouping the red cases by cause, so that a report describes each cause once.

Two cases share a cause if one solver failed in both for the same reasons, and in the same words.
So do two cases whose file or family failed in the same words. Numbers are left out of the words,
since they differ with the formula. This decides no verdict.
"""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ..core.faults import Fault
from ..core.grouping import grouped
from ..core.record import Record
from ..utils.text import last_line

_LINES_COMPARED = 3
# With these faults, the end of the solver's output may be all that tells two causes apart.
_FAULTS_TOLD_BY_OUTPUT: frozenset[Fault] = frozenset({"crash", "unknown", "build-failed"})
# Temporary paths, addresses and truth values.
_DIFFERS_WITH_THE_RUN = re.compile(r"(?i)\S*/sscover-\S+|0x[0-9a-f]+|\b(?:true|false)\b")
# An error's code, and a line of a source file, are the numbers that do tell causes apart.
_WORD = re.compile(r"(?i)(?:error|errno|code|\.\w+[,:]? line|\.\w+:)[ :=]*\d+|[^\W\d]+")


class Cause(NamedTuple):
    """A group of records that are red for the same cause."""

    smallest: Record
    """The record with the smallest formula, which a report shows for all that fail alike."""
    others: Sequence[Record]


def causes(cases: Iterable[Record]) -> list[Cause]:
    """Group the red cases by cause, in the order in which the causes appear."""
    red = [record for record in cases if record.red]
    groups = []
    for alike in grouped(red, _signature).values():
        smallest, *others = sorted(alike, key=_smallest_first)
        groups.append(Cause(smallest, others))
    return groups


def _smallest_first(record: Record) -> tuple[bool, int]:
    """Return a key that sorts records by N, with an unknown N last."""
    return record.size is None, record.size or 0


def _signature(record: Record) -> Hashable:
    """Return a value that is equal for two records if their cases failed in the same way."""
    reasons = tuple((reason, _words(why)) for reason, why in record.why_red.items())
    if "bad-input" in record.faults:
        # Each bad file or family needs one mend, whatever the solvers and the parameters.
        source = record.suite, record.manifest, record.family or record.instance
        return source, reasons, _words(last_line(record.output))
    solver = record.label, record.command, record.program
    crash = record.crash, record.crash_site
    return solver, record.faults, reasons, crash, _words(_output_tail(record))


def _output_tail(record: Record) -> str:
    """Return the last lines of the solver's output, if they may show the cause of its failure.

    Answer lines are left out. A comment counts only as the last line, with no crash site known.
    """
    if _FAULTS_TOLD_BY_OUTPUT.isdisjoint(record.faults):
        return ""
    lines = [line for line in record.output.splitlines() if line.strip()]
    lines = [line for line in lines if not line.startswith(("s ", "v "))]
    complaints = [line for line in lines if not line.startswith("c ")]
    tail = complaints[-_LINES_COMPARED:]
    if not record.crash_site:
        tail += lines[-1:]
    return "\n".join(tail)


def _words(text: str) -> frozenset[str]:
    """Return the words of a message, without the parts that differ from run to run."""
    stable_text = _DIFFERS_WITH_THE_RUN.sub(" ", text)
    return frozenset(_WORD.findall(stable_text))
