"""The solvers in a manifest that are bundled implementations of SSC, such as `ssc-backtrack`."""

from ..adapters import engine
from ..adapters.base import Adapter
from ..core.record import solver_label
from .manifests.solver_entry import EngineOptions, SolverEntry


def is_engine(entry: SolverEntry) -> bool:
    """Return whether a manifest's entry is just the name of a bundled implementation of SSC."""
    return entry.name in engine.NAMES and not entry.kinds


def engine_adapter(entry: SolverEntry, shared: EngineOptions, *, claims: bool = False) -> Adapter:
    """Return the object that runs the bundled implementation of SSC that a manifest names.

    The entry's options are laid over the `shared` ones. With `claims`, it also works out the MaxSAT
    optimum, to test a claim of Margaryan's paper.
    """
    options = shared.model_dump() | entry.options.model_dump(exclude_unset=True)
    return engine.Engine(entry.name, with_optimum=claims).with_options(options)


def without_options(label: str, shared: EngineOptions) -> str:
    """Return the bare name of a bundled solver, given its name with the `shared` options.

    For example, `ssc+revive` gives `ssc` if `revive` is shared. Any other label is unchanged.
    """
    for name in engine.NAMES:
        adapter = engine_adapter(SolverEntry(name=name), shared)
        if label == solver_label(name, adapter.options):
            return name
    return label
