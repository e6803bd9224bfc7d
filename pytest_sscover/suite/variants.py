"""Expansion of a manifest's solver entries into a solver for each combination of `vary`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from ..core.record import solver_label
from .engines import engine_adapter, is_engine
from .solver_entry import EngineOptions, SolverEntry


class Variant(NamedTuple):
    """One of the solvers that a manifest's entry stands for."""

    entry: int
    name: str
    label: str
    arguments: Sequence[str]


def variants(entries: Sequence[SolverEntry], shared: EngineOptions) -> Iterator[Variant]:
    """One for each entry and each combination of its `vary`. No solver is looked for."""
    namesakes = Counter(entry.name for entry in entries)
    for index, entry in enumerate(entries):
        options = engine_adapter(entry, shared).options if is_engine(entry) else {}
        telling = entry.args if namesakes[entry.name] > 1 else []
        for choices in product(*entry.vary):
            chosen = list(chain.from_iterable(choices))
            name = " ".join([entry.name, *telling, *chosen])
            yield Variant(index, name, solver_label(name, options), [*entry.args, *chosen])
