"""Running one case: read the formula, solve, check, count and consult the reference.

Each stage is announced to the judge's client with all that has been observed so far, which then
survives if the judge hangs or dies.
"""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from ...adapters.base import Adapter, Answer, Task
from ...adapters.printed_statistics import statistics_in
from ...core.observation import Check, Observation
from ...core.record import OUTPUT_CHARACTERS, Counted, Draft, now
from ...formulas.loaded import LoadedFormula
from ...formulas.shuffling import ShuffledCopy
from ...host.pool import LEAST_SECONDS_TO_PREPARE, HostPool
from ...process.channel import Client
from ...process.limits import Limits
from ...process.output import OutputLog
from ...proofs.checking import check_proof
from ...suite.builds.refusals import with_any_refusal
from ...suite.case import Case, FileSource
from ...utils import machine
from ...utils.errors import UserError
from ...utils.text import join_remarks
from ..logs import log_path, write_log
from ..messages import CaseProgress, RunCase
from .calls import CallLog
from .counts import Count, count_in_another_run, spread_between
from .disk_space import explain_os_error, lack_of_room
from .loading import FamilyError, load
from .reference import Reference, needs_reference, reference_for
from .resuming import ResumeCache

# Hundreds of times slower than any real file is read, even a packed one.
_LEAST_BYTES_READ_A_SECOND = 10_000
_NO_PROOF_FOR_THE_CHECKER = (
    "`checker` is given, but no solver writes a proof for it; add `proof: true` to a solver, or "
    '"{proof}" to its command'
)


class CaseExecutor:
    """The part of the judge that takes each case through its stages, and names no fault."""

    def __init__(self, client: Client, hosts: HostPool, scratch: Path) -> None:
        self._client = client
        self._hosts = hosts
        self._scratch = scratch
        self._resume_cache = ResumeCache()
        self._cleanup = ExitStack()
        self._formula: LoadedFormula | None = None
        """The last formula that was read, kept since a formula's cases come one after another."""
        self._copy: ShuffledCopy | None = None
        """The last shuffled copy of that formula, kept since the solvers take turns on it."""
        self._reference = Reference(hosts, scratch)
        self._count_spreads: dict[tuple[Adapter, Counted], float] = {}
        """The spread of each solver's counts, measured on the first formula that has a count."""

    def run(self, request: RunCase) -> CaseProgress:
        """Run a case or reuse an earlier record, and return the case's final progress.

        A `UserError` is observed as bad input, and an `OSError` as an interruption.
        """
        self._hosts.search_path = request.search_path
        if not request.remember:
            self._reference.forget()
        try:
            formula = self._read(request.case, same_source=request.same_source)
            return self._run_on(formula, request)
        except UserError as error:
            output = error.output[-OUTPUT_CHARACTERS:] if isinstance(error, FamilyError) else ""
            return CaseProgress("done", {"output": output}, Observation(input_error=str(error)))
        except OSError as error:
            observation = Observation(interruption=explain_os_error(error, self._scratch.parent))
            return CaseProgress("done", {"started": now()}, observation)

    def clean_up(self) -> None:
        """Remove the last case's files. Call this after replying, so as not to delay the reply."""
        self._cleanup.close()

    def _read(self, case: Case, *, same_source: bool) -> LoadedFormula:
        if not (same_source and self._formula):
            self._formula = self._copy = None  # free the last formula before the next is loaded
            seconds = max(case.settings.timeout, LEAST_SECONDS_TO_PREPARE)
            # Only a file needs a limit: a family of ours always ends, and a user's has its own.
            if isinstance(case.source, FileSource):
                self._client.announce(None, seconds + _extra_seconds_to_read(case.source))
            self._formula = load(case.source, self._hosts, seconds)
        if not case.shuffled:
            return self._formula
        if not (self._copy and self._copy.number == case.run):
            self._client.announce(None)
            self._copy = ShuffledCopy(self._formula, case.run)
        return self._copy

    def _run_on(self, formula: LoadedFormula, request: RunCase) -> CaseProgress:
        """Take a case through every stage after the reading of its formula."""
        case = request.case
        if formula.is_sequence:
            case.solver.require_incremental()
        identity = case.solver.adapter.identity(self._hosts)
        draft: Draft = {**formula.fields, **identity}
        draft["reference_solver"] = reference_for(case, draft)
        earlier = self._resume_cache.reusable(request, formula, draft)
        if earlier:
            return CaseProgress("reused", vars(earlier))

        needs_log = case.solver.statistics or case.settings.logs or case.solver.commit
        log = OutputLog() if needs_log else None
        draft.update(started=now(), machine=machine.description())
        observation = self._solve_and_check(case, formula, draft, log)
        if log:
            # This stage has a timeout, since a user's regex may take for ever.
            progress = CaseProgress("logging", draft, observation)
            self._client.announce(progress, LEAST_SECONDS_TO_PREPARE)
            _add_log_and_statistics(case, draft, str(log))
        if _needs_counting(case, observation):
            self._client.announce(CaseProgress("counting", draft, observation))
            observation = self._count(case, formula, draft, observation)
        if request.earlier is not None:
            draft["fingerprint"] = self._resume_cache.fingerprint(request, formula, draft)
        if observation.earlier_calls or needs_reference(observation, case.settings):
            self._client.announce(CaseProgress("consulting", draft, observation))
            settings = case.settings
            if settings.reference != draft["reference_solver"]:
                settings = replace(settings, reference=draft["reference_solver"])
            required = case.requirements(draft)
            observation = self._reference.settle(observation, formula, settings, required)
        if observation.fell_short:  # perhaps only because the disk is full
            observation = observation._replace(interruption=lack_of_room(self._scratch))
        return CaseProgress("done", draft, observation)

    def _solve_and_check(
        self, case: Case, formula: LoadedFormula, draft: Draft, log: OutputLog | None
    ) -> Observation:
        """Run the solver, add its measurements to the draft, and check its evidence."""
        adapter = case.solver.adapter
        self._client.announce(CaseProgress("solving", draft))
        calls = CallLog(formula)
        task = self._task(case, formula, log, calls.add)
        answer = adapter.run(task)
        if case.solver.commit:
            answer = with_any_refusal(answer, str(log), adapter)
        draft["warning"] = join_remarks(draft["warning"], answer.warning)
        draft.update(answer.ssc, **answer.measurements)
        operations = answer.operations if case.settings.count == "reported" else None

        # This much survives even if the judge dies in the checks below.
        so_far = Observation(
            verdict=answer.verdict, stops=tuple(answer.stops), operations=operations
        )
        self._client.announce(CaseProgress("checking", draft, so_far))

        observation = calls.close(answer)._replace(operations=operations)
        wants_proofs = adapter.writes_proofs or case.settings.checker_is_idle
        owes_proof = observation.verdict == "unsat" and wants_proofs
        if owes_proof and not observation.passed_a_limit:
            observation = observation._replace(proof=_check_own_proof(case, task))
        return observation

    def _count(
        self, case: Case, formula: LoadedFormula, plain: Draft, observation: Observation
    ) -> Observation:
        """Return the observation with any count of instructions, and the spread of the count.

        The spread is how far two counts on one formula differ. `plain` is the first run's draft.
        """
        counted = case.settings.count
        verdict = observation.verdict
        assert verdict

        def count() -> Count:
            task = self._task(case, formula, log=None, on_answer=lambda _: None)
            return count_in_another_run(case, task, plain, verdict)

        if counted == "instructions":
            first = count()
            observation = observation._replace(operations=first.value, uncounted=first.doubt)
        if not observation.operations:
            return observation
        key = case.solver.adapter, counted
        if key not in self._count_spreads:
            exact = counted == "reported"
            second = count().value
            self._count_spreads[key] = spread_between(observation.operations, second, exact=exact)
        return observation._replace(count_spread=self._count_spreads[key])

    def _task(
        self,
        case: Case,
        formula: LoadedFormula,
        log: OutputLog | None,
        on_answer: Callable[[Answer], None],
    ) -> Task:
        return Task(
            formula=formula,
            name=case.solver.name,
            seed=case.run,
            limits=Limits(case.settings.timeout, case.settings.memory, case.settings.clock),
            needs_model=case.solver.model,
            original=case.solver.input == "original",
            negative_literals=case.solver.negative_literals,
            log=log,
            needs_fresh_host=case.needs_fresh_host or case.settings.gates_memory,
            variables=case.variables,
            on_answer=on_answer,
            hosts=self._hosts,
            scratch=self._scratch,
            cleanup=self._cleanup,
        )


def _needs_counting(case: Case, observation: Observation) -> bool:
    """Return whether to run the solver again, to count instructions or see if a count repeats."""
    if not observation.verdict or observation.stops:
        return False
    is_count_compared = case.is_compared and bool(observation.operations)
    return case.settings.count == "instructions" or is_count_compared


def _check_own_proof(case: Case, task: Task) -> Check:
    if case.settings.checker_is_idle:
        return Check("no verdict", _NO_PROOF_FOR_THE_CHECKER)
    if task.formula.is_sequence:
        return Check("unchecked", "proofs of sequences are not supported")
    settings = case.settings
    proof_format = case.solver.proof_format
    return check_proof(
        task.formula, task.proof, settings.checker, settings.checking_seconds, proof_format
    )


def _extra_seconds_to_read(source: FileSource) -> float:
    """Return the time to allow for reading a file, beyond the usual limit."""
    try:
        return source.path.stat().st_size / _LEAST_BYTES_READ_A_SECOND
    except OSError:
        return 0


def _add_log_and_statistics(case: Case, draft: Draft, output: str) -> None:
    """Write any log of the solver's output, and add the output's statistics to the draft."""
    path = log_path(case)
    if path:
        try:
            write_log(path, case, output)
            draft["log"] = str(path)
        except UserError as error:  # a log that cannot be written must not cost the result
            draft["warning"] = join_remarks(draft["warning"], str(error))
    statistics = statistics_in(output, case.solver.statistics)
    draft["statistics"] = {**draft.get("statistics", {}), **statistics}
