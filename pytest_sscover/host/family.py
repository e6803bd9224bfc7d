"""Generating a family's formulas with a user's function, in a helper process."""

from typing import Any

from ..formulas.loaded import LoadedFormula
from ..utils.bundled import solver
from .importing import Importer
from .jobs import Job


class Jobs(Importer):
    """The requests that a helper process serves to generate a user's family of formulas."""

    def generate(self, parameters: dict[str, Any]) -> Job:
        """Return a helper process's job of generating a formula with a user's function."""
        return Job(
            lambda: solver.formula.as_formula(self.function(**parameters)),
            lambda formula: {"formula": LoadedFormula(formula).serialised()},
            keeps_memory=True,
        )
