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

    entry_index: int
    """The position of the entry in the manifest's list of solvers."""
    name: str
    """The entry's name, followed by the arguments that tell the variant from the others."""
    label: str
    """The variant's name, with the options of an engine."""
    arguments: Sequence[str]
    """The entry's `args`, followed by the arguments chosen from its `vary`."""


def variants(entries: Sequence[SolverEntry], shared: EngineOptions) -> Iterator[Variant]:
    """Yield a variant for each entry and combination of its `vary`, without finding any solver."""
    name_counts = Counter(entry.name for entry in entries)
    for index, entry in enumerate(entries):
        options = engine_adapter(entry, shared).options if is_engine(entry) else {}
        distinguishing = entry.args if name_counts[entry.name] > 1 else []
        for choices in product(*entry.vary):
            chosen = list(chain.from_iterable(choices))
            name = " ".join([entry.name, *distinguishing, *chosen])
            yield Variant(index, name, solver_label(name, options), [*entry.args, *chosen])
