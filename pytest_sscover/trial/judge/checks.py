"""Holding an answer against the reference, the manifest and the bound."""

from collections.abc import Iterator

from ...core.case import Settings
from ...core.record import FAULTS, Fault
from ..answers import Answer, Opinion


def bound(c: float, size: int) -> int | float:
    """Exact when c is whole."""
    cube: int = max(size, 1) ** 3
    return (int(c) if c == int(c) else c) * cube


def trusted(opinion: Opinion, answer: Answer) -> Opinion:
    """A model that has been checked outranks the reference's "unsat"."""
    if opinion.verdict == "unsat" and answer.verdict == "sat" and not answer.flaw:
        return Opinion(
            None, doubt="its 'unsat' is wrong: the solver's model satisfies every clause"
        )
    return opinion


def faults(answer: Answer, opinion: Opinion, settings: Settings, size: int) -> dict[Fault, str]:
    """Each fault, with what there is to say of it."""
    found = dict(_verdict_faults(answer, opinion, settings))
    if answer.flaw:
        found["bad-model"] = answer.flaw
    if answer.failure:
        found["timeout" if answer.timed_out else "crash"] = answer.failure
    if answer.operations is not None and answer.operations > bound(settings.c, size):
        found["over-budget"] = f"the count is above {settings.c:g} * N^3"
    return {fault: found[fault] for fault in FAULTS if fault in found}


def _verdict_faults(
    answer: Answer, opinion: Opinion, settings: Settings
) -> Iterator[tuple[Fault, str]]:
    truth, expect = opinion.verdict, settings.expect
    if truth is None:
        yield "unverified", f"the reference gave no verdict: {opinion.doubt}"
        truth = "sat" if answer.verdict == "sat" and not answer.flaw else None
    if truth and expect and truth != expect:
        yield "bad-expectation", f"the manifest expects {expect}, but the formula is {truth}"
    source = "" if truth else ", on the manifest's word alone"
    if (answer.verdict, truth or expect) == ("unsat", "sat"):
        yield "false-unsat", f"a satisfiable formula was called unsatisfiable{source}"
    if (answer.verdict, truth or expect) == ("sat", "unsat"):
        yield "false-sat", f"an unsatisfiable formula was called satisfiable{source}"
