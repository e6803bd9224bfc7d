"""The `solver` package that ships with the harness, loaded under a private name.

SAT researchers often have a module of their own called `solver`. Importing the bundled package by
that name would either find their module or hide it from their tests, so the harness never does.
"""

import importlib.util
import os
import sys
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from .errors import UserError

__all__ = ["HARNESS_FOLDER", "SOLVER_FOLDER", "SOLVER_VARIABLE", "solver"]

HARNESS_FOLDER = Path(__file__).parents[1]
SOLVER_VARIABLE = "_SSCOVER_TWIN_OF_SSC"
"""The variable that tells a twin's host where `solver` is at the twin's revision."""
SOLVER_FOLDER = Path(os.environ.get(SOLVER_VARIABLE) or HARNESS_FOLDER.parent / "solver")
"""The folder of the bundled `solver` package."""


def _load() -> ModuleType:
    name = f"{__package__}._solver"
    spec = importlib.util.spec_from_file_location(name, SOLVER_FOLDER / "__init__.py")
    if spec and spec.loader and (SOLVER_FOLDER / "ssc").is_dir():
        module = importlib.util.module_from_spec(spec)
        sys.modules[name] = module
        spec.loader.exec_module(module)
        if hasattr(module, "find_covering"):
            return module
    raise UserError(
        f"{SOLVER_FOLDER} is not the `solver` package of pytest-sscover: another distribution "
        "has overwritten it. Reinstall pytest-sscover in an environment of its own"
    )


if TYPE_CHECKING:
    import solver
else:
    solver = _load()
