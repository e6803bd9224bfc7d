"""The solver entries that stand for a bundled engine of SSC, such as `ssc-backtrack`."""

from ..adapters import engine
from ..adapters.base import Adapter
from ..core.record import solver_label
from .solver_entry import EngineOptions, SolverEntry


def is_engine(entry: SolverEntry) -> bool:
    return entry.name in engine.NAMES and not entry.kinds


def engine_adapter(entry: SolverEntry, shared: EngineOptions, claims: bool = False) -> Adapter:
    options = shared.model_dump() | entry.options.model_dump(exclude_unset=True)
    return engine.Engine(entry.name, with_optimum=claims).with_options(options)


def without_options(label: str, shared: EngineOptions) -> str:
    """The name of the engine that has this label under a manifest's options, or else the label."""
    for name in engine.NAMES:
        if label == solver_label(name, engine_adapter(SolverEntry(name=name), shared).options):
            return name
    return label
