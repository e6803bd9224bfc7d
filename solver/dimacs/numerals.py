"""From clauses to their decimal text, with no Python object for each literal.

Each number is put together from three pieces of four bytes, which are looked up in tables: the sign
and three digits, four digits, and three digits and a space. A piece is padded with zero bytes, and
all of those are deleted at the end.
"""

import numpy as np
from numpy.typing import NDArray

from ..flat import Flat


def _digits(count: int) -> NDArray[np.uint8]:
    """Return a table of all numbers of `count` digits, without leading zeros and then with them."""
    numbers, places = np.arange(10**count)[:, None], 10 ** np.arange(count)[::-1]
    digits = (numbers // places % 10 + ord("0")).astype(np.uint8)
    return np.concatenate((digits * (numbers >= places), digits))


def _piece(text: bytes) -> np.uint32:
    return np.uint32(np.frombuffer(text, np.uint32)[0])


_HIGH = np.insert(_digits(3), 0, 0, axis=1).view(np.uint32).ravel()
_MIDDLE = _digits(4).view(np.uint32).ravel()
_LOW = np.insert(_digits(3), 3, ord(" "), axis=1).view(np.uint32).ravel()
_LOW[0] = _piece(b"0 \0\0")
_MINUS, _TERMINATOR = _piece(b"-\0\0\0"), _piece(b"0\n\0\0")


def clause_lines(block: Flat) -> bytes:
    """Return the clauses as DIMACS text, each on one line that ends in 0."""
    terminators = block.offsets[1:] + np.arange(block.clause_count)
    is_literal = np.ones(block.literals.size + block.clause_count, np.bool_)
    is_literal[terminators] = False
    numbers = np.zeros(is_literal.size, np.int32)
    numbers[is_literal] = block.literals

    rest = abs(numbers).view(np.uint32)
    tables = (_HIGH, _LOW) if rest.max() < 10**6 else (_HIGH, _MIDDLE, _LOW)
    pieces = np.empty((numbers.size, len(tables)), np.uint32)
    for place in range(len(tables) - 1, 0, -1):
        base = np.uint32(tables[place].size // 2)
        higher = rest // base
        # Where higher digits precede, this points into the half that keeps its leading zeros.
        pieces[:, place] = tables[place].take(np.minimum(rest, rest - higher * base + base))
        rest = higher
    pieces[:, 0] = _HIGH.take(rest) | (numbers < 0) * _MINUS
    pieces[:, -1][terminators] = _TERMINATOR
    return pieces.tobytes().translate(None, b"\0")
