"""Generating a family's formulas with a user's function, in a host."""

from typing import Any

from ..formulas.loaded import LoadedFormula
from ..utils.bundled import solver
from .importing import Importer
from .jobs import Job


class Jobs(Importer):
    """The jobs of a host that runs a user's family."""

    def generate(self, parameters: dict[str, Any]) -> Job:
        """Return the job of generating the formula that has these parameters."""
        return Job(
            lambda: solver.formula.as_formula(self.function(**parameters)),
            lambda formula: {"formula": LoadedFormula(formula).serialised()},
            keeps_memory=True,
        )
