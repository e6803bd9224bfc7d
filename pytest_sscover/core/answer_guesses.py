"""Guessing regexes for a manifest's `answer` key from what a solver printed.

The guesses are only suggestions to the user. No verdict rests on a guess.
"""

import re
from collections.abc import Iterator

from .record import Verdict

_LONGEST_LABEL = 30
_VERDICT_WORDS = (
    re.compile(r"\b(?P<no>un|not )?sat(?:isfiable|isfied)?\b", re.IGNORECASE),
    re.compile(r"\b(?P<no>no )?(?:solution|model)\b", re.IGNORECASE),
)
_THREE_VALUES = re.compile(r"(?i)(?:(?:[-~!¬]?[a-z]?\d+\b|true|false)[,; ]*){3,}")
_VARIABLE_WITH_VALUE = (
    r"(?i)\d+[ :=>-]+(?:true|false)",  # 1: true
    r'(?i)"\d+": *(?:true|false)',  # "1": true
    r"\d+ *(?:=>?|->) *[01]\b",  # 1 = 0
)
_ONE_LITERAL_A_LINE = r"^-?\d+$"


def verdict_guesses(output: str, verdict: Verdict) -> Iterator[str]:
    """Yield a regex for each phrase in the output that may state the verdict, likeliest first."""
    for words in _VERDICT_WORDS:
        for match in reversed(list(words.finditer(output))):
            if bool(match["no"]) == (verdict == "unsat"):
                label = _label_pattern(output[: match.start()])
                yield rf"{label}{match[0]}\b"


def model_guesses(output: str) -> Iterator[str]:
    """Yield a regex for each part of the output that may be a model of three variables or more."""
    yield from (pattern for pattern in _VARIABLE_WITH_VALUE if re.search(pattern, output))
    for match in reversed(list(_THREE_VALUES.finditer(output))):
        is_numbers = re.fullmatch(r"[-\d, ]*", match[0])
        values = r"([-\d, ]*)" if is_numbers else r"([-~!¬\w,; ]*)"
        yield _label_pattern(output[: match.start()]) + values
    if re.search(_ONE_LITERAL_A_LINE, output, re.MULTILINE):
        yield _ONE_LITERAL_A_LINE


def _label_pattern(before: str) -> str:
    """Return a regex for the label that a solver prints before its answer, such as "Result: ".

    The label is the end of the text `before`, without what may vary, such as a number or a path.
    """
    line = before.rpartition("\n")[2]
    label = re.split(r"[\d,/]", line)[-1][-_LONGEST_LABEL:]
    escaped = re.escape(label).replace("\\ ", " ")
    return f"^{escaped}" if label == line else escaped
