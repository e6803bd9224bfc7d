"""What passes between a `Trial` and its judge. Models stay behind, since they can be large."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ..core.bundled import solver
from ..core.case import Case, Function, Settings, Source
from ..core.record import ProofCheck, Record, Verdict


class ReferenceResult(NamedTuple):
    """The word of the reference."""

    verdict: Verdict | None
    witness: tuple[int, ...] | None = None
    """Its model, or the start of it. All of it has been checked."""
    doubt: str | None = None
    """With no verdict, why there is none."""
    proof: ProofCheck | None = None


ReferenceResults = Mapping[tuple[object, ...], ReferenceResult]


def question(digest: str | None, settings: Settings) -> tuple[object, ...]:
    """All that an opinion depends on."""
    return digest, settings.reference, settings.checking_seconds, settings.proofs, settings.checker


class CaseProgress(NamedTuple):
    """How far a case has come. The judge announces these as it goes, and replies with the last."""

    stage: Literal["reading", "solving", "checking", "consulting", "done", "reused"]
    record: Record
    """Its `details` hold the faults that need no reference. The ruling adds the rest."""
    opinion: ReferenceResult | None = None


class RunCase(NamedTuple):
    """The reply is `CaseProgress`."""

    case: Case
    search_path: Sequence[str]
    same_source: bool
    """Whether the last request was for this very formula."""
    earlier: Sequence[Record] | None
    """Records that may be reused. None if no later run will want to reuse this one."""
    opinions: ReferenceResults | None
    """To add to those that the judge remembers. None if it is to remember nothing."""


class Consult(NamedTuple):
    """The reply is an `ReferenceResult`, with the whole model."""

    formula: solver.Formula
    settings: Settings


class Generate(NamedTuple):
    """The reply is a `Formula`."""

    source: Source
    search_path: Sequence[str]


class Import(NamedTuple):
    """The reply is None."""

    function: Function
    search_path: Sequence[str]
    seconds: float


Request = RunCase | Consult | Generate | Import
"""The reply to any of them may be a `UserError` instead."""
