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

from ..core.errors import UserError
from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS, Options, Verdict
from ..core.ssc_measurements import SscMeasurements
from ..process.crash_site import CrashSite, crash_site
from ..process.lack_of_memory import as_lack_of_memory

if TYPE_CHECKING:  # a function's host imports this module, and must stay small
    from ..core.checkout import Checkout
    from ..core.formula import LoadedFormula
    from ..host.client import JobResult, StepListener
    from ..host.incremental import PythonClass
    from ..host.jobs import Reply
    from ..host.pool import HostKey, HostPool
    from ..process.limits import Limits, Usage
    from ..process.output import OutputLog
    from ..process.printout import Printout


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
    """The number of elementary operations that the solver itself reported."""
    instructions: int | None = None
    """The machine instructions that Valgrind counted, less those of starting up, if it counted."""
    uncountable: str | None = None
    """Why the adapter refused to count the solver's instructions, if it did."""
    stops: list[Stop] = field(default_factory=list)
    """The ways in which the run fell short, such as a crash or a timeout."""
    measurements: Measurements = field(default_factory=Measurements)
    ssc: SscMeasurements = field(default_factory=SscMeasurements)
    warning: str | None = None
    """A message to the user about how the solver is set up, which is no fault of the solver's."""

    @classmethod
    def from_job(cls, result: JobResult) -> Self:
        """Return the answer in the result of a host's job, with the job's measurements."""
        # A host can send only built-in types, so `ssc` comes as a dict and each stop as a tuple.
        ssc = SscMeasurements(**result.reply.get("ssc", {}))
        answer = cls(**{**result.reply, "ssc": ssc})
        answer.stops = [Stop(*stop) for stop in answer.stops]
        if result.stop:
            answer.stops.append(as_lack_of_memory(result.stop, result.printout) or result.stop)
        answer.add_measurements(result.usage, result.printout)
        return answer

    def add_failure(self, kind: str | None, cause: str) -> None:
        """Add a failure to the stops. `kind` is a few words that are the same when it recurs."""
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
        """Store the site of the last failure, and add to its cause what that does not yet say."""
        if not site:
            return
        failure = self.stops[-1]
        self.measurements["crash_site"] = site.place
        detail = site.place if site.text in failure.cause else site
        self.stops[-1] = failure._replace(cause=f"{failure.cause} ({detail})")


@dataclass(frozen=True, kw_only=True)
class Task:
    """One formula for an adapter to solve, with the limits and the judge's hosts and folders."""

    formula: LoadedFormula
    name: str
    """The solver's name, for messages."""
    seed: int
    """The number of the run among the case's repeats, which a command gets as `{seed}`."""
    limits: Limits
    needs_model: bool
    """Whether a "sat" must come with a model."""
    original: bool
    """Whether a command's input file is to hold the source's own bytes, and not plain DIMACS."""
    log: OutputLog | None
    """The log that is to get all that the solver prints, or None if no log is wanted."""
    counting: bool = False
    """Whether to run under Valgrind. Only the verdict and the instructions then matter."""
    on_answer: Callable[[Answer], None] = lambda _: None
    """The function that gets an incremental solver's answer to each call, as it comes."""
    hosts: HostPool
    scratch: Path
    """The judge's temporary folder, in which each task makes its own `folder`."""
    cleanup: ExitStack
    """The stack that removes the task's folder. The judge closes it when the case is over."""

    @cached_property
    def folder(self) -> Path:
        """The task's temporary folder. Each copy of a task has its own, so runs share no files."""
        self.scratch.mkdir(mode=0o700, exist_ok=True)
        folder = TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True)
        return Path(self.cleanup.enter_context(folder))

    @property
    def proof(self) -> Path:
        """The path at which the adapter is to leave the solver's proof, in any format."""
        return self.folder / "proof.drat"

    def solve_in_host(self, host: HostKey, *details: object) -> Answer:
        """Run the job `Jobs.solve(formula, *details)` in a host process, and return its answer."""
        return self._run_in_host(host, lambda formula: [formula.serialised(), *details])

    def make_calls_in_host(self, host: HostKey, *details: object) -> Answer:
        """Make the formula's calls on an incremental solver in a host, and return the last verdict.

        The job is `Jobs.solve(formula, calls, needs_model, *details)`. Each call's answer, with
        its model or core, goes to `on_answer` as it comes.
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
        """Run `Jobs.solve(*arguments_for(formula))` in a host, under Valgrind if `counting`."""
        arguments = arguments_for(self.formula)
        if self.counting:
            trivial_arguments = arguments_for(self.formula.trivial())
            result = self.hosts.count(host, arguments, trivial_arguments, self.limits)
        else:
            result = self.hosts.call(host, "solve", arguments, self.limits, self.log, on_step)
        return Answer.from_job(result)


class Adapter(ABC):
    """All that the harness knows of a kind of solver, so that no other code asks for the kind.

    An adapter is a frozen dataclass. It is made where the manifest is read, and runs in the judge.
    A new adapter needs only `run` and `command`. A `search_path` is the `sys.path` of the process
    that read the manifest.
    """

    @abstractmethod
    def run(self, task: Task) -> Answer:
        """Solve within the task's limits, and write any proof to `task.proof`."""

    @abstractmethod
    def command(self) -> tuple[str, ...]:
        """Return the words that say what is run. Any path in them is as the user wrote it."""

    def identity(self, hosts: HostPool) -> Identity:
        """Return the record's `solver_version` and `program`, where the solver has them."""
        return {}

    def files(self, search_path: Sequence[str]) -> list[Path]:
        """Return the files that the solver consists of. If any changes, its cases do not resume."""
        return []

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        """Return the keys, other than `name`, that define the solver in a manifest in a folder."""
        return {}

    def behaviour_keys(self) -> dict[str, object]:
        """Return the manifest keys, beyond the command, that say how the solver is run and read.

        If any of these keys changes, the solver's cases do not resume.
        """
        return {}

    def is_in_repository(self, checkout: Checkout, search_path: Sequence[str]) -> bool:
        """Return whether the solver's code is in the checkout's repository, and so may differ."""
        return False

    def moved(self, checkout: Checkout, search_path: Sequence[str]) -> Adapter:
        """Return the solver as it is in the checkout. Raise `UserError` if it is not there."""
        return self

    def check_startable(self, hosts: HostPool, seconds: float) -> None:  # noqa: B027
        """Raise `UserError` if the solver would fail before it has seen any formula."""

    def with_arguments(self, arguments: Sequence[str]) -> Adapter:
        """Return the solver with more command-line arguments, or raise `UserError`."""
        raise UserError("only a command takes arguments")

    def help(self) -> str:
        """Return what the solver prints for `--help`, or raise `UserError`."""
        raise UserError("only a command takes arguments")

    def with_options(self, options: Options) -> Adapter:
        """Return the solver with an engine's options changed, or raise `UserError`."""
        raise UserError("only the engines have options")

    @property
    def options(self) -> Options:
        """An engine's options that differ from their defaults, which are part of its label."""
        return {}

    @property
    def folder(self) -> Path | None:
        """The folder that the solver's relative paths start from, or None for the current one."""
        return None

    @property
    def self_contained(self) -> bool:
        """Whether `files` is surely all of the solver, so that it resumes without `depends`."""
        return True

    @property
    def takes_arguments(self) -> bool:
        """Whether `with_arguments` and `help` work for this solver."""
        return False

    @property
    def reads_file(self) -> bool:
        """Whether the solver parses DIMACS itself, so that the file's spelling may matter."""
        return False

    @property
    def is_incremental(self) -> bool:
        """Whether `run` takes a sequence, and gives each call's answer to `task.on_answer`."""
        return self.interface is not None

    @property
    def interface(self) -> Path | PythonClass | None:
        """The IPASIR library or Python class of an incremental solver, or None for any other."""
        return None

    @property
    def writes_proofs(self) -> bool:
        """Whether `run` leaves a proof of each "unsat" at `task.proof`."""
        return False
