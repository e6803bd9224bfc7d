"""Telling a proof's format from how it starts."""

import re
from pathlib import Path
from typing import Literal

Format = Literal["DRAT", "LRAT", "FRAT"]

NOT_STEPS = re.compile(rb"^[ \t]*(?:[c%]|o[ \t]+proof\b).*", re.MULTILINE)
"""Comments, and the header lines of PicoSAT and of some forks of Glucose."""
HEAD_BYTES = 2**16

_HEADER = re.compile(rb"(?:(?:%RUP|o[ \t]+proof\b)[^\n\0]*\n)*")
_FRAT = re.compile(rb"\s*[oafrt][ \t]")
_LRAT_LINE = re.compile(rb"\s*[1-9]\d*\s+(?:d\s.*|(?:-?[1-9]\d*\s+)*+0\s+(?:-?[1-9]\d*\s+)*+0\s*)")
_STEPS_SEEN = 50


class ProofFormatError(ValueError):
    """A place in a proof that cannot be read."""


def head_of(path: Path) -> tuple[int, bytes]:
    """Where a proof's steps begin, past any header line, and their first bytes."""
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)
    start = header.end() if (header := _HEADER.match(head)) else 0
    return start, head[start:]


def is_binary(head: bytes) -> bool:
    """Every binary step ends with a zero byte, but a long list of deletions may fill the head."""
    return b"\0" in head or (head.startswith(b"d") and not head.isascii())


def likely_format(head: bytes) -> Format:
    """A few bytes can be both DRAT and LRAT, so this is a guess, and no verdict may rest on it."""
    if is_binary(head):
        pieces = head.split(b"\0")[:-1]  # in LRAT, some are lists of hints
        return (
            "DRAT" if pieces and all(piece.startswith((b"a", b"d")) for piece in pieces) else "LRAT"
        )
    text = NOT_STEPS.sub(b"", head)
    if _FRAT.match(text):
        return "FRAT"
    lines = list(filter(bytes.strip, text.splitlines()))[:_STEPS_SEEN]
    return (
        "LRAT" if 2 * sum(map(bool, map(_LRAT_LINE.fullmatch, lines))) >= len(lines) > 0 else "DRAT"
    )
