"""Dealing a run's items to shards, and listing the cases that this process's run is to store."""

from collections.abc import Iterable, Sequence

import pytest

from ..core.record import CaseKey, Shard
from ..storage.pending import Plan
from ..suite.case import Case
from ..utils.hashing import short_hash
from .items import CaseItem, TrialItem
from .marks import must_not_run


class Planner:
    """The keeper of what was collected, which says in the end what the run has set out to do."""

    def __init__(self) -> None:
        self.collected: list[Case] = []
        """Every case of the collected files, whether or not it is selected."""
        self.unread: set[str] = set()
        """The manifests that could not be collected."""
        self.tests: dict[pytest.Item, CaseKey] = {}
        """Each test that uses the fixture, with a key that stands for its cases, as yet unknown."""
        self._shard: Shard | None = None
        self._of_other_shards: set[CaseKey] = set()

    def deal(self, items: Sequence[pytest.Item], number: int, shards: int) -> list[TrialItem]:
        """Note that this run is one shard, counted from 1, and return the other shards' items."""
        shard_of_item = {item: item.rank % shards + 1 for item in _trial_items(items)}
        # A growth item runs all the cases of its sweep, but stores only those with no item.
        case_items_last = sorted(shard_of_item, key=lambda item: isinstance(item, CaseItem))
        shard_of_case = {
            case.key: shard_of_item[item] for item in case_items_last for case in item.cases
        }
        self._of_other_shards = {key for key, shard in shard_of_case.items() if shard != number}
        skipped = {
            item.case.key
            for item in shard_of_item
            if isinstance(item, CaseItem) and must_not_run(item)
        }
        with_cases = {shard for key, shard in shard_of_case.items() if key not in skipped}
        self._shard = Shard(
            number=number,
            of=shards,
            with_cases=tuple(sorted(with_cases)),
            split=_digest(shard_of_case, shards),
        )
        return [item for item, shard in shard_of_item.items() if shard != number]

    def plan(self, selected_items: Sequence[pytest.Item]) -> Plan:
        """Return the plan of a run of these items."""
        to_run = {case.key for item in _trial_items(selected_items) for case in item.cases}
        to_run |= {self.tests[item] for item in selected_items if item in self.tests}
        selected = frozenset(to_run - self._of_other_shards)
        unselected = frozenset(case.key for case in self.collected) - selected
        return Plan(selected, unselected, frozenset(self.unread), self._shard)


def _trial_items(items: Iterable[pytest.Item]) -> list[TrialItem]:
    return [item for item in items if isinstance(item, TrialItem)]


def _digest(cases: Iterable[CaseKey], shards: int) -> str:
    """Return a hash that is the same for all shards of a run, whatever folder each starts in."""
    portable = sorted(key._replace(manifest="") for key in cases)
    return short_hash((shards, portable))
