"""Margaryan's SSC algorithm for CNF, as published, with a counter of elementary operations.

The algorithm is not a decision procedure. A "yes" comes with a model, but a "no" is often wrong:
trust it only when `Result.proved` is true.

The names in `__all__` are the public interface. Every submodule but `trace` is private.
"""

# Imports are relative throughout, so that the harness can load this package under another name.
from . import bounds as bounds
from . import choices as choices
from . import facts as facts
from . import sequence as sequence
from . import trace
from .covering import Covering, DecompositionError, find_covering
from .dimacs import DimacsError, DimacsWarning, read_dimacs, write_dimacs
from .engines import solve
from .formula import Formula
from .meter import Operations
from .result import Reason, Result, TooLargeError

__all__ = [
    "Covering",
    "DecompositionError",
    "DimacsError",
    "DimacsWarning",
    "Formula",
    "Operations",
    "Reason",
    "Result",
    "TooLargeError",
    "find_covering",
    "read_dimacs",
    "solve",
    "trace",
    "write_dimacs",
]
