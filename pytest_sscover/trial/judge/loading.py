"""From a source to its formula."""

import hashlib
import warnings

from ...core.bundled import solver
from ...core.case import FileSource, GeneratedSource, Source
from ...core.errors import UserError
from ...suite.families import FAMILIES
from ..subject.function import describe_exception
from ..subject.imports import imported


def load(source: Source) -> tuple[solver.Formula, str | None]:
    """The formula, and the reader's warning about it."""
    if isinstance(source, FileSource):
        return _read(source)
    return (_generate(source) if isinstance(source, GeneratedSource) else source), None


def digest(formula: solver.Formula) -> str:
    """Of the clauses as plain DIMACS, so comments, line ends and packing do not change it."""
    text = "".join(solver.dimacs.writer.dimacs_lines(formula))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _read(source: FileSource) -> tuple[solver.Formula, str | None]:
    def shown(message: object) -> str:
        return source.shown_as + str(message).removeprefix(str(source.path))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", solver.DimacsWarning)
        try:
            formula = solver.read_dimacs(source.path, lenient=source.lenient)
        except solver.DimacsError as error:
            raise UserError(shown(error)) from None
    return formula, shown(caught[0].message) if caught else None


def _generate(source: GeneratedSource) -> solver.Formula:
    try:
        build = imported(source.function) if source.function else FAMILIES[source.family].build
        return solver.formula.as_formula(build(**source.parameters))
    except Exception as error:  # noqa: BLE001 - the function is the user's
        raise UserError(f"the family {source.family} failed: {describe_exception(error)}") from None
