"""From all that a command said, and how it ended, to one answer."""

import re
from collections.abc import Sequence

from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS
from ..process.lack_of_memory import as_lack_of_memory
from ..process.program import Run
from ..process.stops import SHELLS_OWN_STATUSES, died
from .base import Answer
from .transcript import ResultFile, Transcript

_STATUSES = {
    "SATISFIABLE": "sat",
    "UNSATISFIABLE": "unsat",
    "UNKNOWN": "unknown",
    "INDETERMINATE": "unknown",
}
# clasp's 30 means that it has found a model, and exhausted the search.
_EXIT_STATUSES = {10: "sat", 20: "unsat", 30: "sat"}
# How PicoSAT ends a list of all models. It then exits with 20, as there are no more.
_SOLUTIONS = re.compile(r"SOLUTIONS ([0-9]+)")
# Python and Java exit with 1, whatever was raised.
_EXCEPTION = re.compile(r"\b[A-Z][A-Za-z]{1,60}(?:Error|Exception)\b")


def answer_of(run: Run, printed: Transcript, written: ResultFile) -> Answer:
    """The answer of a run, with its measurements, and with any failure named by its output."""
    answer = answer_in(printed, written, run.ending)
    ending = answer.stops[-1] if answer.stops and not answer.verdict else None
    if ending and (limit := as_lack_of_memory(ending, run.printout)):
        answer = answer_in(printed, written, limit)
    if raised := _EXCEPTION.findall(run.printout.tail[-OUTPUT_CHARACTERS:]):
        answer.stops = [
            stop._replace(kind=stop.kind and f"{stop.kind}: {raised[-1]}") for stop in answer.stops
        ]
    answer.measured(run.usage, run.printout)
    return answer


def answer_in(printed: Transcript, written: ResultFile, ending: int | Stop) -> Answer:
    """The model is that of the result file, if it has one."""
    answer, transcripts = Answer(), (written, printed)
    statuses, model = list(written.statuses | printed.statuses), written.model or printed.model
    if not statuses:
        statuses, model = list(printed.bare_statuses), model or printed.bare_model
    if isinstance(ending, int):
        _read_verdict(answer, statuses, ending, gave_up=written.gave_up or printed.gave_up)
    else:
        if statuses:  # a limit may be allowed, and must not hide a wrong answer
            _read_verdict(answer, statuses, 0, gave_up=False)
        if answer.verdict and ending.reason == "time limit":
            ending = ending._replace(cause=f"it answered {answer.verdict} but did not exit in time")
        answer.stops = [*(stop for stop in answer.stops if stop.reason != "gave up"), ending]

    if written.has_content and not (written.statuses or written.model or answer.stops):
        cause = "its {result} holds neither SAT, UNSAT nor INDET"
        return Answer(stops=[Stop("failure", cause, "no answer")])
    if answer.verdict == "sat":
        answer.flaw = model.flaw
        if model.literals is not None and (isinstance(ending, int) or model.is_whole):
            answer.model = model.literals.tobytes()
    if answer.verdict:
        _read_count(answer, transcripts)
    return answer


def _meaning(status: str) -> str | None:
    if solutions := _SOLUTIONS.fullmatch(status):
        return "sat" if int(solutions[1]) else "unsat"
    return _STATUSES.get(status)


def _read_verdict(answer: Answer, statuses: list[str], exit_status: int, *, gave_up: bool) -> None:
    said = " and ".join(f"'s {status}'" for status in sorted(statuses))
    meanings = set(map(_meaning, statuses))
    exhausted = exit_status == 20 and any(map(_SOLUTIONS.fullmatch, statuses))
    by_exit = None if exhausted else _EXIT_STATUSES.get(exit_status)
    unsure = meanings == {"unknown"} or (gave_up and not meanings)

    if unsure and not by_exit and 0 <= exit_status < SHELLS_OWN_STATUSES:
        answer.stops.append(Stop("gave up", f"it gave up, with {said}" if said else "it gave up"))
    elif exit_status not in (0, *_EXIT_STATUSES):
        death = died(exit_status, "it")
        after = f" after {said}" if said else ""
        answer.failed(f"{death.kind}{after}", f"{death.cause}{after}")
    elif None in meanings:
        answer.failed("no answer", f"it answered {said}, which is no verdict")
    elif len(meanings) > 1:
        answer.failed("contradiction", f"it answered {said}, which is no verdict")
    elif meanings and by_exit not in (None, *meanings):
        answer.failed("contradiction", f"it answered {said} but exited with status {exit_status}")
    elif meanings or by_exit:
        answer.verdict = "sat" if "sat" in (by_exit, *meanings) else "unsat"
    else:
        answer.failed("no answer", "it exited with status 0 and no 's' line")


def _read_count(answer: Answer, transcripts: Sequence[Transcript]) -> None:
    counts = [t.operations for t in transcripts if t.operations is not None]
    if bad := [t.bad_count for t in transcripts if t.bad_count is not None]:
        cause = f"its count cannot be trusted: 'c operations {bad[0]}' is not a number from 0 up"
        answer.failed("bad count", cause)
    elif counts:
        answer.operations = max(counts)
