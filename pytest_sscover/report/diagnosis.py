"""A failure, told so that the reader knows what happened and what to do next."""

import textwrap
from collections.abc import Iterator

from ..core.record import SUITE_MISTAKES, WITNESS_LITERALS, Record
from ..core.text import plural, printable, ratio
from ..suite.case import Case
from .commands import shell_path, steps

_OUTPUT_LINES = 15
_LIMITS = frozenset({"timeout", "memory", "unknown"})
_ADVICE = {
    "timeout": "raise `timeout` in the manifest, or pass --sscover-timeout",
    "memory": "raise `memory` in the manifest",
    "no-model": "if this solver never gives a model, set `model: false` on it",
    "unverified": "raise `reference_timeout` in the manifest, or choose another `reference`",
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
    if record.certificate:
        yield "checked", f"its {record.certificate} is sound"
    if record.reference or "unverified" in record.faults:
        yield "reference", f"{case.settings.reference} says {record.reference or 'nothing'}"
    if record.witness is not None:
        cut = len(record.witness) == WITNESS_LITERALS
        more = " ... (`sscover solve` prints all of it)" if cut else ""
        yield "model", " ".join(map(str, record.witness)) + more
    if record.operations is not None:
        share = ratio(record.operations / max(record.size, 1) ** record.degree)
        bound = f"the bound is {record.bound:,} (c = {case.settings.c:g})"
        yield "operations", f"{record.operations:,} = {share} N^{record.degree:g}; {bound}"


def _next_steps(case: Case, record: Record, departure: str | None) -> Iterator[str]:
    yield from (advice for fault, advice in _ADVICE.items() if fault in record.faults)
    if not SUITE_MISTAKES.isdisjoint(record.faults):
        return
    if set(record.failures) - _LIMITS:
        yield from (f"{purpose}: {command}" for purpose, command in steps(record))
    elif record.failures and case.manifest:
        yield f"to count it as unsolved, and not as red: `allow: [{', '.join(record.failures)}]`"
    if case.manifest and (record.failures or departure):
        what = "update the known failures" if departure else "accept it as a known failure"
        yield f"to {what}: pytest {shell_path(case.manifest)} --sscover-record"
