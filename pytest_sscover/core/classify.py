"""The one place that names faults. Its functions are pure."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .observation import Observation, Stop
from .record import DEFAULT_DEGREE, FAULTS, WRONG_VERDICTS, Fault, Record, Verdict

Faults = Mapping[Fault, str]
"""Each fault with a sentence that explains it, in the order of `FAULTS`."""

_Found = Iterator[tuple[Fault, str]]
_STOPS: Mapping[str, Fault] = {
    "time limit": "timeout",
    "memory limit": "memory",
    "gave up": "unknown",
    "failure": "crash",
    "no build": "build-failed",
}


class Requirements(NamedTuple):
    """What a manifest asks of a solver on a formula of `size` literals."""

    size: int = 0
    c: float | None = 1
    """None if no bound is asserted."""
    degree: float = DEFAULT_DEGREE
    expect: Verdict | None = None
    needs_model: bool = True
    calls: int | None = None
    """How many calls are to be answered, if it is a sequence. `expect` is for the last."""

    @property
    def bound(self) -> int | float | None:
        """The bound is c * N^degree, which is exact when c and the degree are whole."""
        if self.c is None:
            return None
        size, whole = max(self.size, 1), self.c % 1 == self.degree % 1 == 0
        bound: float = (
            int(self.c) * size ** int(self.degree) if whole else self.c * size**self.degree
        )
        return bound


def classify(seen: Observation, required: Requirements) -> Faults:
    if seen.input_error:
        return {"bad-input": seen.input_error}
    if seen.interruption:
        return {"interrupted": f"the case was cut short: {seen.interruption}"}
    found = {_STOPS[stop.reason]: _when(stop, seen, required) for stop in seen.stops}
    found.update(_of_the_call(decisive_call(seen, required), required))
    if _exceeds(seen, required.bound):
        found["over-budget"] = f"the count is above {required.c:g} * N^{required.degree:g}"
    if seen.uncounted:
        found.setdefault("unverified", f"its instructions could not be counted: {seen.uncounted}")
    return _in_order(found)


def decisive_call(seen: Observation, required: Requirements) -> Observation:
    """The call that stands for a case: the first wrong one, else the first in doubt, else the last.

    What a solver answers after it has gone wrong says little, and is not judged.
    """
    for call in seen.earlier_calls:
        if went_wrong(call, required):
            return call
    if seen.stops or went_wrong(seen, required):
        return seen
    return next((call for call in seen.earlier_calls if not call.truth), seen)


def went_wrong(call: Observation, required: Requirements) -> bool:
    """Whether the answer to this call has a fault, other than that nothing has confirmed it."""
    return any(fault != "unverified" for fault, _ in _of_the_call(call, required))


def reclassify(record: Record, truth: Verdict, evidence: str) -> Faults:
    """The faults of a case with a verdict, once another case's `evidence` has shown the truth."""
    assert record.verdict
    found = record.explained_faults()
    found.pop("unverified", None)
    if record.verdict != truth:
        found.pop("bad-proof", None)
        found.pop("checker-failed", None)
        return _in_order(found | dict([_wrong_verdict(record.verdict, f": {evidence}")]))

    found = {fault: detail for fault, detail in found.items() if fault not in WRONG_VERDICTS}
    if not (record.truth or WRONG_VERDICTS.isdisjoint(record.faults)):  # wrong by `expect` alone
        found["bad-expectation"] = f"the manifest expects otherwise, but the formula is {truth}"
    was_stopped = any(fault in found for fault in _STOPS.values())
    if record.counted == "instructions" and record.operations is None and not was_stopped:
        found["unverified"] = "its instructions could not be counted"
    return _in_order(found)


def classify_growth(exponent: float, remark: str, limit: float) -> Faults:
    """The exponent is judged as it is shown, so that rounding error cannot fail an exact power."""
    if round(exponent, 2) <= limit:
        return {}
    growth = f"operations grow as N^{exponent:.2f} ({remark})"
    return {"over-budget": f"{growth}, and max_exponent is {limit:g}"}


def _exceeds(seen: Observation, bound: float | None) -> bool:
    """Whether the count is above the bound. An unsteady one must be so by more than its spread."""
    if seen.operations is None or bound is None:
        return False
    margin = seen.count_spread * bound if seen.count_spread else 0
    return seen.operations > bound + margin


def _when(stop: Stop, seen: Observation, required: Requirements) -> str:
    """The cause of a stop, with the call that it came in, or after."""
    if not required.calls or stop.reason == "no build":
        return stop.cause
    return f"{'after' if seen.verdict else 'in'} call {seen.call}, {stop.cause}"


def _of_the_call(call: Observation, required: Requirements) -> _Found:
    is_last = call.call == (required.calls or 1)
    place = f"in call {call.call}, " if required.calls else ""
    of_the_verdict = _of_the_verdict(call, required.expect if is_last else None)
    for fault, detail in (*_of_the_evidence(call, required), *of_the_verdict):
        yield fault, place + detail


def _of_the_evidence(seen: Observation, required: Requirements) -> _Found:
    model, proof = seen.model, seen.proof
    if model and model.result == "rejected":
        yield "bad-model", model.cause
    if model and model.result == "missing" and required.needs_model and not seen.passed_a_limit:
        lines = "" if required.calls else "; the 'v' lines are missing"
        yield "no-model", f"it said sat, and gave no model{lines}"
    # No core or proof could be good for a formula with a model, so the verdict alone is at fault.
    if seen.core_check and seen.truth != "sat":
        yield "bad-core", seen.core_check.cause
    if proof and proof.result == "rejected" and seen.truth != "sat":
        yield "bad-proof", proof.cause
    for check in (proof, seen.reference and seen.reference.proof):
        if check and check.result == "no verdict" and seen.truth != "sat":
            yield "checker-failed", check.cause


def _of_the_verdict(seen: Observation, expect: Verdict | None) -> _Found:
    truth = seen.truth
    if truth and expect and truth != expect:
        yield "bad-expectation", f"the manifest expects {expect}, but the formula is {truth}"
    if seen.verdict and (truth or expect) not in (None, seen.verdict):
        yield _wrong_verdict(seen.verdict, "" if truth else ", on the manifest's word alone")
    if seen.verdict and not truth:
        doubt = seen.reference.doubt if seen.reference else "it was not asked"
        yield "unverified", f"the reference gave no verdict: {doubt}"


def _wrong_verdict(verdict: Verdict, source: str) -> tuple[Fault, str]:
    if verdict == "unsat":
        return "false-unsat", f"a satisfiable formula was called unsatisfiable{source}"
    return "false-sat", f"an unsatisfiable formula was called satisfiable{source}"


def _in_order(found: Faults) -> Faults:
    return {fault: found[fault] for fault in FAULTS if fault in found}
