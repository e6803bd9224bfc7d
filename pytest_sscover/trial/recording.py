"""From what was observed of a case to its finished record."""

from collections.abc import Iterator
from dataclasses import replace

from ..core.classify import classify
from ..core.observation import Observation, ReferenceResult
from ..core.record import Record
from ..core.text import joined
from ..suite.case import Case


def finished_record(case: Case, draft: Record, seen: Observation) -> Record:
    """`draft` holds the measurements."""
    required = case.requirements(draft.size or 0)
    faults = classify(seen, required)
    if seen.input_error or seen.interruption:
        return draft.with_faults(faults)
    reference = seen.reference or ReferenceResult(None)
    return replace(
        draft,
        faults=tuple(faults),
        details=faults,
        verdict=seen.verdict,
        operations=seen.operations,
        count_spread=seen.count_spread,
        bound=required.bound,
        crash=next((stop.kind for stop in reversed(seen.stops) if stop.kind), None),
        certificate=seen.certificate,
        own_proof=seen.proof.outcome if seen.proof else None,
        reference=seen.reference_verdict,
        proof=reference.proof.outcome if reference.proof else None,
        witness=reference.witness if seen.verdict == "unsat" else None,
        output=draft.output if faults else "",
        warning=joined(draft.warning, *_warnings(case, seen)),
    )


def _warnings(case: Case, seen: Observation) -> Iterator[str]:
    if seen.reference and seen.reference.verdict != seen.reference_verdict:
        yield f"{case.settings.reference} is wrong on {case.instance}, which has a model"
    if seen.proof and seen.proof.result == "checked" and not seen.certificate:
        yield f"the checker passed a proof for {case.instance}, which has a model"
    if seen.uncounted:
        subject = f"{case.solver.label} on {case.instance}"
        yield f"the instructions of {subject} could not be counted: {seen.uncounted}"
    if seen.proof and seen.proof.result == "unchecked":
        yield f"a proof of {case.solver.label} could not be checked: {seen.proof.cause}"
