"""Loading a case's formula from its source: a file, a family, or a formula in memory."""

import warnings

from ...core.bundled import solver
from ...core.errors import UserError
from ...core.formula import LoadedFormula, deserialised
from ...host import family
from ...host.pool import HostKey, HostPool
from ...process.limits import Limits
from ...suite.case import FileSource, GeneratedSource, Source, SpeltSource
from ...suite.families import FAMILIES


class FamilyError(UserError):
    """The failure of a user's family to build a formula. `output` is the end of what it printed."""

    def __init__(self, cause: str, output: str = "") -> None:
        super().__init__(cause)
        self.output = output


def load(source: Source, hosts: HostPool, seconds: float) -> LoadedFormula:
    """Read or build a case's formula, or raise `UserError`.

    `seconds` is the timeout for a family of the user's, which runs in a process of its own.
    """
    if isinstance(source, FileSource):
        return _read(source)
    if isinstance(source, SpeltSource):
        return LoadedFormula(source.formula, source.text)
    if isinstance(source, GeneratedSource):
        return LoadedFormula(_generate(source, hosts, seconds))
    if isinstance(source, solver.sequence.CallSequence):
        return LoadedFormula(source.formula, calls=source.calls)
    return LoadedFormula(source)


def _generate(source: GeneratedSource, hosts: HostPool, seconds: float) -> solver.Formula:
    if not source.function:
        bundled_family = FAMILIES[source.family]
        return solver.formula.as_formula(bundled_family.build(**source.parameters))
    key = HostKey(family.__name__, function=source.function)
    arguments = [dict(source.parameters)]
    reply, stop, _, printout = hosts.call(key, "generate", arguments, Limits(seconds))
    if stop:
        raise FamilyError(f"the family {source.family} failed: {stop.cause}", printout.tail)
    return deserialised(reply["formula"])


def _read(source: FileSource) -> LoadedFormula:
    def with_shown_path(message: object) -> str:
        return source.shown_as + str(message).removeprefix(str(source.path))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", solver.DimacsWarning)
        try:
            formula, calls = solver.dimacs.reader.read_sequence(source.path, lenient=source.lenient)
        except solver.DimacsError as error:
            raise UserError(with_shown_path(error)) from None
    warning = with_shown_path(caught[0].message) if caught else None
    return LoadedFormula(formula, source.path, warning, calls)
