"""Reading text or binary LRAT into arrays, a block at a time.

A step is `ID LITERALS 0 HINTS 0`, which adds a lemma, or `ID d IDS 0`, which deletes clauses. The
binary form starts them with the bytes `a` and `d`, and gives a deletion no ID. Both forms are read
into *codes*, as the binary form has them: twice a number's size, plus 1 if it is negative.
"""

import re
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from ..core.bundled import solver
from .flat_lists import Lists, Numbers, ranges
from .formats import NOT_STEPS, ProofFormatError, head_of, is_binary

_scan: Callable[[str], Numbers | None] = import_module(f"{solver.__name__}.dimacs.scanner").scan
_BLOCK = 2**17
_MOST_BYTES, _MOST_DIGITS = 8, 16
_ADD, _DELETE = b"ad"
_D_AS_A_NUMBER = 10**_MOST_DIGITS
_PLAIN = b"0123456789- \t\r\nd"
_WHOLE_WORDS = re.compile(rb"(?:\s*+(?:d|0|-?[1-9]\d{0,15})(?!\S))*+\s*")


class Steps(NamedTuple):
    """The steps in one block of a proof."""

    numbers: Numbers
    """Of the steps that add a lemma, counted from 1 through the whole proof."""
    ids: Numbers
    lemmas: Lists
    hints: Lists
    deletion_numbers: Numbers
    deletions: Lists


def steps_in(path: Path) -> Iterator[Steps]:
    start, head = head_of(path)
    binary, done, pending = is_binary(head), 0, list[Numbers]()
    with path.open("rb") as file:
        file.seek(start)
        for codes, damage in (_binary_codes if binary else _text_codes)(file):
            pending.append(codes)
            if not codes.all():  # which spares copying a step that spans many blocks
                steps, rest, bad_step = _whole_steps(np.concatenate(pending), done, binary=binary)
                done, pending = done + steps.ids.size + steps.deletion_numbers.size, [rest]
                damage = bad_step or damage
                yield steps
            if damage:
                raise ProofFormatError(f"step {done + 1:,} {damage}")
    if any(codes.size for codes in pending):
        raise ProofFormatError(f"step {done + 1:,} is cut short")


def signed(codes: list[int]) -> tuple[int, ...]:
    return tuple(-(code >> 1) if code & 1 else code >> 1 for code in codes)


def as_text(path: Path) -> Iterator[str]:
    def words(lists: Lists, row: int) -> str:
        return " ".join(map(str, (*signed(lists.at(row)), 0)))

    for numbers, ids, lemmas, hints, deletion_numbers, deletions in steps_in(path):
        lines = {n: f"1 d {words(deletions, row)}" for row, n in enumerate(deletion_numbers)}
        for row, number in enumerate(numbers):
            lines[number] = f"{ids[row] // 2} {words(lemmas, row)} {words(hints, row)}"
        yield from (f"{lines[number]}\n" for number in sorted(lines))


def _whole_steps(codes: Numbers, done: int, *, binary: bool) -> tuple[Steps, Numbers, str | None]:
    """The steps, the codes that are left over, and what is wrong with those if anything is."""
    ends = np.flatnonzero(codes == 0)
    starts = np.concatenate([[0], ends[:-1] + 1])
    first, second = codes[starts], codes[np.minimum(starts + 1, ends)]
    # Between two zeros stands a deletion, a lemma, or the hints of the lemma before.
    deletes = first == _DELETE if binary else second == 2 * _D_AS_A_NUMBER
    places = np.arange(ends.size)
    after_deletion = places - np.maximum.accumulate(np.where(deletes, places, -1))
    adds = after_deletion % 2 == 1
    opens = ~np.concatenate([[False], adds[:-1]])
    ids = second if binary else first
    bad = adds & ((ids == 0) | (ids % 2 == 1) | (binary & (first != _ADD)))
    whole = int(bad.argmax()) if bad.any() else ends.size - int(adds[-1])
    numbers = done + opens.cumsum()
    added, deleted = np.flatnonzero(adds[:whole]), np.flatnonzero((opens & deletes)[:whole])
    codes32 = codes.astype(np.int32) if codes.max() < 2**31 else codes

    def lists(pieces: Numbers, skipped: int) -> Lists:
        indices, offsets = ranges(starts[pieces] + skipped, ends[pieces] - starts[pieces] - skipped)
        return Lists(codes32[indices], offsets)

    steps = Steps(
        numbers[added],
        ids[added],
        lists(added, 1 + binary),
        lists(added + 1, 0),
        numbers[deleted],
        lists(deleted, 2 - binary),
    )
    rest = codes[ends[whole - 1] + 1 :] if whole else codes
    return steps, rest, "is not a step of LRAT" if bad.any() else None


def _binary_codes(file: IO[bytes]) -> Iterator[tuple[Numbers, str | None]]:
    """Each block's codes, and what is wrong after them if anything is.

    A code is written in groups of 7 bits from the lowest. The top bit says that another follows.
    """
    unread = b""
    while block := file.read(_BLOCK):
        data = np.frombuffer(unread := unread + block, np.uint8)
        ends = np.flatnonzero(data < 128)
        lengths = np.diff(ends, prepend=-1)
        unread = unread[ends[-1] + 1 :] if ends.size else unread
        huge = len(unread) >= _MOST_BYTES
        if lengths.max(initial=0) > _MOST_BYTES:
            first = (lengths > _MOST_BYTES).argmax()
            ends, lengths, huge = ends[:first], lengths[:first], True
        codes, low_bits = data[ends].astype(np.int64), data & 127
        for back in range(1, lengths.max(initial=0)):
            codes = np.where(
                lengths > back, codes << 7 | low_bits.take(ends - back, mode="clip"), codes
            )
        yield codes, "holds a huge number" if huge else None
    if unread:
        yield np.empty(0, np.int64), "is cut short"


def _text_codes(file: IO[bytes]) -> Iterator[tuple[Numbers, str | None]]:
    """Each block's codes, and what is wrong after them if anything is."""
    while block := b"".join(file.readlines(_BLOCK)):
        if odd := block.translate(None, _PLAIN):
            odd = (block := NOT_STEPS.sub(b"", block)).translate(None, _PLAIN)
        numbers = None if odd else _numbers(block)
        damage = None
        if numbers is None:  # the slow way, which finds the word
            good = words.end() if (words := _WHOLE_WORDS.match(block)) else 0
            word = b"".join(block[good : good + 20].split()[:1]).decode(errors="replace")
            is_huge = word.lstrip("-").isdecimal() and len(word) > _MOST_DIGITS
            damage = "holds a huge number" if is_huge else f"holds {word!r}, which is no number"
            numbers = _numbers(block[:good])
        assert numbers is not None
        yield abs(numbers) << 1 | (numbers < 0), damage


def _numbers(text: bytes) -> Numbers | None:
    """With a number of its own for `d`. None if a word is no number, or a huge one."""
    if not text.strip():
        return np.empty(0, np.int64)
    numbers = _scan(text.replace(b"d", b" 0 ").decode())
    if numbers is None or max(int(numbers.max()), -int(numbers.min())) >= _D_AS_A_NUMBER:
        return None
    if b"d" in text:
        characters = np.frombuffer(b" " + text, np.uint8)
        in_word = characters > ord(" ")
        initials = characters[1:][in_word[1:] > in_word[:-1]]
        if initials.size != numbers.size:  # a d is joined to a number
            return None
        numbers[initials == ord("d")] = _D_AS_A_NUMBER
    return numbers
