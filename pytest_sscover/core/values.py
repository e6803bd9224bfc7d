"""Readers for the values that a manifest and the command line have in common."""

import math
import re
from argparse import ArgumentTypeError
from collections.abc import Callable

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


def as_argument(read: Callable[[str], float]) -> Callable[[str], float]:
    """Make a reader into a type for argparse, which would otherwise drop its message."""

    def argument(text: str) -> float:
        try:
            return read(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return argument


positive_argument = as_argument(positive_number)


def fraction(text: object) -> float:
    """A share of 0 or more, written as `0.05` or `5%`."""
    written = str(text)
    try:
        value = float(written[:-1]) / 100 if written.endswith("%") else float(written)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise ValueError(
            f"expected a fraction or a percentage, such as 0.05 or 5%, found {text!r:.60}"
        )
    return value


def slowdown(text: object) -> float:
    """A limit on a slowdown. A bare `5` is refused, since it would mean 500%."""
    value = fraction(text)
    if value == math.inf or (value >= 1 and not str(text).endswith("%")):
        raise ValueError(f"expected a percentage with its sign, such as 5%, found {text!r:.60}")
    return value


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


def regular_expression(pattern: str) -> re.Pattern[str]:
    """A user's pattern, in which ^ and $ match at each line. A broken one is a `ValueError`."""
    try:
        return re.compile(pattern, re.MULTILINE)
    except (re.error, RecursionError, OverflowError) as error:
        raise ValueError(f"not a regular expression: {error}") from None
