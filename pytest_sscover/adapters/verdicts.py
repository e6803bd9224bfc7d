"""Combining a command's output, result file and exit status into one answer.

A command can state its verdict in several ways: by `s` lines, by a bare word, by text that the
manifest's patterns match, and by its exit status. Each statement in words is a *claim*. The command
has a verdict only if its claims agree with each other, and with any exit status that has a meaning.
"""

import re
from collections.abc import Mapping, Sequence

from ..core.observation import Stop
from ..core.record import OUTPUT_CHARACTERS
from ..process.lack_of_memory import as_lack_of_memory
from ..process.program import Run
from ..process.stops import FIRST_SHELL_STATUS, died
from .base import Answer
from .own_form import Reading
from .transcript import ModelLines, ResultFile, Transcript

_Claims = Mapping[str, str | None]
"""What a solver said of its verdict, as quoted in messages, with the meaning of each quote.

A meaning is "sat", "unsat", "unknown", or None for text that is no verdict.
"""

_MEANING_OF_STATUS = {
    "SATISFIABLE": "sat",
    "UNSATISFIABLE": "unsat",
    "UNKNOWN": "unknown",
    "INDETERMINATE": "unknown",
}
_EXIT_UNSAT = 20
# clasp's 30 means that it has found a model, and exhausted the search.
_MEANING_OF_EXIT = {10: "sat", _EXIT_UNSAT: "unsat", 30: "sat"}
_GOOD_EXIT_STATUSES = (0, *_MEANING_OF_EXIT)
# How PicoSAT ends a list of all models. It then exits with 20, as there are no more.
_SOLUTIONS = re.compile(r"SOLUTIONS ([0-9]+)")
# Python and Java exit with 1 whatever was raised, so only this name tells two crashes apart.
_EXCEPTION_NAME = re.compile(r"\b[A-Z][A-Za-z]{1,60}(?:Error|Exception)\b")


def answer_of_run(
    run: Run, printed: Transcript, written: ResultFile, reading: Reading | None
) -> Answer:
    """Return the answer of a command's run, with its measurements and the details of any failure.

    `reading` is what the manifest's `answer` patterns matched, if the solver has such patterns.
    """
    answer = answer_in_output(printed, written, run.ending, reading)
    if answer.stops and not answer.verdict:
        memory_limit = as_lack_of_memory(answer.stops[-1], run.printout)
        if memory_limit:
            answer = answer_in_output(printed, written, memory_limit, reading)
    exceptions = _EXCEPTION_NAME.findall(run.printout.tail[-OUTPUT_CHARACTERS:])
    if exceptions:
        answer.stops = [
            stop._replace(kind=f"{stop.kind}: {exceptions[-1]}") if stop.kind else stop
            for stop in answer.stops
        ]
    answer.add_measurements(run.usage, run.printout)
    return answer


def answer_in_output(
    printed: Transcript, written: ResultFile, ending: int | Stop, reading: Reading | None = None
) -> Answer:
    """Return the verdict, model and count of operations that a command gave, or why it gave none.

    `ending` is the command's exit status, or the `Stop` that ended it. `reading` is what the
    manifest's `answer` patterns matched, if the solver has such patterns.
    """
    reading = reading or Reading(verdicts={})
    answer = Answer()
    claims = _claims(printed, written, reading)
    has_died = isinstance(ending, int) and ending not in _GOOD_EXIT_STATUSES
    if reading.trouble and not has_died:
        answer.add_failure("unreadable answer", reading.trouble)
    elif isinstance(ending, int):
        _set_verdict(answer, claims, ending, gave_up=written.gave_up or printed.gave_up)
    elif claims:  # a limit may be allowed, and must not hide a wrong answer
        _set_verdict(answer, claims, exit_status=0, gave_up=False)
    if not isinstance(ending, int):
        _add_stop(answer, ending)

    cause = _unreadable_part(answer, written, reading)
    if cause:
        return Answer(stops=[Stop("failure", cause, "no answer")])
    if answer.verdict == "sat":
        model = _first_model(printed, written, reading)
        answer.flaw = model.flaw
        if model.literals is not None and (isinstance(ending, int) or model.is_terminated):
            answer.model = model.literals.tobytes()
    if answer.verdict:
        _set_count(answer, (written, printed))
    return answer


def _claims(printed: Transcript, written: ResultFile, reading: Reading) -> _Claims:
    """Return everything that the command said in words about its verdict."""
    if reading.verdicts:  # a valid `s` line must agree, or a loose pattern could misread it
        statuses = [status for status in printed.statuses if _meaning(status)]
    elif written.statuses or printed.statuses:
        statuses = list(written.statuses | printed.statuses)
    else:
        statuses = list(printed.bare_statuses)
    claims = {f"'s {status}'": _meaning(status) for status in sorted(statuses)}
    return claims | {verdict: verdict for verdict in reading.verdicts}


def _meaning(status: str) -> str | None:
    """Return "sat", "unsat" or "unknown" for the text of an `s` line, or None for other text."""
    solutions = _SOLUTIONS.fullmatch(status)
    if solutions:
        return "sat" if int(solutions[1]) else "unsat"
    return _MEANING_OF_STATUS.get(status)


def _set_verdict(answer: Answer, claims: _Claims, exit_status: int, *, gave_up: bool) -> None:
    """Set the verdict on which the claims and the exit status agree, or note why none holds."""
    quoted = " and ".join(claims)
    meanings = set(claims.values())
    listed_all_models = exit_status == _EXIT_UNSAT and _SOLUTIONS.search(quoted)
    exit_meaning = None if listed_all_models else _MEANING_OF_EXIT.get(exit_status)
    undecided = meanings == {"unknown"} or (gave_up and not meanings)

    if undecided and not exit_meaning and 0 <= exit_status < FIRST_SHELL_STATUS:
        cause = f"it gave up, with {quoted}" if quoted else "it gave up"
        answer.stops.append(Stop("gave up", cause))
    elif exit_status not in _GOOD_EXIT_STATUSES:
        death = died(exit_status, "it")
        after = f" after {quoted}" if quoted else ""
        answer.add_failure(f"{death.kind}{after}", f"{death.cause}{after}")
    elif None in meanings:
        answer.add_failure("no answer", f"it answered {quoted}, which is no verdict")
    elif len(meanings) > 1:
        answer.add_failure("contradiction", f"it answered {quoted}, which is no verdict")
    elif meanings and exit_meaning and exit_meaning not in meanings:
        cause = f"it answered {quoted} but exited with status {exit_status}"
        answer.add_failure("contradiction", cause)
    elif meanings or exit_meaning:
        answer.verdict = "sat" if exit_meaning == "sat" or "sat" in meanings else "unsat"
    else:
        answer.add_failure("no answer", "it exited with status 0 and no 's' line")


def _add_stop(answer: Answer, ending: Stop) -> None:
    """Note in the answer what cut the run short, such as a timeout, replacing "gave up"."""
    if answer.verdict and ending.reason == "time limit":
        ending = ending._replace(cause=f"it answered {answer.verdict} but did not exit in time")
    answer.stops = [stop for stop in answer.stops if stop.reason != "gave up"]
    answer.stops.append(ending)


def _unreadable_part(answer: Answer, written: ResultFile, reading: Reading) -> str | None:
    """Return a message if a solver ended normally but left an unreadable model or result file."""
    if answer.stops:
        return None
    if answer.verdict == "sat" and reading.unreadable_model:
        return f"answer.model matched {reading.unreadable_model!r:.40}: neither literals nor pairs"
    is_understood = written.statuses or written.model or reading.verdicts or reading.model
    if written.has_content and not is_understood:
        return "its {result} holds neither SAT, UNSAT nor INDET"
    return None


def _first_model(printed: Transcript, written: ResultFile, reading: Reading) -> ModelLines:
    """Return the model that a user's regex matched, or else that of the result file or of stdout.

    Lines of bare numbers count as a model only where there is no `s` line.
    """
    model = reading.model or written.model or printed.model
    if model or written.statuses or printed.statuses:
        return model
    return printed.bare_model


def _set_count(answer: Answer, transcripts: Sequence[Transcript]) -> None:
    """Store the higher count from stdout and the result file.

    If either holds a malformed count, note a failure instead.
    """
    counts = [source.operations for source in transcripts if source.operations is not None]
    bad_counts = [source.bad_count for source in transcripts if source.bad_count is not None]
    if bad_counts:
        line = f"c operations {bad_counts[0]}"
        cause = f"its count cannot be trusted: '{line}' is not a number from 0 up"
        answer.add_failure("bad count", cause)
    elif counts:
        answer.operations = max(counts)
