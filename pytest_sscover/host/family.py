"""The jobs of the host process in which a user's function generates a family's formulas."""

from typing import Any

from ..core.bundled import solver
from ..core.formula import LoadedFormula
from .importing import Importer
from .jobs import Job


class Jobs(Importer):
    """The jobs of a host process that runs a user's family of formulas."""

    def generate(self, parameters: dict[str, Any]) -> Job:
        """Return a job that calls the family's function, and replies with the formula."""
        return Job(
            lambda: solver.formula.as_formula(self.function(**parameters)),
            lambda formula: {"formula": LoadedFormula(formula).serialised()},
            keeps_memory=True,
        )
