"""Someone's Python function, as a family."""

from typing import Any

from ..core.bundled import solver
from .imports import Importer
from .jobs import Job
from .serialisation import serialised


class Guest(Importer):
    def generate(self, parameters: dict[str, Any]) -> Job:
        return Job(
            lambda: solver.formula.as_formula(self.function(**parameters)),
            lambda formula: {"formula": serialised(formula)},
            keeps_memory=True,
        )
