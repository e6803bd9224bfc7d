"""Expansion of a manifest's solvers into one for each choice among the arguments in `vary`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from ..core.record import solver_label
from .engines import engine_adapter, is_engine
from .manifests.solver_entry import EngineOptions, SolverEntry


class Variant(NamedTuple):
    """One solver of a manifest's entry, with one choice among the entry's alternative arguments."""

    entry_index: int
    """The position, in the manifest's list of solvers, of the entry that defines this one."""
    name: str
    """The solver's name, followed by the arguments that tell it from others of that name."""
    label: str
    """The solver's name with any options of SSC, such as `ssc+revive`."""
    arguments: Sequence[str]
    """The solver's fixed arguments (`args`), followed by those chosen from its `vary` lists."""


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
