"""Reading text or binary LRAT into arrays, a block at a time.

A step is `ID LITERALS 0 HINTS 0`, which adds a lemma, or `ID d IDS 0`, which deletes clauses. The
binary form starts them with the bytes `a` and `d`, and gives a deletion no ID. Both forms are read
into *codes*, as the binary form has them: twice a number's magnitude, plus 1 if it is negative.
"""

import re
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from ..utils.bundled import solver
from .flat_lists import Lists, Numbers, ranges
from .formats import NOT_STEPS, ProofFormatError, head_of, is_binary

_scan: Callable[[str], Numbers | None] = import_module(f"{solver.__name__}.dimacs.scanner").scan
_BLOCK = 2**17
_MOST_BYTES = 8
_MOST_DIGITS = 16
_ADD = ord("a")
_DELETE = ord("d")
# The number that stands for the `d` of a text proof. It is too long for the proof to hold.
_D_AS_A_NUMBER = 10**_MOST_DIGITS
_STEP_CHARACTERS = b"0123456789- \t\r\nd"
_VALID_WORDS = re.compile(rb"(?:\s*+(?:d|0|-?[1-9]\d{0,15})(?!\S))*+\s*")


class Steps(NamedTuple):
    """The steps in one block of a proof, as arrays. Every id and literal is stored as a code."""

    numbers: Numbers
    """The number of each step that adds a lemma, counted from 1 through the whole proof."""
    ids: Numbers
    """The id that the proof gives each lemma."""
    lemmas: Lists
    """The literals of each lemma."""
    hints: Lists
    """The clause ids that each lemma gives as its hints.

    An odd code is a negative hint, which names a candidate of RAT.
    """
    deletion_numbers: Numbers
    """The number of each step that deletes clauses, counted from 1 through the whole proof."""
    deletions: Lists
    """The ids of the clauses that each deleting step removes."""


class _Decoded(NamedTuple):
    """The codes in one block of a file, as far as they can be read."""

    codes: Numbers
    damage: str | None
    """Why the file cannot be read further, in words that follow "step N", or None if it can."""


class _Parsed(NamedTuple):
    """The whole steps at the start of some codes, and the codes left over."""

    steps: Steps
    rest: Numbers
    damage: str | None
    """What is wrong with the first unparsed step, or None if it is unfinished."""


def steps_in(path: Path) -> Iterator[Steps]:
    """Yield an LRAT proof's steps, a block at a time.

    `ProofFormatError` is raised at a bad step, but only after all earlier steps have been yielded.
    """
    head = head_of(path)
    binary = is_binary(head.data)
    decode = _binary_codes if binary else _text_codes
    steps_read = 0
    pending: list[Numbers] = []
    with path.open("rb") as file:
        file.seek(head.start)
        for codes, damage in decode(file):
            pending.append(codes)
            if not codes.all():  # with no 0 no step ends, and a long step is not copied in vain
                steps, rest, bad_step = _parse(np.concatenate(pending), steps_read, binary=binary)
                steps_read += steps.ids.size + steps.deletion_numbers.size
                pending = [rest]
                damage = bad_step or damage
                yield steps
            if damage:
                raise ProofFormatError(f"step {steps_read + 1:,} {damage}")
    if any(codes.size for codes in pending):
        raise ProofFormatError(f"step {steps_read + 1:,} is cut short")


def signed(codes: list[int]) -> tuple[int, ...]:
    """Return the signed numbers that the codes stand for: [2, 5] gives (1, -2)."""
    return tuple(-(code >> 1) if code & 1 else code >> 1 for code in codes)


def as_text(path: Path) -> Iterator[str]:
    """Yield the lines of an LRAT proof in the text form, whichever form its file has."""

    def words(lists: Lists, row: int) -> str:
        numbers = signed(lists.at(row))
        return " ".join(map(str, (*numbers, 0)))

    for steps in steps_in(path):
        lines = {}
        for row, number in enumerate(steps.deletion_numbers):
            lines[number] = f"1 d {words(steps.deletions, row)}"  # a deletion's own id is ignored
        for row, number in enumerate(steps.numbers):
            lemma_id = steps.ids[row] // 2
            lines[number] = f"{lemma_id} {words(steps.lemmas, row)} {words(steps.hints, row)}"
        yield from (f"{lines[number]}\n" for number in sorted(lines))


def _parse(codes: Numbers, steps_before: int, *, binary: bool) -> _Parsed:
    """Split some codes, which hold at least one 0, into whole steps and a remainder.

    Each 0 ends a *piece*: a deletion, a lemma, or the hints of the lemma before. After a deletion,
    lemmas and hints alternate, so a piece's distance from the last deletion tells which it is.
    Hints that happen to look like a deletion do no harm, since a new step follows either.
    """
    ends = np.flatnonzero(codes == 0)
    starts = np.concatenate([[0], ends[:-1] + 1])
    first_codes = codes[starts]
    second_codes = codes[np.minimum(starts + 1, ends)]
    if binary:  # a ID LITERALS, or d IDS
        looks_like_deletion = first_codes == _DELETE
        ids = second_codes
        lemma_prefix, deletion_prefix = 2, 1
    else:  # ID LITERALS, or ID d IDS
        looks_like_deletion = second_codes == 2 * _D_AS_A_NUMBER
        ids = first_codes
        lemma_prefix, deletion_prefix = 1, 2

    pieces = np.arange(ends.size)
    last_deletion = np.maximum.accumulate(np.where(looks_like_deletion, pieces, -1))
    is_lemma = (pieces - last_deletion) % 2 == 1
    starts_a_step = ~np.concatenate([[False], is_lemma[:-1]])
    is_deletion = starts_a_step & looks_like_deletion
    step_numbers = steps_before + starts_a_step.cumsum()

    id_is_invalid = (ids == 0) | (ids % 2 == 1)
    is_bad = is_lemma & (id_is_invalid | (binary & (first_codes != _ADD)))
    if is_bad.any():
        whole_pieces = int(is_bad.argmax())
        damage = "is not a step of LRAT"
    else:
        whole_pieces = ends.size - int(is_lemma[-1])  # a last lemma has yet to get its hints
        damage = None
    lemmas = np.flatnonzero(is_lemma[:whole_pieces])
    deletions = np.flatnonzero(is_deletion[:whole_pieces])
    compact_codes = codes.astype(np.int32) if codes.max() < 2**31 else codes

    def contents(chosen: Numbers, prefix: int) -> Lists:
        """Return the codes in the chosen pieces, without the first `prefix` codes of each."""
        content_starts = starts[chosen] + prefix
        indices, offsets = ranges(content_starts, ends[chosen] - content_starts)
        return Lists(compact_codes[indices], offsets)

    steps = Steps(
        numbers=step_numbers[lemmas],
        ids=ids[lemmas],
        lemmas=contents(lemmas, lemma_prefix),
        hints=contents(lemmas + 1, 0),
        deletion_numbers=step_numbers[deletions],
        deletions=contents(deletions, deletion_prefix),
    )
    rest = codes[ends[whole_pieces - 1] + 1 :] if whole_pieces else codes
    return _Parsed(steps, rest, damage)


def _binary_codes(file: IO[bytes]) -> Iterator[_Decoded]:
    """Yield the codes in each block of a binary file.

    A code is written in groups of 7 bits from the lowest. A byte's top bit says that another group
    follows.
    """
    unread = b""
    while block := file.read(_BLOCK):
        unread += block
        data = np.frombuffer(unread, np.uint8)
        ends = np.flatnonzero(data < 0x80)
        lengths = np.diff(ends, prepend=-1)
        if ends.size:
            unread = unread[ends[-1] + 1 :]
        has_huge_number = len(unread) >= _MOST_BYTES
        if lengths.max(initial=0) > _MOST_BYTES:
            has_huge_number = True
            first_huge = (lengths > _MOST_BYTES).argmax()
            ends = ends[:first_huge]
            lengths = lengths[:first_huge]

        # Start from each code's last byte, which is its highest, and shift in those before it.
        codes = data[ends].astype(np.int64)
        groups = data & 0x7F
        for back in range(1, lengths.max(initial=0)):
            longer = codes << 7 | groups.take(ends - back, mode="clip")
            codes = np.where(lengths > back, longer, codes)
        yield _Decoded(codes, "holds a huge number" if has_huge_number else None)
    if unread:
        yield _Decoded(np.empty(0, np.int64), "is cut short")


def _text_codes(file: IO[bytes]) -> Iterator[_Decoded]:
    """Yield the codes in each block of lines of a text file."""
    while block := b"".join(file.readlines(_BLOCK)):
        foreign = block.translate(None, _STEP_CHARACTERS)
        if foreign:  # only then can there be comments, which are slow to look for
            block = NOT_STEPS.sub(b"", block)
            foreign = block.translate(None, _STEP_CHARACTERS)
        numbers = None if foreign else _numbers_in(block)
        damage = None
        if numbers is None:  # the slow way, which finds the bad word
            valid_words = _VALID_WORDS.match(block)
            valid_end = valid_words.end() if valid_words else 0
            damage = _damage_at(block, valid_end)
            numbers = _numbers_in(block[:valid_end])
        assert numbers is not None
        yield _Decoded(abs(numbers) << 1 | (numbers < 0), damage)


def _damage_at(text: bytes, start: int) -> str:
    """Return what is wrong with the word at `start` of a text proof, worded to follow "step N"."""
    words = text[start : start + 20].split()
    word = words[0].decode(errors="replace") if words else ""
    is_huge = word.lstrip("-").isdecimal() and len(word) > _MOST_DIGITS
    return "holds a huge number" if is_huge else f"holds {word!r}, which is no number"


def _numbers_in(text: bytes) -> Numbers | None:
    """Return the numbers in some text, or None if a word is no number or is huge.

    The word `d`, which marks a deletion, gives `_D_AS_A_NUMBER`.
    """
    if not text.strip():
        return np.empty(0, np.int64)
    numbers = _scan(text.replace(b"d", b" 0 ").decode())
    if numbers is None:
        return None
    largest_magnitude = max(int(numbers.max()), -int(numbers.min()))
    if largest_magnitude >= _D_AS_A_NUMBER:
        return None
    if b"d" in text:
        characters = np.frombuffer(b" " + text, np.uint8)
        in_word = characters > ord(" ")
        starts_a_word = in_word[1:] > in_word[:-1]
        initials = characters[1:][starts_a_word]
        if initials.size != numbers.size:  # a d is joined to a number
            return None
        numbers[initials == ord("d")] = _D_AS_A_NUMBER
    return numbers
