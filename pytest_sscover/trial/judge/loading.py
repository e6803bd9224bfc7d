"""Loading a case's formula from its source: a file, a family, or a formula in memory."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from tempfile import NamedTemporaryFile

from ...core.observation import Stop
from ...formulas.loaded import LoadedFormula, deserialised
from ...host import family
from ...host.pool import HostKey, HostPool
from ...process.command_line import CommandLine
from ...process.limits import Limits
from ...process.output import Stream
from ...process.program import run_program
from ...process.stops import died
from ...suite.case import FileSource, GeneratedSource, Source, SpeltSource
from ...suite.families import FAMILIES
from ...utils.bundled import solver
from ...utils.errors import UserError
from ...utils.parsing import Parameter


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
        return _generate(source, hosts, Limits(seconds))
    if isinstance(source, solver.sequence.CallSequence):
        return LoadedFormula(source.formula, calls=source.calls)
    return LoadedFormula(source)


def _generate(source: GeneratedSource, hosts: HostPool, limits: Limits) -> LoadedFormula:
    if not source.generator:
        clauses = FAMILIES[source.family].build(**source.parameters)
        return LoadedFormula(solver.formula.as_formula(clauses))
    if isinstance(source.generator, CommandLine):
        return _printed_by_program(source, source.generator, hosts.scratch, limits)
    key = HostKey(family.__name__, function=source.generator)
    reply, stop, _, printout = hosts.call(key, "generate", [dict(source.parameters)], limits)
    if stop:
        raise _failure(source, stop.cause, printout.tail)
    return LoadedFormula(deserialised(reply["formula"]))


def _printed_by_program(
    source: GeneratedSource, command: CommandLine, scratch: Path, limits: Limits
) -> LoadedFormula:
    """Run a family's program, and read what it prints as a DIMACS file."""
    with NamedTemporaryFile(dir=scratch) as file:

        def keep(stream: Stream, chunk: bytes) -> None:
            if stream == "stdout":
                file.write(chunk)

        arguments = _program_arguments(command, source.parameters)
        ending, _, printout = run_program(arguments, command.folder, keep, limits)
        last_lines = printout.errors or printout.tail
        if ending != 0:
            stop = ending if isinstance(ending, Stop) else died(ending, "it")
            raise _failure(source, stop.cause, last_lines)
        file.flush()
        output = FileSource(Path(file.name), f"the output of {source.family}", source.lenient)
        try:
            printed = _read(output)
        except UserError as error:
            raise _failure(source, str(error), last_lines) from None
    if printed.is_sequence:
        raise _failure(source, "it printed iCNF, and a family gives plain formulas")
    return LoadedFormula(printed.formula, warning=printed.warning)  # the file is gone


def _program_arguments(command: CommandLine, parameters: Mapping[str, Parameter]) -> list[str]:
    """Return the words to execute for one formula, with truth values written as in a manifest."""
    values = {
        name: str(value).lower() if isinstance(value, bool) else value
        for name, value in parameters.items()
    }
    return command.filled(values)


def _failure(source: GeneratedSource, cause: str, output: str = "") -> FamilyError:
    return FamilyError(f"the family {source.family} failed: {cause}", output)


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
