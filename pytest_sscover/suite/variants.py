"""The variants of a manifest's solvers: each choice in `vary`, and an engine with its options."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from ..adapters import engine
from ..adapters.base import Adapter
from ..core.record import solver_label
from .manifests.solver_entry import EngineOptions, SolverEntry


class Variant(NamedTuple):
    """One solver of a manifest's entry, with one choice among the entry's alternative arguments."""

    entry_index: int
    """The position, in the manifest's list of solvers, of the entry that defines this one."""
    name: str
    """The solver's name, followed by the arguments that tell it from others of that name."""
    label: str
    """The solver's name with any options of an engine, such as `ssc+revive`."""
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


def is_engine(entry: SolverEntry) -> bool:
    """Return whether an entry names an engine, and defines no solver of the user's own."""
    return entry.name in engine.NAMES and not entry.kinds


def engine_adapter(entry: SolverEntry, shared: EngineOptions, *, claims: bool = False) -> Adapter:
    """Return the adapter of the engine that an entry names.

    The entry's options are laid over the `shared` ones. With `claims`, the engine also finds the
    MaxSAT optimum, to test a claim of the paper.
    """
    options = shared.model_dump() | entry.options.model_dump(exclude_unset=True)
    return engine.Engine(entry.name, with_optimum=claims).with_options(options)


def without_options(label: str, shared: EngineOptions) -> str:
    """Return an engine's bare name, given its label with the `shared` options.

    For example, `ssc+revive` gives `ssc` if `revive` is shared. Any other label is unchanged.
    """
    for name in engine.NAMES:
        adapter = engine_adapter(SolverEntry(name=name), shared)
        if label == solver_label(name, adapter.options):
            return name
    return label
