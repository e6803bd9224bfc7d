"""Guessing the form of an answer that the harness could not read, and advising the user on it.

The guesses are only suggestions. No verdict rests on a guess.
"""

import re
from collections.abc import Iterator
from typing import get_args

from ...core.record import Record, Verdict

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
# After such a label, even one value is meant as a model.
_LABELLED_VALUES = re.compile(
    r"(?i)\b(?:model|assignment|solution) *[:=][ \[({]*(?P<values>(?:[-~!¬]?[a-z]?\d+[,; ]*)+)"
)
_NUMBERS = r"[-\d, ]*"
_WORDS = r"[-~!¬\w,; ]*"
# A further line of a model starts with a value, and has nothing but values and punctuation.
_FURTHER_LINES = {
    _NUMBERS: rf"(?:\n\s*-?\d{_NUMBERS}(?=\W*$))*",
    _WORDS: r"(?:\n\s*(?:(?:[-~!¬]?[a-zA-Z]?\d+|[Tt]rue|[Ff]alse)\b[,; ]*)+(?=\W*$))*",
}


def gave_no_readable_answer(record: Record) -> bool:
    """Return whether the record's command exited normally, but printed no recognisable answer."""
    return "crash" in record.faults and (record.crash or "").startswith("no answer")


def answer_advice(output: str) -> Iterator[str]:
    """Yield lines that show the standard form of an answer, and an `answer` key for the manifest.

    The key's regexes are guessed from the solver's `output`, or else are placeholders.
    """
    yield "have it print `s SATISFIABLE` and `v 1 -2 3 0`, or `s UNSATISFIABLE`;"
    yield "or give it regular expressions for its own form. To start from:"
    yield "  answer:"
    verdicts: tuple[Verdict, ...] = get_args(Verdict)
    for verdict in verdicts:
        pattern = next(verdict_guesses(output, verdict), f"ITS WORDS FOR {verdict.upper()}")
        yield f"    {verdict}: {_quoted(pattern)}"
    pattern = next(model_guesses(output), "ITS WORDS BEFORE A MODEL(.*)")
    yield f"    model: {_quoted(pattern)}"


def verdict_guesses(output: str, verdict: Verdict) -> Iterator[str]:
    """Yield a regex for each phrase in the output that may state the verdict, likeliest first."""
    for words in _VERDICT_WORDS:
        for match in reversed(list(words.finditer(output))):
            if bool(match["no"]) == (verdict == "unsat"):
                label = _label_pattern(output[: match.start()])
                yield rf"{label}{match[0]}\b"


def model_guesses(output: str) -> Iterator[str]:
    """Yield a regex for each part of the output that may be a model, likeliest first.

    The regex for one line is followed by one that also reads further lines, for a model that wraps.
    """
    yield from (pattern for pattern in _VARIABLE_WITH_VALUE if re.search(pattern, output))
    spans = [match.span() for match in _THREE_VALUES.finditer(output)][::-1]
    spans += [match.span("values") for match in _LABELLED_VALUES.finditer(output)]
    for start, end in spans:
        label = _label_pattern(output[:start])
        values = _NUMBERS if re.fullmatch(_NUMBERS, output[start:end]) else _WORDS
        yield f"{label}({values})"
        yield f"{label}({values}{_FURTHER_LINES[values]})"
    if re.search(_ONE_LITERAL_A_LINE, output, re.MULTILINE):
        yield _ONE_LITERAL_A_LINE


def _quoted(pattern: str) -> str:
    """Put a regex in YAML's single quotes, inside which a backslash needs no escape."""
    return "'" + pattern.replace("'", "''") + "'"


def _label_pattern(before: str) -> str:
    """Return a regex for the label that a solver prints before its answer, such as "Result: ".

    The label is the end of the text `before`, without what may vary, such as a number or a path.
    """
    line = before.rpartition("\n")[2]
    label = re.split(r"[\d,/]", line)[-1][-_LONGEST_LABEL:]
    escaped = re.escape(label).replace("\\ ", " ")
    return f"^{escaped}" if label == line else escaped
