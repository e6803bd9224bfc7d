"""From all that a command said, and how it ended, to one answer."""

import re
from collections.abc import Mapping, Sequence

from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS
from ..process.lack_of_memory import as_lack_of_memory
from ..process.program import Run
from ..process.stops import SHELLS_OWN_STATUSES, died
from .base import Answer
from .own_form import Reading
from .transcript import ModelLines, ResultFile, Transcript

_STATUSES = {
    "SATISFIABLE": "sat",
    "UNSATISFIABLE": "unsat",
    "UNKNOWN": "unknown",
    "INDETERMINATE": "unknown",
}
# clasp's 30 means that it has found a model, and exhausted the search.
_EXIT_STATUSES = {10: "sat", 20: "unsat", 30: "sat"}
_GOOD_ENDINGS = (0, *_EXIT_STATUSES)
# How PicoSAT ends a list of all models. It then exits with 20, as there are no more.
_SOLUTIONS = re.compile(r"SOLUTIONS ([0-9]+)")
# Python and Java exit with 1, whatever was raised.
_EXCEPTION = re.compile(r"\b[A-Z][A-Za-z]{1,60}(?:Error|Exception)\b")


def answer_of(run: Run, printed: Transcript, written: ResultFile, own: Reading | None) -> Answer:
    """The answer of a run, with its measurements, and with any failure named by its output."""
    answer = answer_in(printed, written, run.ending, own)
    ending = answer.stops[-1] if answer.stops and not answer.verdict else None
    if ending and (limit := as_lack_of_memory(ending, run.printout)):
        answer = answer_in(printed, written, limit, own)
    if raised := _EXCEPTION.findall(run.printout.tail[-OUTPUT_CHARACTERS:]):
        answer.stops = [
            stop._replace(kind=stop.kind and f"{stop.kind}: {raised[-1]}") for stop in answer.stops
        ]
    answer.measured(run.usage, run.printout)
    return answer


def answer_in(
    printed: Transcript, written: ResultFile, ending: int | Stop, own: Reading | None = None
) -> Answer:
    """The answer in what a command said. `own` is what the manifest's patterns have found."""
    answer, transcripts = Answer(), (written, printed)
    claims, model = _claims(printed, written, own), _model(printed, written, own)
    has_died = isinstance(ending, int) and ending not in _GOOD_ENDINGS
    if own and own.trouble and not has_died:
        answer.failed("unreadable answer", own.trouble)
    elif isinstance(ending, int):
        _read_verdict(answer, claims, ending, gave_up=written.gave_up or printed.gave_up)
    elif claims:  # a limit may be allowed, and must not hide a wrong answer
        _read_verdict(answer, claims, 0, gave_up=False)
    if not isinstance(ending, int):
        if answer.verdict and ending.reason == "time limit":
            ending = ending._replace(cause=f"it answered {answer.verdict} but did not exit in time")
        answer.stops = [*(stop for stop in answer.stops if stop.reason != "gave up"), ending]

    if cause := _unreadable_part(answer, written, own):
        return Answer(stops=[Stop("failure", cause, "no answer")])
    if answer.verdict == "sat":
        answer.flaw = model.flaw
        if model.literals is not None and (isinstance(ending, int) or model.is_whole):
            answer.model = model.literals.tobytes()
    if answer.verdict:
        _read_count(answer, transcripts)
    return answer


def _unreadable_part(answer: Answer, written: ResultFile, own: Reading | None) -> str | None:
    """A sentence on a result file or a model that we cannot read, in a run that ended well."""
    if answer.stops:
        return None
    if answer.verdict == "sat" and own and own.unreadable_model:
        return f"answer.model matched {own.unreadable_model!r:.40}: neither literals nor pairs"
    is_read = written.statuses or written.model or (own and (own.verdicts or own.model))
    if written.has_content and not is_read:
        return "its {result} holds neither SAT, UNSAT nor INDET"
    return None


def _claims(printed: Transcript, written: ResultFile, own: Reading | None) -> dict[str, str | None]:
    """Each thing that the solver said of its verdict, in words for a message, with its meaning."""
    if own and own.verdicts:  # a true `s` line must agree, or a loose pattern could misread it
        statuses = list(filter(_meaning, printed.statuses))
    else:
        statuses = list(written.statuses | printed.statuses or printed.bare_statuses)
    claims = {f"'s {status}'": _meaning(status) for status in sorted(statuses)}
    return claims | {verdict: verdict for verdict in (own.verdicts if own else ())}


def _model(printed: Transcript, written: ResultFile, own: Reading | None) -> ModelLines:
    """The first model there is. Bare numbers count only where there is no `s` line."""
    model = (own and own.model) or written.model or printed.model
    return model if model or written.statuses or printed.statuses else printed.bare_model


def _meaning(status: str) -> str | None:
    if solutions := _SOLUTIONS.fullmatch(status):
        return "sat" if int(solutions[1]) else "unsat"
    return _STATUSES.get(status)


def _read_verdict(
    answer: Answer, claims: Mapping[str, str | None], exit_status: int, *, gave_up: bool
) -> None:
    said, meanings = " and ".join(claims), set(claims.values())
    exhausted = exit_status == 20 and bool(_SOLUTIONS.search(said))
    by_exit = None if exhausted else _EXIT_STATUSES.get(exit_status)
    unsure = meanings == {"unknown"} or (gave_up and not meanings)

    if unsure and not by_exit and 0 <= exit_status < SHELLS_OWN_STATUSES:
        answer.stops.append(Stop("gave up", f"it gave up, with {said}" if said else "it gave up"))
    elif exit_status not in _GOOD_ENDINGS:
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
