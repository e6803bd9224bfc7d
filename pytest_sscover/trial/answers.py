"""What the worker sends back. Models stay behind, since they can be as large as the formula."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..core.record import Verdict


@dataclass(frozen=True)
class Loaded:
    digest: str
    variables: int
    clauses: int
    size: int
    warning: str | None


@dataclass(frozen=True)
class Answer:
    """The word of the solver on trial."""

    verdict: Verdict | None
    seconds: float = 0.0
    operations: int | None = None
    flaw: str | None = None
    """What is wrong with the model."""
    failure: str | None = None
    """Why there is no verdict."""
    timed_out: bool = False
    output: str = ""

    # Only our engines know the rest.
    rows: int | None = None
    columns: int | None = None
    proved: bool | None = None
    reason: str | None = None
    by_phase: Mapping[str, int] = field(default_factory=dict)
    by_kind: Mapping[str, int] = field(default_factory=dict)
    peaks: Mapping[str, int] = field(default_factory=dict)
    facts: Mapping[str, int] = field(default_factory=dict)
    satisfied: int | None = None


@dataclass(frozen=True)
class Opinion:
    """The word of the reference."""

    verdict: Verdict | None
    witness: tuple[int, ...] | None = None
    """The start of its model, which has been checked in full."""
    doubt: str | None = None
    """With no verdict, why there is none."""
    proof: Literal["checked", "rejected", "unchecked"] | None = None
