"""The rules that turn what was observed of a case into its faults.

No other module decides that a case has a fault, and every function here is pure. `classify` takes
the faults from three sources: how the run stopped, the solver's answer, and the count. A plain
formula is judged as a sequence of one call. In a longer sequence, only the answer to the
`decisive_call` is judged.

docs/code.md has the steps for adding a fault.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .faults import FAULTS, WRONG_VERDICTS, Fault
from .observation import Observation, Stop
from .record import DEFAULT_DEGREE, Record, Verdict

Faults = Mapping[Fault, str]
"""A case's faults, in the order of `FAULTS`, each with a sentence that explains it."""

_ExplainedFault = tuple[Fault, str]

_GROWTH_ALLOWANCE = 0.05
_DIGITS_OF_A_LIMIT = 9  # as floats, 2.3 + 0.05 is below 2.35
_FAULT_OF_STOP: Mapping[str, Fault] = {
    "time limit": "timeout",
    "memory limit": "memory",
    "gave up": "unknown",
    "failure": "crash",
    "no build": "build-failed",
    "fence": "fenced-out",
}


class Requirements(NamedTuple):
    """What a manifest asks of a solver on one formula or sequence."""

    size: int = 0
    """N: the formula's number of literals, not counting repeats or tautologies."""
    c: float | None = 1
    """The constant of the bound c * N^degree, or None if no bound is asserted."""
    degree: float = DEFAULT_DEGREE
    expect: Verdict | None = None
    """The verdict that the manifest expects. In a sequence, it applies to the last call."""
    needs_model: bool = True
    """Whether the verdict "sat" must come with a model."""
    calls: int | None = None
    """The number of calls to answer in a sequence, or None for a plain formula."""

    @property
    def bound(self) -> int | float | None:
        """The highest count allowed, c * N^degree. It is exact if c and the degree are whole."""
        if self.c is None:
            return None
        size = max(self.size, 1)
        if self.c % 1 == 0 and self.degree % 1 == 0:
            exact: int = int(self.c) * size ** int(self.degree)
            return exact
        approximate: float = self.c * size**self.degree
        return approximate


def classify(observation: Observation, required: Requirements) -> Faults:
    """Return the faults of one case. A case in which all went well has none."""
    if observation.input_error:
        return {"bad-input": observation.input_error}
    if observation.interruption:
        return {"interrupted": f"the case was cut short: {observation.interruption}"}

    faults: dict[Fault, str] = {}
    for stop in observation.stops:
        faults[_FAULT_OF_STOP[stop.reason]] = _explain_stop(stop, observation, required)

    call = decisive_call(observation, required)
    faults.update(_call_faults(call, required))

    if _exceeds_bound(observation, required.bound):
        faults["over-budget"] = f"the count is above {required.c:g} * N^{required.degree:g}"
    if observation.uncounted and "unverified" not in faults:
        faults["unverified"] = f"its instructions could not be counted: {observation.uncounted}"
    return _in_order(faults)


def decisive_call(observation: Observation, required: Requirements) -> Observation:
    """Return the one call by which a sequence is judged.

    That is the first call that went wrong or was stopped, or else the first whose true verdict is
    unknown, or else the last. What a solver answers after going wrong says little.
    """
    for call in observation.earlier_calls:
        if went_wrong(call, required):
            return call
    if observation.stops or went_wrong(observation, required):
        return observation
    for call in observation.earlier_calls:
        if not call.truth:
            return call
    return observation


def went_wrong(call: Observation, required: Requirements) -> bool:
    """Return whether the answer to a call has any fault other than `unverified`."""
    return any(fault != "unverified" for fault, _ in _call_faults(call, required))


def reclassify(record: Record, truth: Verdict, evidence: str) -> Faults:
    """Return a record's faults anew, now that another case has shown the true verdict.

    The record must have a verdict. `evidence` tells the user what has shown the truth.
    """
    assert record.verdict
    faults = record.explained_faults()
    faults.pop("unverified", None)
    if record.verdict != truth:
        # No proof of a wrong verdict could be good, so the verdict alone is at fault.
        faults.pop("bad-proof", None)
        faults.pop("checker-failed", None)
        fault, detail = _wrong_verdict(record.verdict, f": {evidence}")
        faults[fault] = detail
        return _in_order(faults)

    faults = {fault: detail for fault, detail in faults.items() if fault not in WRONG_VERDICTS}
    was_blamed_by_expect_alone = not record.truth and not WRONG_VERDICTS.isdisjoint(record.faults)
    if was_blamed_by_expect_alone:
        faults["bad-expectation"] = f"the manifest expects otherwise, but the formula is {truth}"
    was_stopped = any(fault in faults for fault in _FAULT_OF_STOP.values())
    if record.counted == "instructions" and record.operations is None and not was_stopped:
        faults["unverified"] = "its instructions could not be counted"
    return _in_order(faults)


def classify_growth(exponent: float, remark: str, limit: float, *, steepens: bool) -> Faults:
    """Return `over-budget` if the exponent of a sweep's growth is above the limit.

    Lower-order terms raise a fitted exponent a little, so it may pass the limit by an allowance. A
    curve that `steepens` gets none, since those terms fade as the size grows. The exponent is
    rounded as it is shown. `remark` describes the fit to the user.
    """
    allowance = 0 if steepens else _GROWTH_ALLOWANCE
    if round(exponent, 2) <= round(limit + allowance, _DIGITS_OF_A_LIMIT):
        return {}
    growth = f"the count grows as N^{exponent:.2f} ({remark})"
    return {"over-budget": f"{growth}, and max_exponent is {limit:g}"}


def _exceeds_bound(observation: Observation, bound: float | None) -> bool:
    """Return whether the count is above the bound by more than the count varies between runs."""
    if observation.operations is None or bound is None:
        return False
    margin = observation.count_spread * bound if observation.count_spread else 0
    return observation.operations > bound + margin


def _explain_stop(stop: Stop, observation: Observation, required: Requirements) -> str:
    """Say why a solver's run ended early and, in a sequence, at which call."""
    if not required.calls or stop.reason in ("no build", "fence"):
        return stop.cause
    when = "after" if observation.verdict else "in"
    return f"{when} call {observation.call}, {stop.cause}"


def _call_faults(call: Observation, required: Requirements) -> Iterator[_ExplainedFault]:
    """Yield the faults of the answer to one call. In a sequence, each sentence names the call."""
    is_last = call.call == (required.calls or 1)
    expect = required.expect if is_last else None
    prefix = f"in call {call.call}, " if required.calls else ""
    for fault, detail in _evidence_faults(call, required):
        yield fault, prefix + detail
    for fault, detail in _verdict_faults(call, expect):
        yield fault, prefix + detail


def _evidence_faults(call: Observation, required: Requirements) -> Iterator[_ExplainedFault]:
    """Yield the faults of the model, the core or the proof that came with a verdict."""
    if call.model and call.model.result == "rejected":
        yield "bad-model", call.model.cause
    owes_model = required.needs_model and not call.passed_a_limit
    if call.model and call.model.result == "missing" and owes_model:
        hint = "" if required.calls else "; the 'v' lines are missing"
        yield "no-model", f"it said sat, and gave no model{hint}"

    # No core or proof could be good for a formula with a model, so the verdict alone is at fault.
    if call.truth == "sat":
        return
    if call.core_check:
        yield "bad-core", call.core_check.cause
    if call.proof and call.proof.result == "rejected":
        yield "bad-proof", call.proof.cause
    for check in (call.proof, call.reference_proof):
        if check and check.result == "no verdict":
            yield "checker-failed", check.cause


def _verdict_faults(call: Observation, expect: Verdict | None) -> Iterator[_ExplainedFault]:
    """Yield the faults found by comparing the solver's verdict, the truth and the manifest's."""
    truth = call.truth
    if truth and expect and truth != expect:
        yield "bad-expectation", f"the manifest expects {expect}, but the formula is {truth}"
    if not call.verdict:
        return
    if truth:
        if call.verdict != truth:
            yield _wrong_verdict(call.verdict)
        return
    if expect and call.verdict != expect:
        yield _wrong_verdict(call.verdict, ", on the manifest's word alone")
    doubt = call.reference.doubt if call.reference else "it was not asked"
    yield "unverified", f"the reference gave no verdict: {doubt}"


def _wrong_verdict(verdict: Verdict, grounds: str = "") -> _ExplainedFault:
    """Return `false-sat` or `false-unsat`, with a sentence for the user that ends in `grounds`."""
    if verdict == "unsat":
        return "false-unsat", f"a satisfiable formula was called unsatisfiable{grounds}"
    return "false-sat", f"an unsatisfiable formula was called satisfiable{grounds}"


def _in_order(faults: Faults) -> Faults:
    return {fault: faults[fault] for fault in FAULTS if fault in faults}
