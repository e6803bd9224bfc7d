"""A failure, told so that the reader knows what happened and what to do next."""

import textwrap
from collections.abc import Iterator

from ..core.case import Case
from ..core.record import SUITE_MISTAKES, WITNESS_LITERALS, Record
from ..core.text import plural, printable, ratio
from .commands import shell_path, steps

_OUTPUT_LINES = 15
_ADVICE = {
    "timeout": "raise `timeout` in the manifest, or pass --sscover-timeout",
    "bad-expectation": "correct `expect` in the manifest, or check that this is the right file",
    "bad-input": "mend the formula or take it out of the suite; it cannot be a known failure",
}


def diagnosis(case: Case, record: Record, departure: str | None = None) -> str:
    """`departure` says how the record differs from its known failure."""
    lines = [f"{fault}: {record.details.get(fault, '')}" for fault in record.faults]
    if departure:
        lines.insert(0, f"Out of date: {departure}")
    if facts := list(_facts(case, record)):
        lines += ["", *(line for fact in facts for line in _hanging(*fact))]
    if record.output.strip():
        shown = record.output.rstrip().replace("\t", "    ").splitlines()[-_OUTPUT_LINES:]
        lines += ["", "The end of its output:", *(f"  | {line}" for line in shown)]
    lines += ["", "Next:", *(f"  {step}" for step in _next_steps(case, record, departure))]
    return "\n".join(map(printable, lines))


def _hanging(name: str, text: str) -> list[str]:
    indent = f"  {name:<11}"
    return textwrap.wrap(text, 80, initial_indent=indent, subsequent_indent=" " * len(indent))


def _facts(case: Case, record: Record) -> Iterator[tuple[str, str]]:
    if record.size is None:
        return
    counts = plural(record.variables or 0, "variable"), plural(record.clauses or 0, "clause")
    yield "formula", f"{', '.join(counts)}, N = {record.size:,}"
    standing = {None: "", True: " (proved)", False: " (its claim, not proved)"}[record.proved]
    yield "solver", f"{record.label} says {record.verdict or 'nothing'}{standing}"
    if record.reason:
        yield "reason", record.reason
    yield "reference", f"{case.settings.reference} says {record.reference or 'nothing'}"
    if record.witness is not None:
        cut = len(record.witness) == WITNESS_LITERALS
        more = " ... (`sscover solve` prints all of it)" if cut else ""
        yield "model", " ".join(map(str, record.witness)) + more
    if record.operations is None or record.per_cube is None:
        yield "operations", "no count, so the bound is not checked"
    else:
        bound = f"{record.bound:,} (c = {case.settings.c:g})"
        yield (
            "operations",
            f"{record.operations:,} = {ratio(record.per_cube)} N^3; the bound is {bound}",
        )


def _next_steps(case: Case, record: Record, departure: str | None) -> Iterator[str]:
    yield from (advice for fault, advice in _ADVICE.items() if fault in record.faults)
    if not SUITE_MISTAKES.isdisjoint(record.faults):
        return
    if set(record.failures) - {"timeout"}:
        yield from (f"{purpose}: {command}" for purpose, command in steps(record))
    if case.manifest:
        what = "update the known failures" if departure else "accept it as a known failure"
        yield f"to {what}: pytest {shell_path(case.manifest)} --sscover-record"
