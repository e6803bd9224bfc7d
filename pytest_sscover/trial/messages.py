"""The messages between a `Trial` and its judge process.

A solver's model is never sent, since a model can be large.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..adapters.base import Adapter
from ..core.bundled import solver
from ..core.observation import Observation
from ..core.record import Record
from ..suite.case import Case, Settings, Source


class CaseProgress(NamedTuple):
    """The state of a case in the judge, which announces each stage and replies with the last."""

    stage: Literal[
        "reading", "solving", "checking", "logging", "counting", "consulting", "done", "reused"
    ]
    record: Record
    """The measurements so far. Only a reused record has its faults already."""
    observation: Observation = Observation()


class RunCase(NamedTuple):
    """A request to run a case. The reply is a `CaseProgress`."""

    case: Case
    search_path: Sequence[str]
    """The folders from which the user's Python code is imported."""
    same_source: bool
    """Whether the previous case had the same source, so that its formula can be used again."""
    earlier: Sequence[Record] | None
    """The earlier records that may be reused, or None if the new record needs no fingerprint."""
    remember: bool
    """Whether the judge is to keep what the reference said of earlier formulas."""


class Consult(NamedTuple):
    """A request to run the reference. The reply is a `ReferenceResult`, with the whole model."""

    formula: solver.Formula
    settings: Settings


class Generate(NamedTuple):
    """A request to build a formula. The reply is the `Formula`."""

    source: Source
    search_path: Sequence[str]


class CheckStartable(NamedTuple):
    """A request to check that a solver can start within `seconds`. The reply is None."""

    adapter: Adapter
    search_path: Sequence[str]
    seconds: float


Request = RunCase | Consult | Generate | CheckStartable
"""Any request to the judge. A request that fails gets a `UserError` as its reply."""
