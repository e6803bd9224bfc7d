"""A failure, told so that the reader knows what happened and what to do next."""

import textwrap
from collections.abc import Iterator, Sequence

from ..analysis.background import Background
from ..analysis.baselines import Contest
from ..analysis.causes import Cause
from ..core.record import ALLOWABLE, SUITE_MISTAKES, WITNESS_LITERALS, Reason, Record
from ..core.text import plural, printable, ratio
from .parts.answer_advice import answer_advice, is_unread
from .parts.contest_line import contest_line
from .parts.next_commands import shell_path, steps

_OUTPUT_LINES = 15
_TO_CHECK_GROWTH = (
    "give it four sizes or more that all get a count, as with `count: instructions`;\n"
    "or set `max_exponent` only on the sweeps that have those"
)
_TO_COMPARE_TIMES = "add formulas that both solve; with `count: instructions`, one is enough"
_TO_COMPARE_COUNTS = "raise `timeout` if that formula went unsolved, or see its warning"
_ADVICE = {
    "timeout": "raise `timeout` in the manifest, or pass --sscover-timeout",
    "memory": "raise `memory` in the manifest",
    "no-model": "set `model: false` if it gives none, or for a command a pattern in `answer.model`",
    "unverified": "raise `reference_timeout` in the manifest, or choose another `reference`",
    "interrupted": "run it again once that is mended; this says nothing against the solver",
    "checker-failed": "mend `checker` in the manifest; this says nothing against the solver",
    "build-failed": "mend the build; the solver was not run",
    "bad-expectation": "correct `expect` in the manifest, or check that this is the right file",
    "bad-input": "mend that, or take the case out of the suite; it cannot be a known failure",
}


def failure_message(record: Record, background: Background) -> str:
    """The message of a case that `assess` has found red."""
    lines = _causes(record)
    if facts := list(_facts(record)):
        lines += ["", *(line for fact in facts for line in _hanging(*fact))]
    if record.output.strip():
        printed = record.output.rstrip().replace("\t", "    ").splitlines()
        # A compiler's first error says most, and is not among its last lines.
        shown = printed if "build-failed" in record.faults else printed[-_OUTPUT_LINES:]
        lines += ["", "The end of its output:", *(f"  | {line}" for line in shown)]
    if record.log:
        lines += ["", f"Its log: {record.log}"]
    lines += ["", "Next:", *(f"  {step}" for step in _next_steps(record, background))]
    return "\n".join(map(printable, lines))


def folded_message(cause: Cause, message: str) -> str:
    """The message of a cause's smallest case, made to stand for the others too."""
    cases, others = 1 + len(cause.others), plural(len(cause.others), "other")
    return f"{cases:,} cases, {message}\n\nThis is the smallest of them. -v shows the {others}."


def growth_message(growth: Record) -> str:
    """The message of a limit on growth that `assess` has found red."""
    is_unchecked = "unchecked" in growth.why_red
    advice = _TO_CHECK_GROWTH if is_unchecked else "to accept this, run with --sscover-record"
    return "\n".join([*_causes(growth), "", f"Next: {advice}"])


def contest_message(contest: Contest) -> str:
    """The message of a limit on a slowdown that `assess` has found red."""
    if contest.exceeded:
        return f"slowdown: {contest_line(contest)}"
    by_time = contest.measurement.unit == "time"
    advice = _TO_COMPARE_TIMES if by_time else _TO_COMPARE_COUNTS
    return f"unchecked: {contest_line(contest)}\n\nNext: {advice}"


def _causes(record: Record) -> list[str]:
    """All its faults, excused or not, and whatever else makes it red."""
    causes: dict[Reason, str] = dict(record.explained_faults().items())
    causes |= record.why_red
    departure = causes.pop("out-of-date", None)
    lines = [f"{reason}: {sentence}" for reason, sentence in causes.items()]
    return [f"Out of date: {departure}", *lines] if departure else lines


def _hanging(name: str, text: str) -> list[str]:
    indent = f"  {name:<10} "
    return textwrap.wrap(text, 80, initial_indent=indent, subsequent_indent=" " * len(indent))


def _facts(record: Record) -> Iterator[tuple[str, str]]:
    if record.size is None or "build-failed" in record.faults:
        return
    counts = plural(record.variables or 0, "variable"), plural(record.clauses or 0, "clause")
    size = f"{', '.join(counts)}, N = {record.size:,}"
    if record.calls:
        yield "sequence", f"{plural(record.calls, 'call')}, {size}"
    else:
        yield "formula", size
    if record.failed_call:
        yield "call", f"{record.failed_call:,}, which assumes {_literals(record.assumptions or ())}"
    standing = {None: "", True: " (proved)", False: " (its claim, not proved)"}[record.ssc.proved]
    yield "solver", f"{record.label} says {record.verdict or 'nothing'}{standing}"
    if record.core is not None and record.assumptions:
        yield "core", f"it says that {_literals(record.core)} failed"
    if record.ssc.reason:
        yield "reason", record.ssc.reason
    if record.certificate:
        yield "checked", f"its {record.certificate} is sound"
    if record.reference or ("unverified" in record.faults and not record.truth):
        reference = record.reference_solver or "it"
        yield "reference", f"{reference} says {record.reference or 'nothing'}"
    if record.witness is not None:
        yield "model", _witness(record, record.witness)
    if record.operations is not None:
        share = ratio(record.operations / max(record.size, 1) ** record.degree)
        bound = f"; the bound is {record.bound:,} (c = {record.c:g})" if record.bound else ""
        yield record.unit, f"{record.operations:,} = {share} N^{record.degree:g}{bound}"


def _witness(record: Record, witness: Sequence[int]) -> str:
    text = _literals(witness) if witness else ""
    if "bad-core" in record.faults:
        return f"{text} (under the core alone)".lstrip()
    if len(witness) == WITNESS_LITERALS and not record.calls:
        return f"{text} (`sscover solve` prints all of it)"
    return text


def _literals(literals: Sequence[int]) -> str:
    """The literals that a record has kept, with a mark if there may be more."""
    more = " ..." if len(literals) == WITNESS_LITERALS else ""
    return " ".join(map(str, literals)) + more if literals else "nothing"


def _next_steps(record: Record, background: Background) -> Iterator[str]:
    departure = "out-of-date" in record.why_red
    mendable = set(record.faults) - ({"unverified"} if record.truth else set())
    if record.ran_out_of_memory:  # no limit of ours stopped it
        mendable.remove("memory")
    yield from (advice for fault, advice in _ADVICE.items() if fault in mendable)
    if is_unread(record):
        yield from answer_advice(record.output)
    if record.is_of_twin and "build-failed" in record.faults:
        yield "or choose a revision that has this solver, and that today's `build` can make"
    if "contradiction" in record.why_red:
        yield "or have the solvers give their models and proofs"
    if "unchecked" in record.why_red:
        yield "raise `reference_timeout` in the manifest, or ask for `proof: lrat`"
    if not (record.finished and SUITE_MISTAKES.isdisjoint(record.faults)):
        return
    if set(record.failures) - ALLOWABLE:
        yield from (f"{purpose}: {command}" for purpose, command in steps(record, background))
    elif record.failures and record.manifest:
        yield f"to count it as unsolved, and not as red: `allow: [{', '.join(record.failures)}]`"
    if record.manifest and (record.failures or departure):
        what = "update the known failures" if departure else "accept it as a known failure"
        yield f"to {what}: pytest {shell_path(record.manifest)} --sscover-record"
