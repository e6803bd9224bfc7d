"""The interface between the harness and a kind of solver."""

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
    """The fields of a record that a run of the solver gives. `Record` has the same names."""

    seconds: float
    cpu_seconds: float
    peak_memory: int
    output: str
    crash_site: str
    statistics: Mapping[str, int | float]
    by_kind: Mapping[str, int]


class Identity(TypedDict, total=False):
    """The fields of a record that say which build of a solver ran."""

    solver_version: str | None
    program: str


@dataclass
class Answer:
    """What a solver said and how its run ended, not yet checked."""

    verdict: Verdict | None = None
    model: bytes | None = None
    """Literals of 64 bits."""
    unset_is_free: bool = False
    """Whether a variable that the model leaves out may have either value, as in IPASIR."""
    core: bytes = b""
    """The assumptions that it called failed, as literals of 64 bits."""
    flaw: str | None = None
    """Why what it gave as a model or a core is not one."""
    operations: int | None = None
    """Its own count."""
    instructions: int | None = None
    """Ours, less those of starting up, if the task asked for it and it could be had."""
    uncountable: str | None = None
    """Why the adapter would not count them."""
    stops: list[Stop] = field(default_factory=list)
    measurements: Measurements = field(default_factory=Measurements)
    ssc: SscMeasurements = field(default_factory=SscMeasurements)
    warning: str | None = None

    @classmethod
    def of_job(cls, result: JobResult) -> Self:
        # A host can send only plain values, so it sends the fields of `ssc` as a dict.
        ssc = SscMeasurements(**result.reply.get("ssc", {}))
        answer = cls(**{**result.reply, "ssc": ssc})
        ending = result.stop and (as_lack_of_memory(result.stop, result.printout) or result.stop)
        answer.stops = [Stop(*stop) for stop in (*answer.stops, ending) if stop]
        answer.measured(result.usage, result.printout)
        return answer

    def failed(self, kind: str | None, cause: str) -> None:
        self.stops.append(Stop("failure", cause, kind))

    def measured(self, usage: Usage, printout: Printout) -> None:
        """Take in what the run used, and what its output says of a failure."""
        self.measurements["seconds"] = round(usage.seconds, 6)
        self.measurements["cpu_seconds"] = round(usage.cpu_seconds, 6)
        self.measurements["peak_memory"] = usage.peak_memory
        self.measurements["output"] = printout.tail[-OUTPUT_CHARACTERS:]
        report = printout.sanitizer_report
        if self.stops and self.stops[-1].reason == "failure":
            self._place_failure(crash_site(printout.tail) or crash_site(report))
        elif report:
            self.failed("sanitizer", "a sanitizer reported an error")
            self._place_failure(crash_site(report) or CrashSite(report.partition("\n")[0]))

    def _place_failure(self, site: CrashSite | None) -> None:
        if site:
            last = self.stops[-1]
            self.measurements["crash_site"] = site.place
            where = site.place if site.text in last.cause else site
            self.stops[-1] = last._replace(cause=f"{last.cause} ({where})")


@dataclass(frozen=True, kw_only=True)
class Task:
    """One formula to solve, the limits to solve it in, and the judge's means."""

    formula: LoadedFormula
    name: str
    seed: int
    """The number of the run."""
    limits: Limits
    needs_model: bool
    original: bool
    """Whether a file is to hold the source's own bytes, and not the plainest DIMACS."""
    log: OutputLog | None
    """For what the solver prints, if that is wanted."""
    counting: bool = False
    """Whether to run under Valgrind. Only the verdict and the instructions then matter."""
    on_answer: Callable[[Answer], None] = lambda _: None
    """The function that gets an incremental solver's answer to each call, as it comes."""
    hosts: HostPool
    scratch: Path
    cleanup: ExitStack
    """Closed once the case is over."""

    @cached_property
    def folder(self) -> Path:
        """A new one for each run, so that no run finds what another wrote."""
        self.scratch.mkdir(mode=0o700, exist_ok=True)
        made = TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True)
        return Path(self.cleanup.enter_context(made))

    @property
    def proof(self) -> Path:
        return self.folder / "proof.drat"

    def solve_in_host(self, host: HostKey, *details: object) -> Answer:
        """Call `Jobs.solve(formula, *details)` there."""
        return self._run_in_host(host, lambda formula: [formula.serialised(), *details])

    def make_calls_in_host(self, host: HostKey, *details: object) -> Answer:
        """Call `Jobs.solve(formula, calls, needs_model, *details)` there, a step for each call."""

        def arguments(formula: LoadedFormula) -> list[object]:
            calls = list(map(tuple, formula.calls))
            return [formula.serialised(), calls, self.needs_model, *details]

        def on_step(reply: Reply) -> None:
            self.on_answer(Answer(**reply))

        return self._run_in_host(host, arguments, on_step)

    def _run_in_host(
        self,
        host: HostKey,
        arguments: Callable[[LoadedFormula], list[object]],
        on_step: StepListener | None = None,
    ) -> Answer:
        """Run or count the job. `arguments` gives those of `Jobs.solve` for any formula."""
        own = arguments(self.formula)
        if self.counting:
            trivial = arguments(self.formula.trivial())
            return Answer.of_job(self.hosts.count(host, own, trivial, self.limits))
        return Answer.of_job(self.hosts.call(host, "solve", own, self.limits, self.log, on_step))


class Adapter(ABC):
    """All that the harness knows of a kind of solver. Nothing else asks which kind it has.

    An adapter is a frozen dataclass. It is made where the manifest is read, and runs in the judge.
    """

    @abstractmethod
    def run(self, task: Task) -> Answer:
        """Solve within the task's limits, and write any proof to `task.proof`."""

    @abstractmethod
    def command(self) -> tuple[str, ...]:
        """What is run, in words that hold no path of this machine unless the user gave one."""

    def identity(self, hosts: HostPool) -> Identity:
        """The record's `solver_version` and `program`, where the solver has them."""
        return {}

    def files(self, search_path: Sequence[str]) -> list[Path]:
        """The files that the solver consists of. A change to one stops a resume."""
        return []

    def manifest_keys(self, manifest_folder: Path) -> dict[str, object]:
        """The keys that define this solver in a manifest, beside its name."""
        return {}

    def habits(self) -> dict[str, object]:
        """Those of its keys that say how it is run and read. A change to one stops a resume."""
        return {}

    def lies_in(self, checkout: Checkout, search_path: Sequence[str]) -> bool:
        """Whether its code is of that repository, so that another revision may differ."""
        return False

    def moved(self, checkout: Checkout, search_path: Sequence[str]) -> Adapter:
        """The same solver in the checkout. Raises `UserError` if it is not there."""
        return self

    def check_startable(self, hosts: HostPool, seconds: float) -> None:  # noqa: B027
        """Raise `UserError` if the solver would fail before it has seen any formula."""

    def with_arguments(self, arguments: Sequence[str]) -> Adapter:
        raise UserError("only a command takes arguments")

    def help(self) -> str:
        """What the solver prints of its arguments."""
        raise UserError("only a command takes arguments")

    def with_options(self, options: Options) -> Adapter:
        raise UserError("only the engines have options")

    @property
    def options(self) -> Options:
        """The options that differ from their defaults. They are part of the solver's label."""
        return {}

    @property
    def folder(self) -> Path | None:
        """Where the solver runs, if not where the run started."""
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
        """The IPASIR library or the class through which any program can make many calls."""
        return None

    @property
    def writes_proofs(self) -> bool:
        return False
