"""Patterns for the key `answer`, guessed from what a solver printed. They judge nothing."""

import re
from collections.abc import Iterator

from .record import Verdict

_LONGEST_LABEL = 30
_VERDICT_WORDS = [
    re.compile(words, re.IGNORECASE)
    for words in (
        r"\b(?P<no>un|not )?sat(?:isfiable|isfied)?\b",
        r"\b(?P<no>no )?(?:solution|model)\b",
    )
]
_THREE_VALUES = re.compile(r"(?i)(?:(?:[-~!¬]?[a-z]?\d+\b|true|false)[,; ]*){3,}")
_PAIRS = r"(?i)\d+[ :=>-]+(?:true|false)", r'(?i)"\d+": *(?:true|false)', r"\d+ *(?:=>?|->) *[01]\b"
_ONE_LITERAL_A_LINE = r"^-?\d+$"


def verdict_guesses(output: str, verdict: Verdict) -> Iterator[str]:
    """A pattern for each phrase in the output that may state that verdict, the likeliest first."""
    for words in _VERDICT_WORDS:
        for found in reversed(list(words.finditer(output))):
            if bool(found["no"]) == (verdict == "unsat"):
                yield rf"{_label(output[: found.start()])}{found[0]}\b"


def model_guesses(output: str) -> Iterator[str]:
    """A pattern for each part of the output that may be a model of three variables or more."""
    yield from (pattern for pattern in _PAIRS if re.search(pattern, output))
    for found in reversed(list(_THREE_VALUES.finditer(output))):
        is_numbers = re.fullmatch(r"[-\d, ]*", found[0])
        values = r"([-\d, ]*)" if is_numbers else r"([-~!¬\w,; ]*)"
        yield _label(output[: found.start()]) + values
    if re.search(_ONE_LITERAL_A_LINE, output, re.MULTILINE):
        yield _ONE_LITERAL_A_LINE


def _label(before: str) -> str:
    """A pattern for the end of this text, without what may vary, such as a number or a path."""
    line = before.rpartition("\n")[2]
    label = re.split(r"[\d,/]", line)[-1][-_LONGEST_LABEL:]
    escaped = re.escape(label).replace("\\ ", " ")
    return f"^{escaped}" if label == line else escaped
