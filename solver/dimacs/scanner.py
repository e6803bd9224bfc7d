"""Fast conversion to numbers of text that holds only digits, minus signs and white space."""

import numpy as np
from numpy.typing import NDArray

# Below this many characters, numpy's own parser is the quicker.
_WORTH_WINDOWS = 5_000
_WINDOW = 8
_EACH_BYTE = 0x0101_0101_0101_0101
# Of the characters that can occur, only a digit has the first bit. Of the rest, only "-" has the
# second.
_DIGIT_BIT, _MINUS_BIT = 4, 2
# Neighbouring lanes of this many bits are joined: 1 digit to 2, 2 to 4, and 4 to 8.
_LANES = {8: 0x00FF_00FF_00FF_00FF, 16: 0x0000_FFFF_0000_FFFF, 32: 0x0000_0000_FFFF_FFFF}

# glibc returns freed memory to the system after every block, and fetching it again doubles the time
# of reading. Once it has seen one large allocation freed, it keeps up to twice as much.
np.empty(2**23, np.uint8)


def scan(text: str) -> NDArray[np.int64] | None:
    """Return the numbers in the text, or None if a minus sign is out of place.

    A number that is too large becomes the largest that fits.
    """
    characters = np.frombuffer(f"{' ' * _WINDOW}{text} ".encode(), np.uint8)
    in_word = characters > ord(" ")
    # Both ways below would read "1-2" and "- 1" as numbers.
    if ((characters[1:-1] == ord("-")) & (in_word[:-2] | (characters[2:] < ord("1")))).any():
        return None
    numbers = _short_numbers(characters, in_word) if len(text) >= _WORTH_WINDOWS else None
    return np.fromstring(text, np.int64, sep=" ") if numbers is None else numbers


def _short_numbers(
    characters: NDArray[np.uint8], in_word: NDArray[np.bool_]
) -> NDArray[np.int64] | None:
    """Convert all the digits of each number at once, or return None if any has more than seven.

    The eight characters that end with a word are read as one integer, with the word's last digit in
    the lowest byte.
    """
    windows = np.ndarray(characters.size - _WINDOW + 1, ">i8", characters, strides=1)
    ends_word = in_word[_WINDOW - 1 : -1] > in_word[_WINDOW:]
    window = windows.take(ends_word.nonzero()[0]).astype(np.int64)
    not_digit = ~window >> _DIGIT_BIT & _EACH_BYTE
    if not not_digit.all():
        return None
    before_digits = not_digit & -not_digit
    negative = (window >> _MINUS_BIT & before_digits) != 0
    numbers: NDArray[np.int64] = window & (before_digits - 1) & 0x0F * _EACH_BYTE
    for bits, lower in _LANES.items():
        numbers -= (numbers >> bits & lower) * (2**bits - 10 ** (bits // 8))
    numbers *= 1 - 2 * negative.view(np.int8)
    return numbers


def count_lines(text: str) -> int:
    """Count the line feeds in a block of text, about seven times as fast as `str.count`."""
    return int(np.count_nonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n")))
