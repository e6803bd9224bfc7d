"""Building of a solver's twin: the same solver at another revision of its git repository."""

import sys
from dataclasses import replace

from ...adapters.base import Adapter
from ...adapters.unbuilt import Unbuilt
from ...core.checkout import Checkout
from ...core.errors import UserError
from ...core.text import printable
from ..case import Solver
from .workshop import Workshop


def twin_of(solver: Solver, revision: str, workshop: Workshop) -> Solver | None:
    """Return the same solver as built at another git revision, to serve as its baseline.

    Return None if the solver's code is not in the repository, as for an installed program.
    """
    try:
        checkout = workshop.checkout(solver.folder, revision)
        if workshop.dry and solver.build:  # the solver's files are known only after its build
            adapter = solver.adapter
        elif not solver.adapter.is_in_repository(checkout, sys.path):
            return None
        elif workshop.dry:
            adapter = solver.adapter
        else:
            adapter = _adapter_in(checkout, solver, workshop)
    except UserError as error:
        raise UserError(f"--sscover-against: {error}") from None
    name = printable(f"{solver.name}@{revision}")
    return replace(solver, name=name, adapter=adapter, commit=checkout.commit)


def _adapter_in(checkout: Checkout, solver: Solver, workshop: Workshop) -> Adapter:
    """Build a solver in a copy of another git revision, and return the object that runs it.

    If that fails, return a stand-in that fails each case with the cause.
    """
    workshop.export(checkout)
    try:
        # The folder comes from the working tree's manifest, so the revision may lack it.
        checkout.moved(solver.folder).mkdir(parents=True, exist_ok=True)
        if solver.build:
            unbuilt = workshop.build(
                solver.build.moved(checkout, sys.path), solver.adapter.environment
            )
            if unbuilt:
                return unbuilt
        return solver.adapter.moved(checkout, sys.path)
    except (UserError, OSError) as error:
        return Unbuilt(str(error))
