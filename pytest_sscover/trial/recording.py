"""Completing a case's record from what was observed as its solver ran and was checked."""

from collections.abc import Iterator
from dataclasses import replace

from ..core.classify import classify, decisive_call
from ..core.observation import Observation, ReferenceResult
from ..core.record import WITNESS_LITERALS, Draft, Record
from ..suite.case import Case
from ..utils.text import join_remarks


def finished_record(case: Case, draft: Draft, observation: Observation) -> Record:
    """Return the record of a case, with the faults and the verdicts that the observation shows.

    `draft` is what the judge has filled in, which describes the formula and holds the measurements.
    """
    required = case.requirements(draft)
    faults = classify(observation, required)
    draft = case.blank_draft() | draft | {"faults": tuple(faults), "details": faults}
    if observation.input_error or observation.interruption:
        return Record(**draft)
    call = decisive_call(observation, required)
    reference = call.reference or ReferenceResult(None)
    draft.update(
        verdict=call.verdict,
        operations=observation.operations,
        count_spread=observation.count_spread,
        bound=required.bound,
        crash=_crash_kind(observation),
        certificate=call.certificate,
        own_proof=observation.proof.outcome if observation.proof else None,
        reference=call.reference_verdict,
        proof=reference.proof.outcome if reference.proof else None,
        witness=reference.witness if call.verdict == "unsat" else None,
        output=draft.get("output", "") if faults else "",
        warning=join_remarks(draft.get("warning"), *_warnings(case, draft, observation)),
    )
    record = Record(**draft)
    if record.calls and record.finished and not record.solved:
        return _with_failed_call(record, call)
    return record


def _crash_kind(observation: Observation) -> str | None:
    kinds = [stop.kind for stop in observation.stops if stop.kind]
    return kinds[-1] if kinds else None


def _with_failed_call(record: Record, call: Observation) -> Record:
    return replace(
        record,
        failed_call=call.call,
        assumptions=call.assumptions[:WITNESS_LITERALS],
        core=call.core[:WITNESS_LITERALS] if call.verdict == "unsat" else None,
    )


def _warnings(case: Case, draft: Draft, observation: Observation) -> Iterator[str]:
    """Yield a warning for each of sscover's own checks or counts that failed, or proved wrong."""
    if observation.reference and observation.reference.verdict != observation.reference_verdict:
        yield f"{draft['reference_solver']} is wrong on {case.instance}, which has a model"
    if observation.proof and observation.proof.result == "checked" and not observation.certificate:
        yield f"the checker passed a proof for {case.instance}, which has a model"
    if observation.uncounted:
        subject = f"{case.solver.label} on {case.instance}"
        yield f"the instructions of {subject} could not be counted: {observation.uncounted}"
    if observation.proof and observation.proof.result == "unchecked":
        yield f"a proof of {case.solver.label} could not be checked: {observation.proof.cause}"
