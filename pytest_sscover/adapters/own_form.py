"""Reading an answer in a solver's own format, by the regexes under a manifest's key `answer`."""

import re
import signal
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..process.output import Stream, Tail, strip_colour
from .transcript import ModelLines

_SECONDS_TO_MATCH = 10
_BYTES_KEPT = 2**24
_MORE_BYTES_PER_VARIABLE = 64
_VARIABLE = r"[a-z]?_?(?P<variable>[0-9]{1,18})"
# The ways to write one variable's value. A model keeps to one of them.
_NOTATIONS = [
    re.compile(notation, re.IGNORECASE)
    for notation in (
        rf"{_VARIABLE}\W{{0,9}}(?P<value>true|false)",  # 1 true, x2 = False
        rf"""{_VARIABLE}["']? *(?:=>?|:|->) *(?P<value>[01])\b""",  # 1=1, x2: 0
        rf"(?P<value>[-+~!¬]?){_VARIABLE}",  # 1, -2, ~x3
        r"(?P<variable>)(?P<value>true|false)",  # the values alone, from variable 1 on
    )
]
_FALSE = frozenset({"false", "0", "-", "~", "!", "¬"})
_SEPARATORS = re.compile(r"""[\s,;()\[\]{}"'v]*""")


class AnswerPatterns(NamedTuple):
    """A user's regexes for each verdict and for the model, in the output of a command."""

    sat: str | None = None
    unsat: str | None = None
    unknown: str | None = None
    model: str | None = None

    def as_keys(self) -> dict[str, str]:
        """Return the regexes that are set, as under `answer` in a manifest."""
        return {key: pattern for key, pattern in self._asdict().items() if pattern}


class Reading(NamedTuple):
    """What a user's regexes for the verdict and the model matched in a solver's output."""

    verdicts: dict[str, str]
    """The text that matched the regex for "sat", "unsat" or "unknown".

    A verdict whose regex did not match has no entry.
    """
    model: ModelLines | None = None
    trouble: str | None = None
    """Why the output gives no verdict: a regex was too slow, or two verdicts matched."""
    unreadable_model: str | None = None
    """The output that the regex for a model matched, if it is no model.

    It matters only if the verdict is "sat".
    """


class OwnFormReader:
    """A buffer for the end of a solver's output, which the user's regexes search after the run."""

    def __init__(self, patterns: AnswerPatterns, variables: int) -> None:
        self._patterns = patterns
        self._variables = variables
        self._bytes_kept = _BYTES_KEPT + _MORE_BYTES_PER_VARIABLE * variables
        self._streams = {"stdout": Tail(self._bytes_kept), "stderr": Tail(self._bytes_kept)}

    def add(self, stream: Stream, chunk: bytes) -> None:
        """Keep a chunk of the command's stdout or stderr."""
        self._streams[stream].add(chunk)

    def reading(self, result: Path, *, cut_short: bool) -> Reading:
        """Return what the regexes match in the `result` file, stdout or stderr.

        They are searched in that order. A solver that was `cut_short` may have been in the middle
        of a word or of its model, so only its whole lines are searched, and only for a verdict.
        """
        outputs = [self._end_of(result), *map(bytes, self._streams.values())]
        texts = [strip_colour(output).decode(errors="replace") for output in outputs]
        if not cut_short:
            return _search(self._patterns, texts, self._variables)
        whole_lines = [text.rpartition("\n")[0] for text in texts]
        return _search(self._patterns._replace(model=None), whole_lines, self._variables)

    def _end_of(self, path: Path) -> bytes:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - self._bytes_kept, 0))
            return file.read()


def _search(patterns: AnswerPatterns, texts: Sequence[str], variables: int) -> Reading:
    """Return the verdict and the model that a user's regexes find in a solver's outputs.

    Each comes from the first of the `texts` that has a match.
    """
    verdicts: dict[str, str] = {}
    model_parts: list[str] = []
    try:
        with _deadline(_SECONDS_TO_MATCH):
            for text in texts:
                if not verdicts:
                    verdicts = _verdicts_in(text, patterns)
                if patterns.model and not model_parts:
                    model_parts = re.findall(patterns.model, text, re.MULTILINE)
    except TimeoutError:
        return Reading({}, trouble=f"the patterns of `answer` took over {_SECONDS_TO_MATCH} s")
    if len(verdicts) > 1:
        both = " and ".join(f"answer.{key} ({text!r:.40})" for key, text in verdicts.items())
        return Reading(verdicts, trouble=f"both {both} matched, which is no verdict")
    model = ModelLines(variables)
    for part in model_parts:
        literals = literals_in(part)
        if literals is None:
            return Reading(verdicts, unreadable_model=part)
        line = " ".join(map(str, [*literals, 0]))
        model.read(line.encode())
    return Reading(verdicts, model)


def literals_in(text: str) -> list[int] | None:
    """Return the literals of a model in any usual notation, or None if the text is no model."""
    for notation in _NOTATIONS:
        if _SEPARATORS.fullmatch(notation.sub(" ", text)):
            assignments = notation.finditer(text)
            return [_literal(match, position) for position, match in enumerate(assignments, 1)]
    return None


def _literal(assignment: re.Match[str], position: int) -> int:
    """Return the literal that one entry of a printed model stands for, such as `x2 = False`.

    A value with no variable is for the variable numbered `position`.
    """
    variable = int(assignment["variable"] or position)
    return -variable if assignment["value"].lower() in _FALSE else variable


def _verdicts_in(text: str, patterns: AnswerPatterns) -> dict[str, str]:
    """Return the first text that each verdict's pattern matches, for the verdicts that match.

    A match does not count inside a longer match, as "satisfiable" is inside "unsatisfiable".
    """
    matches_by_verdict = {
        verdict: list(re.finditer(pattern, text, re.MULTILINE))
        for verdict, pattern in patterns.as_keys().items()
        if verdict != "model"
    }
    verdicts: dict[str, str] = {}
    for verdict, matches in matches_by_verdict.items():
        for match in matches:
            if not any(_lies_inside(match, others) for others in matches_by_verdict.values()):
                verdicts[verdict] = match[0]
                break
    return verdicts


def _lies_inside(match: re.Match[str], others: Sequence[re.Match[str]]) -> bool:
    """Return whether `match` is part of a longer match in `others`, which are in order."""
    starting_no_later = bisect_right(others, match.start(), key=re.Match.start)
    if not starting_no_later:
        return False
    nearest = others[starting_no_later - 1]  # the others do not overlap, so only this can hold it
    return nearest.end() >= match.end() and nearest.span() != match.span()


@contextmanager
def _deadline(seconds: float) -> Iterator[None]:
    """Raise `TimeoutError` in the block after `seconds`. A user's regex may backtrack for ever."""

    def expire(*_: object) -> None:
        raise TimeoutError

    previous_handler = signal.signal(signal.SIGALRM, expire)
    previous_timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *previous_timer)
        signal.signal(signal.SIGALRM, previous_handler)
