"""One case, stage by stage: read, solve, check, and consult the reference."""

import math
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from ...adapters.base import Adapter, Task
from ...core import machine
from ...core.errors import UserError
from ...core.formula import LoadedFormula
from ...core.observation import Check, Observation
from ...core.printed_statistics import statistics_in
from ...core.record import OUTPUT_CHARACTERS, Counted, Record, now
from ...core.text import joined
from ...host.pool import LEAST_SECONDS_TO_PREPARE, HostPool
from ...process.channel import Owner
from ...process.limits import Limits
from ...process.output import OutputLog
from ...proofs.checking import check_proof
from ...suite.case import Case, FileSource
from ...suite.logs import log_path, write_log
from ..messages import CaseProgress, RunCase
from .calls import CallLog
from .confirming import reference_for
from .counts import Count, count_in_another_run, spread_between
from .disk_space import explained, lack_of_room
from .loading import FamilyError, load
from .referee import Referee, is_for_the_reference
from .resuming import ResumeCache

# Hundreds of times slower than any real file is read, even a packed one.
_LEAST_BYTES_READ_A_SECOND = 10_000


class CaseExecutor:
    """The part of the judge that runs cases. It observes, and leaves the faults to `classify`."""

    def __init__(self, owner: Owner, hosts: HostPool, scratch: Path) -> None:
        self._owner = owner
        self._hosts = hosts
        self._scratch = scratch
        self._resume_cache = ResumeCache()
        self._cleanup = ExitStack()
        self._formula: LoadedFormula | None = None
        """The last one, since a formula's cases are neighbours."""
        self._referee = Referee(hosts, scratch)
        self._count_spreads: dict[tuple[Adapter, Counted], float] = {}
        """Each is measured once, on the first formula on which that solver has a count."""

    def run(self, request: RunCase) -> CaseProgress:
        self._hosts.search_path = request.search_path
        if not request.remember:
            self._referee.forget()
        try:
            return self._run_on(self._read(request.case, again=request.same_source), request)
        except UserError as error:
            output = error.output[-OUTPUT_CHARACTERS:] if isinstance(error, FamilyError) else ""
            record = replace(request.case.blank_record(), output=output)
            return CaseProgress("done", record, Observation(input_error=str(error)))
        except OSError as error:
            seen = Observation(interruption=explained(error, self._scratch.parent))
            return CaseProgress("done", replace(request.case.blank_record(), started=now()), seen)

    def clean_up(self) -> None:
        """Remove the last case's files. This need not hold up the reply."""
        self._cleanup.close()

    def _read(self, case: Case, *, again: bool) -> LoadedFormula:
        if not (again and self._formula):
            self._formula = None
            seconds = max(case.settings.timeout, LEAST_SECONDS_TO_PREPARE)
            self._owner.announce(None, seconds + _extra_seconds_to_read(case))
            self._formula = load(case.source, self._hosts, seconds)
        return self._formula

    def _run_on(self, formula: LoadedFormula, request: RunCase) -> CaseProgress:
        case, cache = request.case, self._resume_cache
        if formula.is_sequence:
            case.solver.require_incremental()
        identity = case.solver.adapter.identity(self._hosts)
        draft = replace(case.blank_record(), **formula.fields, **identity)
        draft = replace(draft, reference_solver=reference_for(draft))
        if earlier := cache.reusable(request, formula, draft):
            return CaseProgress("reused", earlier)
        log = OutputLog() if case.solver.statistics or case.settings.logs else None
        draft = replace(draft, started=now(), machine=machine.description())
        draft, seen = self._solve_and_check(case, formula, draft, log)
        if log:  # with a deadline, since a user's pattern may take for ever
            self._owner.announce(CaseProgress("logging", draft, seen), LEAST_SECONDS_TO_PREPARE)
            draft = _with_output(case, draft, str(log))
        runs_again = case.settings.count == "instructions" or (case.takes_turns and seen.operations)
        if runs_again and seen.verdict and not seen.stops:
            self._owner.announce(CaseProgress("counting", draft, seen))
            seen = self._count(case, formula, draft, seen)
        if request.earlier is not None:
            draft = replace(draft, fingerprint=cache.fingerprint(request, formula, draft))
        if seen.earlier_calls or is_for_the_reference(seen, case.settings):
            self._owner.announce(CaseProgress("consulting", draft, seen))
            settings = replace(case.settings, reference=draft.reference_solver)
            seen = self._referee.settle(seen, formula, settings, case.requirements(draft))
        if seen.fell_short:
            seen = seen._replace(interruption=lack_of_room(self._scratch))
        return CaseProgress("done", draft, seen)

    def _solve_and_check(
        self, case: Case, formula: LoadedFormula, draft: Record, log: OutputLog | None
    ) -> tuple[Record, Observation]:
        adapter, settings = case.solver.adapter, case.settings
        self._owner.announce(CaseProgress("solving", draft))
        calls = CallLog(formula)
        task = replace(self._task(case, formula, log), on_answer=calls.add)
        answer = adapter.run(task)
        warning = joined(draft.warning, answer.warning)
        draft = replace(draft, warning=warning, ssc=answer.ssc, **answer.measurements)
        operations = answer.operations if settings.count == "reported" else None
        seen = Observation(verdict=answer.verdict, stops=tuple(answer.stops), operations=operations)
        self._owner.announce(CaseProgress("checking", draft, seen))
        seen = calls.close(answer)._replace(operations=operations)
        if seen.verdict == "unsat" and adapter.writes_proofs and not seen.passed_a_limit:
            seen = seen._replace(proof=_check_own_proof(case, task))
        return draft, seen

    def _count(
        self, case: Case, formula: LoadedFormula, plain: Record, seen: Observation
    ) -> Observation:
        """Count the instructions if the case asks for that, and see whether a count repeats."""
        adapter, verdict = case.solver.adapter, seen.verdict
        assert verdict

        def count() -> Count:
            return count_in_another_run(adapter, self._task(case, formula, None), plain, verdict)

        if plain.counted == "instructions":
            first = count()
            seen = seen._replace(operations=first.value, uncounted=first.doubt)
        if not seen.operations:
            return seen
        key = adapter, plain.counted
        if key not in self._count_spreads:
            exact = plain.counted == "reported"
            self._count_spreads[key] = spread_between(seen.operations, count().value, exact=exact)
        return seen._replace(count_spread=self._count_spreads[key])

    def _task(self, case: Case, formula: LoadedFormula, log: OutputLog | None) -> Task:
        return Task(
            formula=formula,
            name=case.solver.name,
            seed=case.run,
            limits=Limits(case.settings.timeout, case.settings.memory, case.settings.clock),
            needs_model=case.solver.model,
            original=case.solver.input == "original",
            log=log,
            hosts=self._hosts,
            scratch=self._scratch,
            cleanup=self._cleanup,
        )


def _check_own_proof(case: Case, task: Task) -> Check:
    if task.formula.is_sequence:
        return Check("unchecked", "proofs of sequences are not supported")
    settings, proof_format = case.settings, case.solver.proof_format
    return check_proof(
        task.formula, task.proof, settings.checker, settings.checking_seconds, proof_format
    )


def _extra_seconds_to_read(case: Case) -> float:
    """Our own families always end, and a user's has a deadline of its own."""
    if not isinstance(case.source, FileSource):
        return math.inf
    try:
        return case.source.path.stat().st_size / _LEAST_BYTES_READ_A_SECOND
    except OSError:
        return 0


def _with_output(case: Case, draft: Record, output: str) -> Record:
    """Keep the solver's output, and take its statistics from it."""
    if path := log_path(case):
        try:
            write_log(path, case, output)
            draft = replace(draft, log=str(path))
        except UserError as error:  # which must not cost the result
            draft = replace(draft, warning=joined(draft.warning, str(error)))
    found = statistics_in(output, case.solver.statistics)
    return replace(draft, statistics={**draft.statistics, **found})
