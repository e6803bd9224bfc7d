"""What the worker is asked to do. It holds one formula, from `load` to the next `load`."""

import gc
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ..core.bundled import solver
from ..core.case import Command, Function, Solver, Source
from ..core.errors import UserError
from .answers import Answer, Loaded, Opinion
from .judge import loading
from .subject.command import run_command
from .subject.engine import run_engine
from .subject.function import describe_exception, run_function
from .subject.imports import imported

if TYPE_CHECKING:
    from .judge.reference import Reference


@dataclass
class _Held:
    formula: solver.Formula

    @cached_property
    def reference(self) -> "Reference":
        from .judge.reference import Reference

        return Reference(self.formula)


_held: list[_Held] = []


def warm_up() -> None:
    """Import the heavy libraries now, on nobody's clock."""
    from .judge import reference  # noqa: F401

    solver.solve([[1]])
    gc.freeze()  # the libraries' objects are here to stay, so spare the collector their upkeep


def load(source: Source) -> Loaded | UserError:
    _held.clear()
    try:
        formula, warning = loading.load(source)
    except UserError as error:
        return error
    _held.append(_Held(formula))
    size = solver.engines.size_of(formula)
    return Loaded(loading.digest(formula), formula.variables, len(formula.clauses), size, warning)


def import_failure(function: Function) -> str | None:
    try:
        imported(function)
    except Exception as error:  # noqa: BLE001 - the module is the user's
        return describe_exception(error)
    return None


def solve(candidate: Solver) -> Answer:
    formula = _held[0].formula
    if candidate.program is None:
        return run_engine(candidate, formula)
    if isinstance(candidate.program, Command):
        return run_command(candidate.program, formula)
    assert isinstance(candidate.program, Function)
    return run_function(candidate.program, formula)


def consult(reference: str, with_proof: bool) -> Opinion:
    return _held[0].reference.decide(reference, with_proof)


def check_proof() -> Opinion:
    return _held[0].reference.check_proof()


def optimum() -> int:
    return _held[0].reference.optimum()


def reference_model() -> set[int]:
    return _held[0].reference.model
