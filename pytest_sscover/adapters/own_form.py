"""Reading an answer in a solver's own form, by the regular expressions of the key `answer`."""

import re
import signal
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..process.output import Tail, plain
from ..process.printout import Stream
from .transcript import ModelLines

_SECONDS_TO_MATCH = 10
_BYTES_KEPT, _BYTES_FOR_A_VARIABLE = 2**24, 64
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
    """The regular expressions for each verdict, and for the model."""

    sat: str | None = None
    unsat: str | None = None
    unknown: str | None = None
    model: str | None = None

    def as_keys(self) -> dict[str, str]:
        return {key: pattern for key, pattern in self._asdict().items() if pattern}


class Reading(NamedTuple):
    """What the patterns have found in a solver's output."""

    verdicts: dict[str, str]
    """Each of sat, unsat and unknown that matched, with the text that it matched."""
    model: ModelLines | None = None
    trouble: str | None = None
    """Why no verdict can be read."""
    unreadable_model: str | None = None
    """The text that the model's pattern matched, if it is no model. It matters only on "sat"."""


class OwnFormReader:
    """The keeper of the end of one run's output, for the patterns to search once it is over."""

    def __init__(self, patterns: AnswerPatterns, variables: int) -> None:
        self._patterns, self._variables = patterns, variables
        self._size = _BYTES_KEPT + _BYTES_FOR_A_VARIABLE * variables
        self._streams = {"stdout": Tail(self._size), "stderr": Tail(self._size)}

    def add(self, stream: Stream, chunk: bytes) -> None:
        self._streams[stream].add(chunk)

    def reading(self, result: Path, *, cut_short: bool) -> Reading:
        """Search the result file, then standard output, and then standard error."""
        outputs = [self._end_of(result), *map(bytes, self._streams.values())]
        texts = [plain(output).decode(errors="replace") for output in outputs]
        if not cut_short:
            return _read(self._patterns, texts, self._variables)
        # It may have been stopped in the middle of a word, or of its model.
        whole_lines = [text.rpartition("\n")[0] for text in texts]
        return _read(self._patterns._replace(model=None), whole_lines, self._variables)

    def _end_of(self, path: Path) -> bytes:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - self._size, 0))
            return file.read()


def _read(patterns: AnswerPatterns, texts: Sequence[str], variables: int) -> Reading:
    """The verdict and the model each come from the first of the `texts` that holds one."""
    try:
        with _deadline(_SECONDS_TO_MATCH):
            verdicts = next(filter(None, (_verdicts_in(text, patterns) for text in texts)), {})
            parts = next(filter(None, (_model_parts(text, patterns) for text in texts)), [])
    except TimeoutError:
        return Reading({}, trouble=f"the patterns of `answer` took over {_SECONDS_TO_MATCH} s")
    if len(verdicts) > 1:
        both = " and ".join(f"answer.{key} ({text!r:.40})" for key, text in verdicts.items())
        return Reading(verdicts, trouble=f"both {both} matched, which is no verdict")
    model = ModelLines(variables)
    for part in parts:
        if (literals := literals_in(part)) is None:
            return Reading(verdicts, unreadable_model=part)
        model.read(" ".join(map(str, [*literals, 0])).encode())
    return Reading(verdicts, model)


def literals_in(text: str) -> list[int] | None:
    """The literals of a model in any of the usual notations. None if it holds anything else."""
    for notation in _NOTATIONS:
        if _SEPARATORS.fullmatch(notation.sub(" ", text)):
            return [
                int(found["variable"] or place) * (-1 if found["value"].lower() in _FALSE else 1)
                for place, found in enumerate(notation.finditer(text), 1)
            ]
    return None


def _model_parts(text: str, patterns: AnswerPatterns) -> list[str]:
    return re.findall(patterns.model, text, re.MULTILINE) if patterns.model else []


def _verdicts_in(text: str, patterns: AnswerPatterns) -> dict[str, str]:
    """A match does not count inside a longer one, as "satisfiable" is in "unsatisfiable"."""
    matches = {
        verdict: list(re.finditer(pattern, text, re.MULTILINE))
        for verdict, pattern in patterns.as_keys().items()
        if verdict != "model"
    }
    verdicts: dict[str, str] = {}
    for verdict, own in matches.items():
        free = (m for m in own if not any(_lies_inside(m, others) for others in matches.values()))
        if first := next(free, None):
            verdicts[verdict] = first[0]
    return verdicts


def _lies_inside(match: re.Match[str], others: Sequence[re.Match[str]]) -> bool:
    """Whether a longer match holds this one. The `others` are in order, and do not overlap."""
    if not (place := bisect_right(others, match.start(), key=re.Match.start)):
        return False
    other = others[place - 1]
    return other.end() >= match.end() and other.span() != match.span()


@contextmanager
def _deadline(seconds: float) -> Iterator[None]:
    """Raise `TimeoutError` after so long. A user's pattern may backtrack for ever."""

    def expire(*_: object) -> None:
        raise TimeoutError

    handler = signal.signal(signal.SIGALRM, expire)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)
