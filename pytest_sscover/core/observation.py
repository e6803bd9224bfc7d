"""What was observed of one case, as plain facts. `classify` says which of them are faults."""

from typing import Literal, NamedTuple

from .record import Certificate, ProofCheck, Verdict


class Stop(NamedTuple):
    """A way in which a process fell short of a whole answer within its limits."""

    reason: Literal["time limit", "memory limit", "gave up", "failure", "no build"]
    cause: str
    kind: str | None = None
    """Of a failure: a few words that are the same whenever it recurs."""

    @property
    def is_limit(self) -> bool:
        return self.reason in ("time limit", "memory limit")


class Check(NamedTuple):
    """The result of checking a model, a core or a proof."""

    result: Literal[ProofCheck, "missing", "no verdict"]
    """A model can be missing, and a user's checker can fail to give a verdict."""
    cause: str = ""

    @property
    def outcome(self) -> ProofCheck:
        """As a record keeps it."""
        return self.result if self.result in ("checked", "rejected") else "unchecked"


class ReferenceResult(NamedTuple):
    """What the reference solver says of a formula."""

    verdict: Verdict | None
    witness: tuple[int, ...] | None = None
    """Its model, or the start of it. All of it has been checked."""
    doubt: str | None = None
    """With no verdict, why there is none."""
    proof: Check | None = None


class Observation(NamedTuple):
    """All that bears on a case's faults. What did not happen, or was not needed, is None.

    The verdict and the checks are those of the last call that the solver came to.
    """

    input_error: str | None = None
    interruption: str | None = None
    verdict: Verdict | None = None
    stops: tuple[Stop, ...] = ()
    operations: int | None = None
    uncounted: str | None = None
    """Why there is no count, where we were to make one."""
    count_spread: float = 0.0
    """The share by which two counts of the solver on one formula differed, if it is unsteady."""
    model: Check | None = None
    proof: Check | None = None
    reference: ReferenceResult | None = None
    call: int = 1
    """Which call that is, counted from 1. A plain formula has only one."""
    assumptions: tuple[int, ...] = ()
    core: tuple[int, ...] = ()
    """The assumptions that the solver called failed."""
    core_check: Check | None = None
    """It is there only for a core that was rejected."""
    earlier_calls: tuple["Observation", ...] = ()
    """What was observed of the calls before. One that proved right may be left out."""

    @property
    def passed_a_limit(self) -> bool:
        """Whether the solver was stopped, so that its model or its proof may be unfinished."""
        return any(stop.is_limit for stop in self.stops)

    @property
    def fell_short(self) -> bool:
        """Whether the run, its count or a check of its evidence did not end well."""
        checks = self.model, self.core_check, self.proof, self.reference and self.reference.proof
        failed_a_check = any(check and check.result != "checked" for check in checks)
        return bool(self.stops or self.uncounted or failed_a_check)

    @property
    def certificate(self) -> Certificate | None:
        """The solver's own evidence. The reference's model outranks a proof that was passed."""
        if self.model and self.model.result == "checked":
            return "model"
        if self.proof and self.proof.result == "checked" and self.reference_verdict != "sat":
            return "proof"
        return None

    @property
    def reference_verdict(self) -> Verdict | None:
        """The reference's verdict, unless the solver's checked model refutes it."""
        verdict = self.reference.verdict if self.reference else None
        refuted = verdict == "unsat" and self.model and self.model.result == "checked"
        return None if refuted else verdict

    @property
    def truth(self) -> Verdict | None:
        return self.verdict if self.certificate else self.reference_verdict
