"""What passes between a `Trial` and its judge. Models stay behind, since they can be large."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..adapters.base import Adapter
from ..core.bundled import solver
from ..core.observation import Observation
from ..core.record import Record
from ..suite.case import Case, Settings, Source


class CaseProgress(NamedTuple):
    """How far a case has come. The judge announces each stage, and replies with the last."""

    stage: Literal[
        "reading", "solving", "checking", "logging", "counting", "consulting", "done", "reused"
    ]
    record: Record
    """The measurements so far. Unless it is reused, it has no faults yet."""
    seen: Observation = Observation()


class RunCase(NamedTuple):
    """A request to run a case. The reply is a `CaseProgress`."""

    case: Case
    search_path: Sequence[str]
    same_source: bool
    """Whether the last request was for this very formula."""
    earlier: Sequence[Record] | None
    """Records that may be reused. None if no later run will want to reuse this one."""
    remember: bool
    """Whether the judge is to keep what the reference said of earlier formulas."""


class Consult(NamedTuple):
    """A request to the reference. The reply is a `ReferenceResult`, with the whole model."""

    formula: solver.Formula
    settings: Settings


class Generate(NamedTuple):
    """A request to build a formula. The reply is the `Formula`."""

    source: Source
    search_path: Sequence[str]


class CheckStartable(NamedTuple):
    """A request to see that a solver can start. The reply is None."""

    adapter: Adapter
    search_path: Sequence[str]
    seconds: float


Request = RunCase | Consult | Generate | CheckStartable
"""The reply to any of them may be a `UserError` instead."""
