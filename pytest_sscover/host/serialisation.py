"""A formula as built-in types, and back."""

import numpy as np

from ..core.bundled import solver
from .jobs import Serialised


def serialised(formula: solver.Formula) -> Serialised:
    offsets = formula.offsets.astype(np.int64, copy=False)
    return formula.literals.tobytes(), offsets.tobytes(), formula.variables


def deserialised(formula: Serialised) -> solver.Formula:
    literals, offsets, variables = formula
    return solver.Formula.from_arrays(
        np.frombuffer(literals, np.int32), np.frombuffer(offsets, np.int64), variables
    )
