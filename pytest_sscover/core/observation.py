"""What was seen of a case, as plain facts. `classify` says which are faults."""

from typing import Literal, NamedTuple

from .record import Certificate, ProofCheck, Verdict

StopReason = Literal["time limit", "memory limit", "gave up", "failure", "no build", "fence"]


class Stop(NamedTuple):
    """A way in which a process fell short of a whole answer within its limits."""

    reason: StopReason
    cause: str
    """A sentence that tells the user what happened."""
    kind: str | None = None
    """A few words that are the same whenever this failure recurs, such as "SIGSEGV"."""

    @property
    def is_limit(self) -> bool:
        """Whether the process ran out of time or memory."""
        return self.reason in ("time limit", "memory limit")


class Check(NamedTuple):
    """The result of checking a model, a core or a proof."""

    result: Literal[ProofCheck, "missing", "no verdict"]
    """What the check found.

    Only a model can be "missing", and only a user's proof checker gives "no verdict".
    """
    cause: str = ""
    """A sentence that says why the check did not pass."""

    @property
    def outcome(self) -> ProofCheck:
        """The result as a record stores it: "checked", "rejected", or else "unchecked"."""
        return self.result if self.result in ("checked", "rejected") else "unchecked"


class ReferenceResult(NamedTuple):
    """What the reference says of a formula."""

    verdict: Verdict | None
    witness: tuple[int, ...] | None = None
    """The reference's model, or its first literals. The whole model has been checked."""
    doubt: str | None = None
    """The reason why the reference has no verdict."""
    proof: Check | None = None
    """The check of the reference's proof, if a proof was asked for."""


class Observation(NamedTuple):
    """All the facts that bear on a case's faults. What did not happen, or was not needed, is None.

    The verdict and the checks belong to the last call that the solver reached. In a sequence, each
    earlier call has an observation of its own, in `earlier_calls`.
    """

    input_error: str | None = None
    """The reason why the formula could not be loaded, or given to the solver."""
    interruption: str | None = None
    """The reason why the case was cut short through no fault of the solver."""
    verdict: Verdict | None = None
    stops: tuple[Stop, ...] = ()
    """The ways in which the solver's run fell short, such as a timeout or a crash."""
    operations: int | None = None
    """The count, in the solver's own operations or in instructions."""
    uncounted: str | None = None
    """The reason why the harness failed to count the solver's instructions."""
    count_spread: float = 0.0
    """The fraction by which the solver's count differed in two runs on one formula."""
    model: Check | None = None
    """The check of the solver's model."""
    proof: Check | None = None
    """The check of the solver's proof."""
    reference: ReferenceResult | None = None
    call: int = 1
    """The number of this call, counted from 1. A plain formula is one call."""
    assumptions: tuple[int, ...] = ()
    core: tuple[int, ...] = ()
    """The assumptions that the solver called failed."""
    core_check: Check | None = None
    """The check of the solver's core, present only if the core was rejected."""
    earlier_calls: tuple["Observation", ...] = ()
    """What was observed of the earlier calls of a sequence. Right ones may be left out."""

    @property
    def passed_a_limit(self) -> bool:
        """Whether the solver ran out of time or memory, so its model or proof may be unfinished."""
        return any(stop.is_limit for stop in self.stops)

    @property
    def fell_short(self) -> bool:
        """Whether the solver stopped short, its instructions went uncounted, or a check failed.

        The checks are those of the model, the core, and the solver's and the reference's proofs.
        """
        checks = (self.model, self.core_check, self.proof, self.reference_proof)
        failed_a_check = any(check and check.result != "checked" for check in checks)
        return bool(self.stops or self.uncounted or failed_a_check)

    @property
    def certificate(self) -> Certificate | None:
        """The kind of the solver's own evidence, if the evidence passed its check.

        A proof does not count if the reference has a model, since a model is surer than a checker.
        """
        if self.model and self.model.result == "checked":
            return "model"
        if self.proof and self.proof.result == "checked" and self.reference_verdict != "sat":
            return "proof"
        return None

    @property
    def reference_proof(self) -> Check | None:
        """The check of the reference's proof, if the reference wrote a proof."""
        return self.reference.proof if self.reference else None

    @property
    def reference_verdict(self) -> Verdict | None:
        """The reference's verdict, unless the solver's checked model refutes that verdict."""
        verdict = self.reference.verdict if self.reference else None
        is_refuted = verdict == "unsat" and self.model and self.model.result == "checked"
        return None if is_refuted else verdict

    @property
    def truth(self) -> Verdict | None:
        """The true verdict, by the solver's checked model or proof, or else by the reference."""
        return self.verdict if self.certificate else self.reference_verdict
