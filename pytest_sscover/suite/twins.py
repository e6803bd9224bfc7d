"""A solver's twin: the same solver as it was at another revision of its repository."""

import sys
from dataclasses import replace

from ..adapters.base import Adapter
from ..adapters.unbuilt import Unbuilt
from ..core.checkout import Checkout
from ..core.errors import UserError
from ..core.text import printable
from .case import Solver
from .workshop import Workshop


def twin_of(solver: Solver, revision: str, workshop: Workshop) -> Solver | None:
    """Copy and build the twin. A solver that is not the user's own has none."""
    try:
        checkout = workshop.checkout(solver.folder, revision)
        if workshop.dry and solver.build:  # what it consists of is known only after its build
            adapter = solver.adapter
        elif not solver.adapter.lies_in(checkout, sys.path):
            return None
        else:
            adapter = solver.adapter if workshop.dry else _made_in(checkout, solver, workshop)
    except UserError as error:
        raise UserError(f"--sscover-against: {error}") from None
    return replace(
        solver, name=printable(f"{solver.name}@{revision}"), adapter=adapter, commit=checkout.commit
    )


def _made_in(checkout: Checkout, solver: Solver, workshop: Workshop) -> Adapter:
    workshop.export(checkout)
    try:
        # The manifest is today's, and so its folder may be new.
        checkout.moved(solver.folder).mkdir(parents=True, exist_ok=True)
        failure = solver.build and workshop.build(solver.build.moved(checkout, sys.path))
        return failure or solver.adapter.moved(checkout, sys.path)
    except (UserError, OSError) as error:
        return Unbuilt(str(error))
