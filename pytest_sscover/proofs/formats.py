"""Guessing a proof's format from its first bytes."""

import re
from pathlib import Path
from typing import Literal, NamedTuple

Format = Literal["DRAT", "LRAT", "FRAT"]

NOT_STEPS = re.compile(rb"^[ \t]*(?:[c%]|o[ \t]+proof\b).*", re.MULTILINE)
"""A regex for a text proof's comments, and the header lines of PicoSAT and of Glucose's forks."""
HEAD_BYTES = 2**16
"""The number of bytes at the start of a proof from which its format is guessed."""

_HEADER = re.compile(rb"(?:(?:%RUP|o[ \t]+proof\b)[^\n\0]*\n)*")
_FRAT = re.compile(rb"\s*[oafrt][ \t]")
_LRAT_LINE = re.compile(rb"\s*[1-9]\d*\s+(?:d\s.*|(?:-?[1-9]\d*\s+)*+0\s+(?:-?[1-9]\d*\s+)*+0\s*)")
_LINES_SAMPLED = 50


class ProofFormatError(ValueError):
    """The error raised at a part of a proof that cannot be parsed."""


class Head(NamedTuple):
    """The beginning of a proof's steps."""

    start: int
    """The offset in the file of the first step, past any header lines."""
    data: bytes
    """The bytes from the first step on, as far as the file's first `HEAD_BYTES` go."""


def head_of(path: Path) -> Head:
    """Return where a proof's steps begin, past any header lines, and their first bytes."""
    with path.open("rb") as file:
        data = file.read(HEAD_BYTES)
    header = _HEADER.match(data)
    start = header.end() if header else 0
    return Head(start, data[start:])


def is_binary(head: bytes) -> bool:
    """Return whether a proof that starts with these bytes is binary, and not text."""
    # Every binary step ends with a zero byte, but one long list of deletions may fill the head.
    return b"\0" in head or (head.startswith(b"d") and not head.isascii())


def likely_format(head: bytes) -> Format:
    """Guess the format of a proof that starts with these bytes.

    The same bytes can be both DRAT and LRAT, so no verdict may rest on the guess.
    """
    if is_binary(head):
        # In DRAT a step follows each zero byte. In LRAT a list of hints follows some.
        pieces = head.split(b"\0")[:-1]
        all_are_steps = all(piece.startswith((b"a", b"d")) for piece in pieces)
        return "DRAT" if pieces and all_are_steps else "LRAT"
    text = NOT_STEPS.sub(b"", head)
    if _FRAT.match(text):
        return "FRAT"
    lines = [line for line in text.splitlines() if line.strip()][:_LINES_SAMPLED]
    lrat_lines = [line for line in lines if _LRAT_LINE.fullmatch(line)]
    return "LRAT" if lines and 2 * len(lrat_lines) >= len(lines) else "DRAT"
