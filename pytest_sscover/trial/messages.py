"""The messages to and from the judge.

A solver's model is never sent, since a model can be large.
"""

import pickle
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from ..adapters.base import Adapter
from ..core.observation import Observation
from ..core.record import Draft, Record
from ..suite.case import Case, Settings, Source
from ..utils.bundled import solver

# A solver and its settings cannot change, and most cases share theirs with the case before.
_pickled = lru_cache(pickle.dumps)
_unpickled = lru_cache(pickle.loads)


class CaseProgress(NamedTuple):
    """The stage that a case has reached in the judge, with what has been observed so far."""

    stage: Literal[
        "reading", "solving", "checking", "logging", "counting", "consulting", "done", "reused"
    ]
    draft: Draft
    """The judge's draft so far. At the stage "reused", it has every field of the earlier record."""
    observation: Observation = Observation()


class RunCase(NamedTuple):
    """A request that the judge run a case. The reply is a `CaseProgress`."""

    case: Case
    search_path: Sequence[str]
    """The folders from which the user's Python code is imported."""
    same_source: bool
    """Whether the previous case had the same formula, so that it need not be loaded again."""
    earlier: Sequence[Record] | None
    """The earlier records that may be reused, or None if no reuse is wanted, now or later."""
    remember: bool
    """Whether to keep the reference's cached results for earlier formulas."""

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        """Pickle the solver and the settings apart, so that each side converts them only once."""
        case, *others = self
        shared = {"solver": _pickled(self.case.solver), "settings": _pickled(self.case.settings)}
        return _unpickled_request, (vars(case) | shared, *others)


def _unpickled_request(fields: dict[str, Any], *others: Any) -> RunCase:
    shared = {name: _unpickled(fields[name]) for name in ("solver", "settings")}
    return RunCase(Case(**fields | shared), *others)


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
"""Any request to the judge. A failed request gets a `UserError` as its reply."""
