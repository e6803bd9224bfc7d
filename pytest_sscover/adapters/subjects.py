"""Running any kind of solver, or a user's family, each in a process of its own."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..core.bundled import solver
from ..core.case import Case, Command, Function, GeneratedSource, Library
from ..core.errors import UserError
from ..core.formula import LoadedFormula
from ..host.client import HostClient, JobResult
from ..host.engine import job_for
from ..host.jobs import Job
from ..host.serialisation import deserialised, serialised
from ..process.inline import run_inline
from ..process.stops import StoppedError
from .answer import Answer
from .command import Files, run_command

LEAST_SECONDS_TO_PREPARE = 10
"""For what a short `timeout` is not meant to limit: reading, generating and importing."""

_MOST_HOSTS = 32
# On so few, our own engine takes less time than the journey to a host, and leaves nothing behind.
_MOST_LITERALS_INLINE = 2000


class FamilyError(UserError):
    def __init__(self, cause: str, output: str = "") -> None:
        super().__init__(cause)
        self.output = output


class _Identity(NamedTuple):
    guest: str
    name: str = ""
    function: Function | None = None


class Subjects:
    """A host lives from case to case, until it fails or leaves something behind."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._hosts: dict[_Identity, HostClient] = {}
        self.search_path: Sequence[str] = ()
        """What our owner can import, as through pytest's `pythonpath`, a function can too."""
        self.logs_code = False
        self.code_logs: dict[Function, Path] = {}
        """See `host.imports`."""

    @contextmanager
    def run(self, case: Case, loaded: LoadedFormula) -> Iterator[tuple[Answer, Path | None]]:
        """The answer, and where its proof should be if it was asked for one."""
        candidate, program = case.solver, case.solver.program
        if not (isinstance(program, Command) or candidate.writes_proofs):
            yield _answer_in(self._run_hosted(case, loaded, None)), None
            return
        # A new folder each time, so that no run finds what another wrote beside the formula.
        self._scratch.mkdir(mode=0o700, exist_ok=True)
        with TemporaryDirectory(dir=self._scratch, ignore_cleanup_errors=True) as folder:
            files = Files(Path(folder))
            if isinstance(program, Command):
                try:
                    loaded.write(files.cnf, original=candidate.input == "original")
                except (OSError, solver.DimacsError) as error:  # which is not the solver's fault
                    raise UserError(f"the formula could not be written out: {error}") from None
                answer = run_command(program, files, case, loaded.formula.variables)
            else:
                answer = _answer_in(self._run_hosted(case, loaded, files.proof))
            yield answer, files.proof if candidate.writes_proofs else None

    def _run_hosted(self, case: Case, loaded: LoadedFormula, proof: Path | None) -> JobResult:
        candidate, settings, formula = case.solver, case.settings, loaded.formula
        details: list[object]
        match program := candidate.program:
            case Function():
                who, details = _Identity("function", candidate.name, program), [candidate.model]
            case Library(name):
                who, details = _Identity("library", name), [name, proof and str(proof)]
            case _ if formula.literals.size <= _MOST_LITERALS_INLINE and not settings.memory:
                return _run_here(
                    job_for(formula, candidate.name, candidate.options), settings.timeout
                )
            case _:
                who, details = _Identity("engine"), [candidate.name, dict(candidate.options)]
        return self._call(
            who, "solve", [serialised(formula), *details], settings.timeout, settings.memory
        )

    def generate(self, source: GeneratedSource, seconds: float) -> solver.Formula:
        who = _Identity("family", function=source.function)
        reply, stop, _, output = self._call(who, "generate", [dict(source.parameters)], seconds)
        if stop:
            raise FamilyError(f"the family {source.family} failed: {_cause(stop)}", output)
        return deserialised(reply["formula"])

    def require_importable(self, function: Function, seconds: float) -> None:
        who = _Identity("function", function=function)
        if failure := self._start(who, seconds):
            raise UserError(f"{function.target} could not be imported: {_cause(failure.stop)}")
        self._hosts.pop(who).close()

    def _call(
        self,
        who: _Identity,
        method: str,
        arguments: Sequence[object],
        seconds: float,
        memory: int | None = None,
    ) -> JobResult:
        failure = self._start(who, seconds, memory)
        return failure or self._hosts[who].call(method, arguments, seconds, memory)

    def _start(self, who: _Identity, seconds: float, memory: int | None = None) -> JobResult | None:
        """See that the host is ready. Returns how its import ended, if that failed."""
        if (host := self._hosts.pop(who, None)) and host.alive:
            self._hosts[who] = host  # the one that was used last stands last
            return None
        if len(self._hosts) >= _MOST_HOSTS:
            self._hosts.pop(next(iter(self._hosts))).close()
        host = self._hosts[who] = HostClient(who.guest)
        if not (function := who.function):
            return None
        if self.logs_code and function not in self.code_logs:
            self.code_logs[function] = self._scratch / f"code-{len(self.code_logs)}.log"
        log = self.code_logs.get(function)
        arguments = [function.target, function.search_path(self.search_path), log and str(log)]
        outcome = host.load(arguments, max(seconds, LEAST_SECONDS_TO_PREPARE), memory)
        if outcome.stop and outcome.stop.kind:
            outcome.stop.kind += " on import"
        return outcome if outcome.stop else None


def _run_here(job: Job, seconds: float) -> JobResult:
    ending, usage = run_inline(job.work, seconds)
    if isinstance(ending, StoppedError):
        return JobResult({}, ending, usage, "")
    return JobResult(job.report(ending), None, usage, "")


def _answer_in(outcome: JobResult) -> Answer:
    crash = outcome.reply.pop("crash", None)
    answer = Answer(**outcome.reply)
    if crash:
        answer.crashed(*crash)
    if outcome.stop:
        answer.stopped(outcome.stop)
    answer.measured(outcome.usage, outcome.output)
    return answer


def _cause(stop: object) -> str:
    return str(stop).removeprefix("it raised ")
