"""Reading a proof as steps: text or binary DRAT, PicoSAT's RUP file, or CryptoMiniSat's FRAT."""

from collections.abc import Iterator
from pathlib import Path

from .formats import NOT_STEPS, ProofFormatError, head_of, is_binary, likely_format

Step = tuple[str, list[int]]
"""A step of a DRAT proof: "a" to add or "d" to delete, and the literals of the clause."""

_LONGEST_NUMBER_BITS = 63


def steps_in(path: Path) -> Iterator[Step]:
    """Return an iterator over a proof's steps, which raises `ProofFormatError` at a bad step."""
    head = head_of(path)
    proof = path.read_bytes()[head.start :]
    if is_binary(proof):
        return _binary_steps(proof)
    text = NOT_STEPS.sub(b"", proof)
    return _frat_steps(text) if likely_format(head.data) == "FRAT" else _text_steps(text)


def _binary_steps(proof: bytes) -> Iterator[Step]:
    """Yield the steps of binary DRAT: each is `a` or `d`, its literals, and a zero byte.

    A literal is twice its variable, plus 1 if negative. It is written in groups of 7 bits from the
    lowest, and a byte's top bit says that another group follows.
    """
    *steps, unfinished = proof.split(b"\0")
    for number, step in enumerate(steps, 1):
        if not step.startswith((b"a", b"d")) or step[-1] > 0x7F:
            raise ProofFormatError(f"step {number} is not binary DRAT")
        literals = []
        value = shift = 0
        for byte in step[1:]:
            if byte > 0x7F:
                value |= (byte & 0x7F) << shift
                shift += 7
                if shift > _LONGEST_NUMBER_BITS:
                    raise ProofFormatError(f"step {number} holds a huge number")
            else:
                value |= byte << shift
                literals.append(-(value >> 1) if value & 1 else value >> 1)
                value = shift = 0
        if 0 in literals:
            raise ProofFormatError(f"step {number} is not binary DRAT")
        yield chr(step[0]), literals
    if unfinished.strip():
        raise ProofFormatError(f"its last step, {len(steps) + 1}, is cut short")


def _text_steps(text: bytes) -> Iterator[Step]:
    """Yield the steps of text DRAT, in which a step may span lines or share a line."""
    kind = "a"
    literals: list[int] = []
    for number, line in enumerate(text.split(b"\n"), 1):
        for word in line.split():
            if word == b"d" and kind == "a" and not literals:
                kind = "d"
                continue
            literal = _integer(word, number)
            if literal:
                literals.append(literal)
            else:
                yield kind, literals
                kind = "a"
                literals = []
    if literals or kind == "d":
        raise ProofFormatError(f"its last step, on line {number}, is cut short")


def _frat_steps(text: bytes) -> Iterator[Step]:
    """Yield the additions and deletions of text FRAT, as steps of DRAT.

    The clauses that the proof calls original are skipped: only the formula's own may be used.
    """
    for number, line in enumerate(text.split(b"\n"), 1):
        kind, *words = line.split() or [b"o"]  # a blank line is skipped as an original clause is
        if kind in (b"a", b"d"):
            if b"0" not in words[1:]:
                raise ProofFormatError(f"the step on line {number} is cut short")
            # The literals stand between the clause's id and a 0, which any hints follow.
            end = words.index(b"0", 1)
            yield kind.decode(), [_integer(word, number) for word in words[1:end]]
        elif kind not in (b"o", b"f", b"r", b"t"):
            raise ProofFormatError(f"line {number} is not a step of FRAT")


def _integer(word: bytes, line: int) -> int:
    try:
        return int(word)
    except ValueError:
        text = word[:20].decode(errors="replace")
        raise ProofFormatError(f"line {line} holds {text!r}, which is not a literal") from None
