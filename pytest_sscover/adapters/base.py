"""The interface to a kind of solver: an `Adapter` takes a `Task`, and returns an `Answer`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Self, TypedDict

from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS, Draft, Options, Verdict
from ..process.crash_site import CrashSite, crash_site
from ..process.environment import INHERITED, Environment, Variables
from ..process.lack_of_memory import as_lack_of_memory
from ..utils.errors import UserError

if TYPE_CHECKING:  # a function's host imports this module, and must stay small
    from ..formulas.loaded import LoadedFormula
    from ..host.client import JobResult, StepListener
    from ..host.incremental import PythonClass
    from ..host.jobs import Reply
    from ..host.pool import HostKey, HostPool
    from ..process.limits import Limits, Usage
    from ..process.output import OutputLog, Printout
    from ..process.redirect import Redirect


class Measurements(TypedDict, total=False):
    """The fields of a `Record` that are measured in one run of a solver."""

    seconds: float
    cpu_seconds: float
    peak_memory: int
    output: str
    crash_site: str
    statistics: Mapping[str, int | float]
    by_kind: Mapping[str, int]


class Identity(TypedDict, total=False):
    """The fields of a `Record` that say which build of a solver ran."""

    solver_version: str | None
    program: str


@dataclass
class Answer:
    """What a solver said and how its run ended, not yet checked."""

    verdict: Verdict | None = None
    model: bytes | None = None
    """The model's literals, as the bytes of an array of 64-bit integers."""
    unset_is_free: bool = False
    """Whether a variable that the model leaves out may have either value, as in IPASIR."""
    core: bytes = b""
    """The assumptions that the solver reported as failed, as the bytes of 64-bit integers."""
    flaw: str | None = None
    """Why the solver's model or core is not a list of literals, if it is not."""
    operations: int | None = None
    """The count of operations that the solver itself reported."""
    instructions: int | None = None
    """The machine instructions that Valgrind counted, less those of starting up, if it counted."""
    uncountable: str | None = None
    """Why the harness refused to count the solver's machine instructions, if it did."""
    stops: list[Stop] = field(default_factory=list)
    """The ways in which the run fell short, such as a crash or a timeout."""
    measurements: Measurements = field(default_factory=Measurements)
    ssc: Draft = field(default_factory=dict)
    """The fields of `SscMeasurements`, which only an engine has."""
    warning: str | None = None
    """A message to the user about how the solver is set up, which is no fault of the solver's."""

    @classmethod
    def from_job(cls, result: JobResult) -> Self:
        """Return the answer that a host sent, with its time and memory."""
        answer = cls(**result.reply)
        # A host can send only built-in types, so each stop comes as a tuple.
        answer.stops = [Stop(*stop) for stop in answer.stops]
        if result.stop:
            answer.stops.append(as_lack_of_memory(result.stop, result.printout) or result.stop)
        answer.add_measurements(result.usage, result.printout)
        return answer

    def add_failure(self, kind: str | None, cause: str) -> None:
        """Note that the solver failed. `kind` is a few words that are the same when it recurs."""
        self.stops.append(Stop("failure", cause, kind))

    def add_measurements(self, usage: Usage, printout: Printout) -> None:
        """Store a run's time, memory and output, and any crash site or sanitizer's report in it."""
        self.measurements["seconds"] = round(usage.seconds, 6)
        self.measurements["cpu_seconds"] = round(usage.cpu_seconds, 6)
        self.measurements["peak_memory"] = usage.peak_memory
        self.measurements["output"] = printout.tail[-OUTPUT_CHARACTERS:]
        report = printout.sanitizer_report
        if self.stops and self.stops[-1].reason == "failure":
            self._add_crash_site(crash_site(printout.tail) or crash_site(report))
        elif report:
            self.add_failure("sanitizer", "a sanitizer reported an error")
            first_line = report.partition("\n")[0]
            self._add_crash_site(crash_site(report) or CrashSite(first_line))

    def _add_crash_site(self, site: CrashSite | None) -> None:
        """Store where the solver crashed, and add to its failure's message what that lacks."""
        if not site:
            return
        failure = self.stops[-1]
        self.measurements["crash_site"] = site.place
        detail = site.place if site.text in failure.cause else site
        self.stops[-1] = failure._replace(cause=f"{failure.cause} ({detail})")


@dataclass(frozen=True, kw_only=True)
class Task:
    """One formula for a solver, with the limits, hosts and folders for the run."""

    formula: LoadedFormula
    name: str
    """The solver's name, for messages."""
    seed: int
    """The number of this run among a case's repeats, which a command gets as `{seed}`."""
    limits: Limits
    needs_model: bool
    """Whether a "sat" must come with a model."""
    original: bool
    """Whether the solver gets the formula's original file byte for byte, and not plain DIMACS."""
    log: OutputLog | None
    """The log that is to get all that the solver prints, or None if no log is wanted."""
    negative_literals: bool = False
    """Whether a library is asked the value of each negative literal too."""
    counting: bool = False
    """Whether to count the solver's instructions. Only that count and the verdict then matter."""
    needs_fresh_host: bool = False
    """Whether a solver that runs in a host must get a new one, free of earlier runs' traces."""
    variables: Variables = ()
    """The environment variables that the host is to set for this run alone."""
    on_answer: Callable[[Answer], None] = lambda _: None
    """The function that gets an incremental solver's answer to each call, as it comes."""
    hosts: HostPool
    scratch: Path
    """The temporary folder in which each run of a solver makes a folder of its own."""
    cleanup: ExitStack
    """The `ExitStack` that removes a run's temporary folder. It is closed when the case is over."""

    @cached_property
    def folder(self) -> Path:
        """The temporary folder of this run. A copy of the task gets another folder."""
        self.scratch.mkdir(mode=0o700, exist_ok=True)
        folder = TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True)
        return Path(self.cleanup.enter_context(folder))

    @property
    def proof(self) -> Path:
        """The path at which a run is to leave the solver's proof, in any format."""
        return self.folder / "proof.drat"

    def solve_in_host(self, host: HostKey, *details: object) -> Answer:
        """Solve the formula in a host, and return the solver's answer.

        The host does the job `Jobs.solve(formula, *details)`.
        """
        return self._run_in_host(host, lambda formula: [formula.serialised(), *details])

    def make_calls_in_host(self, host: HostKey, *details: object) -> Answer:
        """Run an incremental solver on the sequence in a host, and return the last verdict.

        The host does the job `Jobs.solve(formula, calls, needs_model, *details)`. Each call's
        answer, with its model or core, goes to `on_answer` as it comes.
        """

        def arguments_for(formula: LoadedFormula) -> list[object]:
            calls = list(map(tuple, formula.calls))  # `marshal` takes no NamedTuple
            return [formula.serialised(), calls, self.needs_model, *details]

        def on_step(reply: Reply) -> None:
            self.on_answer(Answer(**reply))

        return self._run_in_host(host, arguments_for, on_step)

    def _run_in_host(
        self,
        host: HostKey,
        arguments_for: Callable[[LoadedFormula], list[object]],
        on_step: StepListener | None = None,
    ) -> Answer:
        """Solve in a host, under Valgrind if `counting`, and return the answer.

        `arguments_for` turns a formula into the arguments of the host's `Jobs.solve`.
        """
        arguments = arguments_for(self.formula)
        if self.needs_fresh_host:
            self.hosts.discard(host)
        if self.counting:
            trivial_arguments = arguments_for(self.formula.trivial())
            result = self.hosts.count(
                host, arguments, trivial_arguments, self.limits, self.variables
            )
        else:
            result = self.hosts.call(
                host, "solve", arguments, self.limits, self.log, on_step, self.variables
            )
        return Answer.from_job(result)


@dataclass(frozen=True, kw_only=True)
class Adapter(ABC):
    """The base class of every adapter.

    An adapter holds all that the harness knows of its kind of solver, so that no other code asks
    for the kind. It is a frozen dataclass, which is made where the manifest is read, and runs in
    the judge. A new adapter needs only `run` and `command`. A `search_path` is the `sys.path` of
    the process that read the manifest.
    """

    environment: Environment = INHERITED
    """The environment of every process that runs the solver's code, or builds it."""

    @abstractmethod
    def run(self, task: Task) -> Answer:
        """Run the solver on `task.formula` within its limits, and put any proof at `task.proof`."""

    @abstractmethod
    def command(self) -> tuple[str, ...]:
        """Return the solver's command, or other words for what is run, with paths as written."""

    def identity(self, hosts: HostPool) -> Identity:
        """Return the record's `solver_version` and `program`, where the solver has them."""
        return {}

    def files(self, search_path: Sequence[str]) -> list[Path]:
        """Return the solver's files. If any changes, a resumed run does not reuse its records."""
        return []

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        """Return the keys, other than `name`, that would define this solver in a manifest.

        Paths in them are written for a manifest that is in `manifest_folder`.
        """
        return {}

    def behaviour_keys(self) -> dict[str, object]:
        """Return the manifest keys, beyond the command, that say how the solver is run and read.

        If any of these keys changes, a resumed run does not reuse the solver's records.
        """
        return {}

    def redirected(
        self, redirect: Redirect, environment: Environment, search_path: Sequence[str]
    ) -> Adapter:
        """Return the solver as it is in the copy of a revision, or raise `UserError`.

        `environment` is the one that it will have there.
        """
        return self

    def check_startable(self, hosts: HostPool, seconds: float) -> None:  # noqa: B027
        """Raise `UserError` if the solver would fail before it has seen any formula."""

    def link_flags(self) -> list[str]:
        """Return the flags that a program needs to link the solver, if that is a library."""
        return []

    def with_arguments(self, arguments: Sequence[str]) -> Adapter:
        """Return the solver with more command-line arguments, or raise `UserError`."""
        raise UserError("only a command takes arguments")

    def help(self, option: str) -> str:
        """Return what the solver prints for an option such as `--help`, or raise `UserError`."""
        raise UserError("only a command takes arguments")

    def with_options(self, options: Options) -> Adapter:
        """Return an engine with its options changed, or raise `UserError` for any other solver."""
        raise UserError("only the engines have options")

    @property
    def options(self) -> Options:
        """An engine's options that differ from their defaults, and so show in its label."""
        return {}

    @property
    def folder(self) -> Path | None:
        """The folder that the solver's relative paths start from, or None for the current one."""
        return None

    @property
    def self_contained(self) -> bool:
        """Whether `files` is surely all of the solver, so that any change to it can be seen.

        If not, a resumed run reuses its records only if the manifest gives it `depends`.
        """
        return True

    @property
    def is_well_known(self) -> bool:
        """Whether the solver is one that we know by its name."""
        return False

    @property
    def may_run_other_code(self) -> bool:
        """Whether the solver may be an interpreter, whose arguments say which code it runs."""
        return False

    @property
    def takes_arguments(self) -> bool:
        """Whether the solver takes more command-line arguments, and can be asked for `--help`."""
        return False

    @property
    def reads_file(self) -> bool:
        """Whether the solver parses DIMACS itself, so that the spelling may matter."""
        return False

    @property
    def is_incremental(self) -> bool:
        """Whether the solver takes a sequence, and answers each call to `task.on_answer`."""
        return self.interface is not None

    @property
    def is_library(self) -> bool:
        """Whether the solver is a library, which is asked for its model one literal at a time."""
        return isinstance(self.interface, Path)

    @property
    def interface(self) -> Path | PythonClass | None:
        """The IPASIR library or Python class of an incremental solver, or None for any other."""
        return None

    @property
    def writes_proofs(self) -> bool:
        """Whether the solver leaves a proof of each "unsat" at `task.proof`."""
        return False
