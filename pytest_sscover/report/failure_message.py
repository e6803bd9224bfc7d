"""The messages of failed items, which say what happened and what to do next."""

import textwrap
from collections.abc import Iterator, Sequence

from ..analysis.assessment import gate_record
from ..analysis.background import Background
from ..analysis.causes import Cause
from ..analysis.gates import MeasuredGate
from ..analysis.sweeps import Sweep
from ..core.faults import ALLOWABLE, NOT_STARTED, SUITE_MISTAKES, Reason
from ..core.record import STRICT_XFAIL, WITNESS_LITERALS, Record
from ..utils.text import format_ratio, last_line, plural, printable
from .parts.answer_advice import answer_advice, gave_no_readable_answer
from .parts.gate_summary import verdict
from .parts.next_commands import next_steps, shell_path, write_out_steps

_OUTPUT_LINES = 15
_WIDTH = 80
_TO_CHECK_GROWTH = (
    "give it four sizes or more that all get a count, as with `count: instructions`;\n"
    "or set `max_exponent` only on the sweeps that have those;\n"
    "or, if one family has been split into sweeps that are too small, name its size in `grows`"
)
_TO_GET_A_COUNT = {
    "reported": (
        "have a command print `c operations 1234`, or a function call `meter.add(k)`;",
        "or set `count: instructions`, to have Valgrind count for it;",
        "or leave out `c` and `degree`, if you want no bound",
    ),
    "instructions": ("mend what kept Valgrind from counting, or leave out `c`",),
}
_TO_COMPARE_TIMES = "add formulas that both solve; with `count: instructions`, one can be enough"
_TO_COMPARE_SEARCHES = "add formulas that both solve; repeats and copies of a formula count as one"
_TO_COMPARE_COUNTS = "raise `timeout` if that formula went unsolved, or see its warning"
_TO_COMPARE_MEMORY = "add larger formulas, and limits within which both solvers solve them all"
_TO_SHARE = "if it needs data that git does not have, list that in `shares:`"
_TO_BUILD_A_PACKAGE = (
    "or, for a Python package that is compiled or that `build` installs, uninstall it, and use",
    "`build: pip install --upgrade --target build/site .` with `env: {PYTHONPATH: ./build/site}`",
)
_TO_STAY_INSIDE = (
    "make that path relative, or have a variable in `env:` name a place in the repository,",
    "as in `env: {CARGO_TARGET_DIR: ./target}`, which leads the twin into its own copy;",
    f"or, {_TO_SHARE};",
    *_TO_BUILD_A_PACKAGE,
)
_IF_IT_WAS_FENCED_OUT = (
    "It may have reached for the working tree, which is closed to it. If so,",
    *_TO_STAY_INSIDE,
)
_TO_GET_A_TWIN = (
    "name the solver's code by its place in the repository;",
    "or, if the solver is not yours, leave it out with -k or --sscover-solver;",
    *_TO_BUILD_A_PACKAGE,
)
_ADVICE_BY_FAULT = {
    "timeout": "raise `timeout` in the manifest, or pass --sscover-timeout",
    "memory": "raise `memory` in the manifest",
    "no-model": "set `model: false` if it gives none, or for a command a pattern in `answer.model`",
    "unverified": "raise `reference_timeout` in the manifest, or choose another `reference`",
    "interrupted": "run it again once that is mended; this says nothing against the solver",
    "checker-failed": "mend `checker` in the manifest; this says nothing against the solver",
    "build-failed": "mend the build; the solver was not run",
    "fenced-out": "a twin can neither read nor write the working tree, nor replace a program",
    "bad-expectation": "correct `expect` in the manifest, or check that this is the right file",
    "bad-input": "mend that, or take the case out of the suite; it cannot be a known failure",
}
_REMARK_BY_PROVED = {None: "", True: " (proved)", False: " (its claim, not proved)"}


def failure_message(record: Record, background: Background) -> str:
    """Return the message of a failed case: reasons, facts, the solver's output and next steps."""
    lines = _reason_lines(record)
    facts = list(_facts(record))
    if facts:
        lines.append("")
    for name, text in facts:
        lines += _fact_lines(name, text)
    if record.output.strip():
        lines += ["", "The end of its output:"]
        lines += [f"  | {line}" for line in _output_lines(record)]
    if record.log:
        lines += ["", f"Its log: {record.log}"]
    steps = [*_advice(record), *_what_to_do_next(record, background)]
    if steps:
        lines += ["", "Next:", *(f"  {step}" for step in steps)]
    return "\n".join(printable(line) for line in lines)


def folded_message(cause: Cause, message: str) -> str:
    """Extend the failure message of the smallest of several like cases, to stand for them all."""
    total = 1 + len(cause.others)
    others = plural(len(cause.others), "other")
    which = "one" if cause.smallest.size is None else "the smallest"
    return f"{total:,} cases, {message}\n\nThis is {which} of them. -v shows the {others}."


def growth_message(sweep: Sweep, growth: Record) -> str:
    """Return the failure message of a sweep's growth limit, whose record is `growth`."""
    if growth.known_failure == STRICT_XFAIL:
        return "\n".join(_reason_lines(growth))
    if sweep.possible_sizes:
        advice = "name the size in `grows`, so that each value of the others is a sweep of its own"
    elif "unchecked" in growth.why_red:
        advice = _TO_CHECK_GROWTH
    else:
        advice = "to accept this, run with --sscover-record"
    return "\n".join([*_reason_lines(growth), "", f"Next: {advice}"])


def gate_message(gate: MeasuredGate) -> str:
    """Return the failure message of a gate that is past a limit, or could not be checked."""
    reasons = ", ".join(gate_record(gate).why_red)
    lines = [f"{reasons}: {verdict(gate)}"]
    if gate.doubt:
        lines += ["", f"Next: {_to_check(gate)}"]
    return "\n".join(lines)


def _to_check(gate: MeasuredGate) -> str:
    """Return the advice for a gate that could not be checked."""
    if gate.settings.no_twin:
        return "\n".join(_TO_GET_A_TWIN)
    if any(NOT_STARTED.intersection(record.faults) for record in gate.baseline_cases):
        return "mend the baseline or twin, whose own cases say why it could not run"
    if gate.twin_failed_throughout:
        example = printable(_in_one_line(gate.baseline_cases[0]))
        return f"see why the twin fails, as in {example}\n" + "\n".join(_IF_IT_WAS_FENCED_OUT)
    unchecked = next(measurement for measurement in gate.limited if measurement.unchecked)
    if gate.search.changed and unchecked.ratio and not unchecked.ratio.has_interval:
        return _TO_COMPARE_SEARCHES
    advice_by_unit = {"time": _TO_COMPARE_TIMES, "memory": _TO_COMPARE_MEMORY}
    return advice_by_unit.get(unchecked.unit, _TO_COMPARE_COUNTS)


def _in_one_line(record: Record) -> str:
    return "; ".join(filter(None, [*_reason_lines(record), last_line(record.output)]))


def _reason_lines(record: Record) -> list[str]:
    """Return a line for each fault, excused or not, and each other reason for being red."""
    reasons: dict[Reason, str] = dict(record.explained_faults().items())
    reasons |= record.why_red
    out_of_date_first = sorted(reasons, key=lambda reason: reason != "out-of-date")
    return [f"{reason}: {reasons[reason]}" for reason in out_of_date_first]


def _output_lines(record: Record) -> list[str]:
    lines = record.output.rstrip().replace("\t", "    ").splitlines()
    if NOT_STARTED.intersection(record.faults):
        return lines  # a compiler's first error says most, and is not among its last lines
    return lines[-_OUTPUT_LINES:]


def _fact_lines(name: str, text: str) -> list[str]:
    """Wrap one fact, with `text` in a column beside the label `name`."""
    label = f"  {name:<10} "
    hanging = " " * len(label)
    return textwrap.wrap(
        text, _WIDTH, initial_indent=label, subsequent_indent=hanging, break_long_words=False
    )


def _facts(record: Record) -> Iterator[tuple[str, str]]:
    """Yield a label and a text for each fact: of the formula, the answer and the count."""
    if record.size is None or NOT_STARTED.intersection(record.faults):
        return
    variables = plural(record.variables or 0, "variable")
    clauses = plural(record.clauses or 0, "clause")
    size = f"{variables}, {clauses}, N = {record.size:,}"
    if record.calls:
        yield "sequence", f"{plural(record.calls, 'call')}, {size}"
    else:
        yield "formula", size
    if record.shuffled:
        yield "copy", f"shuffled copy {record.run}, with variables renamed and clauses reordered"
    if record.failed_call:
        yield "call", f"{record.failed_call:,}, which assumes {_literals(record.assumptions or ())}"
    yield from _answer_facts(record)
    if record.operations is not None:
        factor = format_ratio(record.operations / max(record.size, 1) ** record.degree)
        bound = f"; the bound is {record.bound:,} (c = {record.c:g})" if record.bound else ""
        yield record.unit, f"{record.operations:,} = {factor} N^{record.degree:g}{bound}"


def _answer_facts(record: Record) -> Iterator[tuple[str, str]]:
    remark = _REMARK_BY_PROVED[record.proved]
    yield "solver", f"{record.label} says {record.verdict or 'nothing'}{remark}"
    if record.core is not None and record.assumptions:
        yield "core", f"it says that {_literals(record.core)} failed"
    if record.reason:
        yield "reason", record.reason
    if record.certificate:
        yield "checked", f"its {record.certificate} is sound"
    if record.reference or ("unverified" in record.faults and not record.truth):
        reference = record.reference_solver or "it"
        yield "reference", f"{reference} says {record.reference or 'nothing'}"
    if record.witness is not None:
        yield "model", _witness_text(record, record.witness)


def _witness_text(record: Record, witness: Sequence[int]) -> str:
    text = _literals(witness) if witness else ""
    if "bad-core" in record.faults:
        return f"{text} (under the core alone)".lstrip()
    if len(witness) == WITNESS_LITERALS and not record.calls:
        return f"{text} (`sscover solve` prints all of it)"
    return text


def _literals(literals: Sequence[int]) -> str:
    """Format a record's model, core or assumptions, with an ellipsis if there may be more."""
    if not literals:
        return "nothing"
    text = " ".join(str(literal) for literal in literals)
    return f"{text} ..." if len(literals) == WITNESS_LITERALS else text


def _advice(record: Record) -> Iterator[str]:
    """Yield the changes to the manifest or the solver that could remove the record's faults."""
    mendable = set(record.faults)
    if record.truth:
        mendable.discard("unverified")
    if record.ran_out_of_memory:
        mendable.remove("memory")  # the manifest's limit is not what stopped the solver
    yield from (advice for fault, advice in _ADVICE_BY_FAULT.items() if fault in mendable)
    if gave_no_readable_answer(record):
        yield from answer_advice(record.output)
    if record.is_of_twin and "build-failed" in record.faults:
        yield "or choose a revision that has this solver, and that today's `build` can make"
        yield f"or, {_TO_SHARE}"
    if "fenced-out" in record.faults:
        yield from _TO_STAY_INSIDE
    if "contradiction" in record.why_red:
        yield "or have the solvers give their models and proofs"
    if "no-count" in record.why_red:
        yield from _TO_GET_A_COUNT[record.counted]
    if "unchecked" in record.why_red:
        yield "raise `reference_timeout` in the manifest, or ask for `proof: lrat`"


def _what_to_do_next(record: Record, background: Background) -> Iterator[str]:
    """Yield the ways to study or accept a failure, if the failure is the solver's own."""
    if not (record.finished and SUITE_MISTAKES.isdisjoint(record.faults)):
        return
    is_allowable = ALLOWABLE.issuperset(record.failures)
    if not is_allowable:
        yield from map(str, next_steps(record, background))
    elif record.shuffled:
        yield from map(str, write_out_steps(record))
    if is_allowable and record.failures and record.manifest:
        yield f"to count it as unsolved, and not as red: `allow: [{', '.join(record.failures)}]`"
    is_out_of_date = "out-of-date" in record.why_red and record.known_failure != STRICT_XFAIL
    if record.manifest and (record.failures or is_out_of_date):
        purpose = "update the known failures" if is_out_of_date else "accept it as a known failure"
        yield f"to {purpose}: pytest {shell_path(record.manifest)} --sscover-record"
