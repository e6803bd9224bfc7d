"""From a source to its formula."""

import warnings

from ...adapters.subjects import Subjects
from ...core.bundled import solver
from ...core.case import FileSource, GeneratedSource, Source
from ...core.errors import UserError
from ...core.formula import LoadedFormula
from ...suite.families import FAMILIES


def load(source: Source, subjects: Subjects, seconds: float) -> LoadedFormula:
    """`seconds` is for a family of the user's."""
    if isinstance(source, FileSource):
        return _read(source)
    if not isinstance(source, GeneratedSource):
        return LoadedFormula(source)
    if source.function:
        return LoadedFormula(subjects.generate(source, seconds))
    return LoadedFormula(
        solver.formula.as_formula(FAMILIES[source.family].build(**source.parameters))
    )


def _read(source: FileSource) -> LoadedFormula:
    def shown(message: object) -> str:
        return source.shown_as + str(message).removeprefix(str(source.path))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", solver.DimacsWarning)
        try:
            formula = solver.read_dimacs(source.path, lenient=source.lenient)
        except solver.DimacsError as error:
            raise UserError(shown(error)) from None
    return LoadedFormula(formula, source.path, shown(caught[0].message) if caught else None)
