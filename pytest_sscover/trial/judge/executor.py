"""One case, stage by stage: read, solve, check, and consult the reference."""

import math
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...adapters.answer import Answer
from ...adapters.subjects import LEAST_SECONDS_TO_PREPARE, FamilyError, Subjects
from ...adapters.versions import version_of
from ...core.case import Case, FileSource
from ...core.errors import UserError
from ...core.formula import LoadedFormula
from ...core.models import flaw_in
from ...core.record import WITNESS_LITERALS, Record
from ...core.text import joined
from ...paper.maxsat import is_small, optimum
from ...process.channel import Owner
from ...proofs.checking import check_proof
from ..messages import CaseProgress, ReferenceResult, RunCase, question
from .loading import load
from .reference import consult
from .resuming import ResumeCache

# Hundreds of times slower than any real file is read, even a packed one.
_LEAST_BYTES_READ_A_SECOND = 10_000


class CaseExecutor:
    """Holds the last formula, since a formula's cases are neighbours."""

    def __init__(self, owner: Owner, subjects: Subjects, scratch: Path) -> None:
        self._owner = owner
        self._subjects = subjects
        self._scratch = scratch
        self._loaded: LoadedFormula | None = None
        self._opinions: dict[tuple[object, ...], ReferenceResult] = {}

    def run(self, request: RunCase) -> CaseProgress:
        case, subjects = request.case, self._subjects
        subjects.search_path, subjects.logs_code = request.search_path, request.earlier is not None
        if request.opinions is None:
            self._opinions.clear()
        self._opinions |= request.opinions or {}
        try:
            return self._proceed(request, self._read(case, again=request.same_source))
        except UserError as error:
            output = error.output if isinstance(error, FamilyError) else ""
            details = {"bad-input": str(error)}
            return CaseProgress(
                "reading", case.blank_record(faults=("bad-input",), details=details, output=output)
            )

    def _proceed(self, request: RunCase, loaded: LoadedFormula) -> CaseProgress:
        case = request.case
        draft = case.blank_record(**loaded.fields, solver_version=version_of(case.solver.program))
        if request.earlier is None:
            return self._conclude(case, loaded, self._try(case, loaded, draft))
        if earlier := self._archive.reusable(request, loaded, draft):
            return CaseProgress("reused", earlier)
        draft = self._try(case, loaded, draft)
        return self._conclude(case, loaded, self._archive.stamped(request, loaded, draft))

    @cached_property
    def _archive(self) -> ResumeCache:
        return ResumeCache(self._subjects.code_logs)

    def _read(self, case: Case, *, again: bool) -> LoadedFormula:
        if not (again and self._loaded):
            self._loaded = None
            seconds = max(case.settings.timeout, LEAST_SECONDS_TO_PREPARE)
            self._owner.announce(None, seconds + _extra_seconds_to_read(case))
            self._loaded = load(case.source, self._subjects, seconds)
        return self._loaded

    def _try(self, case: Case, loaded: LoadedFormula, draft: Record) -> Record:
        """Run the solver, and check what it brings."""
        self._owner.announce(CaseProgress("solving", draft))
        with self._subjects.run(case, loaded) as (answer, proof):
            draft = replace(
                draft,
                verdict=answer.verdict,
                details=answer.faults,
                warning=joined(draft.warning, answer.warning),
                **answer.fields,
            )
            self._owner.announce(CaseProgress("checking", draft))
            if answer.verdict == "sat":
                return replace(draft, **_model_checked(case, loaded, answer))
            if answer.verdict == "unsat" and proof and not answer.passed_a_limit:
                return replace(draft, **self._proof_checked(case, loaded, draft, proof))
        return draft

    def _proof_checked(
        self, case: Case, loaded: LoadedFormula, draft: Record, proof: Path
    ) -> dict[str, Any]:
        outcome, cause = check_proof(loaded, proof, case.settings, self._scratch)
        if outcome == "checked":
            return {"own_proof": outcome, "certificate": "proof"}
        if outcome == "rejected":
            return {"own_proof": outcome, "details": {**draft.details, "bad-proof": cause}}
        warning = f"a proof of {draft.label} could not be checked: {cause}"
        return {"own_proof": outcome, "warning": joined(draft.warning, warning)}

    def _conclude(self, case: Case, loaded: LoadedFormula, draft: Record) -> CaseProgress:
        settings, opinion = case.settings, None
        if settings.consult == "always" or (draft.verdict and not draft.certificate):
            key = question(draft.digest, settings)
            if not (opinion := self._opinions.get(key)):
                progress = CaseProgress("consulting", draft)
                opinion = consult(
                    loaded, settings, self._scratch, lambda s: self._owner.announce(progress, s)
                )
                witness = opinion.witness and opinion.witness[:WITNESS_LITERALS]
                opinion = self._opinions[key] = opinion._replace(witness=witness)
        if settings.maxsat and is_small(draft):
            self._owner.announce(CaseProgress("done", draft, opinion), settings.checking_seconds)
            draft = replace(draft, optimum=optimum(loaded.formula))
        return CaseProgress("done", draft, opinion)


def _extra_seconds_to_read(case: Case) -> float:
    """Our own families always end, and a user's has a deadline of its own."""
    if not isinstance(case.source, FileSource):
        return math.inf
    try:
        return case.source.path.stat().st_size / _LEAST_BYTES_READ_A_SECOND
    except OSError:
        return 0


def _model_checked(case: Case, loaded: LoadedFormula, answer: Answer) -> dict[str, Any]:
    model = np.frombuffer(answer.model or b"", np.int64)
    if not (flaw := answer.flaw or flaw_in(loaded.formula, model)):
        return {"certificate": "model"}
    if answer.model is not None or answer.flaw:
        return {"details": {**answer.faults, "bad-model": flaw}}
    if case.solver.model and not answer.passed_a_limit:
        cause = "it said sat, and gave no model; the 'v' lines are missing"
        return {"details": {**answer.faults, "no-model": cause}}
    return {}
