"""Readers for the values that a manifest and the command line have in common."""

import math
import re
from argparse import ArgumentTypeError

MAX_REPEAT = 1000

_AMOUNT = re.compile(r"\s*([0-9.e+]+)\s*(?:([kmgt])(?:(i?)b)?)?\s*", re.IGNORECASE)
_MOST_BARE_MEGABYTES = 10**7


def positive_number(text: object) -> float:
    try:
        number = float(str(text))
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        found = "nothing" if text is None else f"{text!r:.60}"
        raise ValueError(f"expected a positive, finite number such as 1 or 1e3, found {found}")
    return number


def positive_argument(text: str) -> float:
    try:
        return positive_number(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def repeat_argument(text: str) -> int:
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= MAX_REPEAT):
        raise ArgumentTypeError(f"expected a whole number from 1 to {MAX_REPEAT}, found {text!r}")
    return int(text)


def memory_bytes(text: object) -> int:
    """`512`, `512 MB` and `2G` count in thousands, and `2 GiB` in 1024s."""
    if not (match := _AMOUNT.fullmatch(str(text))):
        raise ValueError(f"expected an amount such as 512MB or 2GiB, found {text!r:.60}")
    amount, unit, binary = positive_number(match[1]), match[2], match[3]
    if not unit and amount > _MOST_BARE_MEGABYTES:
        raise ValueError("a bare number counts megabytes, not bytes; write it like 512MB")
    scale: int = (1024 if binary else 1000) ** ("kmgt".index((unit or "m").lower()) + 1)
    return math.ceil(min(amount * scale, 2.0**62))
