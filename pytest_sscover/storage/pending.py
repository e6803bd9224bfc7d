"""What a run has yet to put in its results file.

A killed run cannot say that it was killed. So a results file says from the start what is to come,
in two keys beside a record's own. Every line has `planned`, the number of cases that the whole file
holds. Until the run is over, one line has `pending`, which names the cases that later lines owe.

A run that has ended no case leaves the old file alone, and marks it as stale by a file beside it.
"""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from pydantic import TypeAdapter

from ..core.record import CaseKey, Shard


@dataclass(frozen=True)
class Plan:
    """The cases that a run has set out to store, and those that it has left out."""

    selected: frozenset[CaseKey]
    unselected: frozenset[CaseKey] = frozenset()
    """The cases that were collected, and then left out, as by -k or for another shard."""
    unread: frozenset[str] = frozenset()
    """The manifests that could not be collected, so that their cases are unknown."""
    shard: Shard | None = None

    def to_json(self) -> str:
        """Return the plan as text, which an xdist worker can send."""
        return json.dumps(TypeAdapter(Plan).dump_python(self), default=list)

    @staticmethod
    def from_json(text: str) -> "Plan":
        """Return the plan that `to_json` wrote."""
        return TypeAdapter(Plan).validate_python(json.loads(text))


@dataclass(frozen=True)
class Pending:
    """What a results file lacks. As a bool, it is true if the file lacks anything."""

    cases: frozenset[CaseKey] = frozenset()
    manifests: frozenset[str] = frozenset()
    """The manifests that could not be collected, so that their cases are unknown."""
    unnamed: int = 0
    """The number of further cases that are missing, as from a file that has lost lines."""

    def __bool__(self) -> bool:
        return bool(self.cases or self.manifests or self.unnamed)

    def __or__(self, other: Self) -> "Pending":
        return Pending(
            self.cases | other.cases, self.manifests | other.manifests, self.unnamed + other.unnamed
        )

    def without(self, cases: Iterable[CaseKey]) -> Self:
        """Return what is still pending once these cases are there."""
        return replace(self, cases=self.cases.difference(cases))

    def planned(self, present: Collection[CaseKey]) -> int:
        """Return the number of cases that a file with the `present` ones holds once it is whole."""
        return len(self.cases.union(present)) + self.unnamed

    def stored_fields(self) -> dict[str, object]:
        """Return the value of a line's key `pending`."""
        return {"cases": sorted(self.cases), "manifests": sorted(self.manifests)}

    def after(self, plan: Plan, start: Path) -> "Pending":
        """Return what is pending as a run begins on the file. `start` is the run's folder.

        What an earlier run left pending stays so, unless it is no longer in its suite.
        """
        collected = plan.selected | plan.unselected
        solvers = {(key.manifest, key.solver) for key in collected if key.manifest}
        mentioned = self.manifests | {key.manifest for key in self.cases}
        existing = {manifest for manifest in mentioned if (start / manifest).exists()}

        def still_exists(key: CaseKey) -> bool:
            if (key.manifest, key.solver) in solvers:
                return key in collected
            return key.manifest in existing

        unread = (self.manifests & existing) - {manifest for manifest, _ in solvers}
        return Pending(plan.selected.union(filter(still_exists, self.cases)), plan.unread | unread)


NOTHING_PENDING = Pending()


def stale_mark(results: Path) -> Path:
    """Return the hidden file which says that a run began on the results file, and ended no case."""
    target = results.resolve()
    return target.with_name(f".{target.name}.stale")


def is_stale(results: Path) -> bool:
    """Return whether the results file has been marked as stale since it was last written."""
    try:
        return stale_mark(results).stat().st_mtime_ns >= results.stat().st_mtime_ns
    except OSError:
        return False
