"""Holding an answer against the reference, the manifest and the bound."""

from collections.abc import Iterator
from dataclasses import replace

from ..core.case import Case, Settings
from ..core.record import FAULTS, Fault, Record, Verdict
from ..core.text import joined
from .messages import ReferenceResult


def ruling(case: Case, draft: Record, opinion: ReferenceResult | None) -> Record:
    """The finished record. With no `opinion`, the reference was not needed."""
    settings, certificate, warnings = case.settings, draft.certificate, [draft.warning]
    reference = opinion.verdict if opinion else None
    # A model that has been checked outranks any "unsat", even one with a proof.
    if certificate == "model" and reference == "unsat":
        reference = None
        warnings.append(f"{settings.reference} is wrong on {case.instance}, which has a model")
    if certificate == "proof" and reference == "sat":
        certificate = None
        warnings.append(f"the checker passed a proof for {case.instance}, which has a model")
    truth = draft.verdict if certificate else reference

    found = {**draft.details, **dict(_verdict_faults(draft.verdict, truth, settings.expect))}
    if truth == "sat":
        found.pop("bad-proof", None)  # no proof could have been good
    if opinion and not truth:
        found["unverified"] = f"the reference gave no verdict: {opinion.doubt}"
    bound = _bound(settings, draft.size or 0)
    if draft.operations is not None and draft.operations > bound:
        found["over-budget"] = f"the count is above {settings.c:g} * N^{settings.degree:g}"
    faults = tuple(fault for fault in FAULTS if fault in found)
    return replace(
        draft,
        reference=reference,
        certificate=certificate,
        bound=bound,
        faults=faults,
        details={fault: found[fault] for fault in faults},
        proof=opinion.proof if opinion else None,
        witness=opinion.witness if opinion and "false-unsat" in faults else None,
        output=draft.output if faults else "",
        warning=joined(*warnings),
    )


def _bound(settings: Settings, size: int) -> int | float:
    """Exact when c and the degree are whole."""
    c, degree = settings.c, settings.degree
    whole = c == int(c) and degree == int(degree)
    bound: int | float = (
        int(c) * max(size, 1) ** int(degree) if whole else c * max(size, 1) ** degree
    )
    return bound


def _verdict_faults(
    verdict: Verdict | None, truth: Verdict | None, expect: Verdict | None
) -> Iterator[tuple[Fault, str]]:
    if truth and expect and truth != expect:
        yield "bad-expectation", f"the manifest expects {expect}, but the formula is {truth}"
    source = "" if truth else ", on the manifest's word alone"
    if (verdict, truth or expect) == ("unsat", "sat"):
        yield "false-unsat", f"a satisfiable formula was called unsatisfiable{source}"
    if (verdict, truth or expect) == ("sat", "unsat"):
        yield "false-sat", f"an unsatisfiable formula was called satisfiable{source}"
