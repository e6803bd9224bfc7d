"""From what was observed of a case to its finished record."""

from collections.abc import Iterator
from dataclasses import replace

from ..core.classify import classify, decisive_call
from ..core.observation import Observation, ReferenceResult
from ..core.record import WITNESS_LITERALS, Record
from ..core.text import joined
from ..suite.case import Case


def finished_record(case: Case, draft: Record, seen: Observation) -> Record:
    """`draft` holds the measurements."""
    required = case.requirements(draft)
    faults = classify(seen, required)
    if seen.input_error or seen.interruption:
        return draft.with_faults(faults)
    call = decisive_call(seen, required)
    reference = call.reference or ReferenceResult(None)
    record = replace(
        draft,
        faults=tuple(faults),
        details=faults,
        verdict=call.verdict,
        operations=seen.operations,
        count_spread=seen.count_spread,
        bound=required.bound,
        crash=next((stop.kind for stop in reversed(seen.stops) if stop.kind), None),
        certificate=call.certificate,
        own_proof=seen.proof.outcome if seen.proof else None,
        reference=call.reference_verdict,
        proof=reference.proof.outcome if reference.proof else None,
        witness=reference.witness if call.verdict == "unsat" else None,
        output=draft.output if faults else "",
        warning=joined(draft.warning, *_warnings(case, draft, seen)),
    )
    if record.calls and record.finished and not record.solved:
        return _with_failed_call(record, call)
    return record


def _with_failed_call(record: Record, call: Observation) -> Record:
    return replace(
        record,
        failed_call=call.call,
        assumptions=call.assumptions[:WITNESS_LITERALS],
        core=call.core[:WITNESS_LITERALS] if call.verdict == "unsat" else None,
    )


def _warnings(case: Case, draft: Record, seen: Observation) -> Iterator[str]:
    if seen.reference and seen.reference.verdict != seen.reference_verdict:
        yield f"{draft.reference_solver} is wrong on {case.instance}, which has a model"
    if seen.proof and seen.proof.result == "checked" and not seen.certificate:
        yield f"the checker passed a proof for {case.instance}, which has a model"
    if seen.uncounted:
        subject = f"{case.solver.label} on {case.instance}"
        yield f"the instructions of {subject} could not be counted: {seen.uncounted}"
    if seen.proof and seen.proof.result == "unchecked":
        yield f"a proof of {case.solver.label} could not be checked: {seen.proof.cause}"
