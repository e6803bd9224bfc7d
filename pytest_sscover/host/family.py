"""Someone's Python function, as a family."""

from typing import Any

from ..core.bundled import solver
from ..core.formula import LoadedFormula
from .importing import Importer
from .jobs import Job


class Jobs(Importer):
    """What a family's host can be asked to do."""

    def generate(self, parameters: dict[str, Any]) -> Job:
        return Job(
            lambda: solver.formula.as_formula(self.function(**parameters)),
            lambda formula: {"formula": LoadedFormula(formula).serialised()},
            keeps_memory=True,
        )
