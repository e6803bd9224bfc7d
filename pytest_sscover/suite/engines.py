"""The solver entries that stand for a bundled engine of SSC, such as `ssc-backtrack`."""

from ..adapters import engine
from ..adapters.base import Adapter
from ..core.record import solver_label
from .solver_entry import EngineOptions, SolverEntry


def is_engine(entry: SolverEntry) -> bool:
    """Return whether the entry names a bundled engine, and defines no solver of its own."""
    return entry.name in engine.NAMES and not entry.kinds


def engine_adapter(entry: SolverEntry, shared: EngineOptions, *, claims: bool = False) -> Adapter:
    """Return the adapter of an engine, with the entry's options laid over the `shared` ones.

    With `claims`, the engine also measures what the table of the paper's claims needs.
    """
    options = shared.model_dump() | entry.options.model_dump(exclude_unset=True)
    return engine.Engine(entry.name, with_optimum=claims).with_options(options)


def without_options(label: str, shared: EngineOptions) -> str:
    """Return the name of the engine that has this label under the options, or else the label."""
    for name in engine.NAMES:
        adapter = engine_adapter(SolverEntry(name=name), shared)
        if label == solver_label(name, adapter.options):
            return name
    return label
