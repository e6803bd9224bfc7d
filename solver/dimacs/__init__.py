"""Reading and writing DIMACS CNF."""

from .errors import DimacsError, DimacsWarning
from .reader import read_dimacs
from .writer import write_dimacs

__all__ = ["DimacsError", "DimacsWarning", "read_dimacs", "write_dimacs"]
