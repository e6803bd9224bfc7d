"""Parsers for the values that can be given both in a manifest and on the command line."""

import math
import re
from argparse import ArgumentTypeError
from collections.abc import Callable, Mapping

MAX_REPEAT = 1000
"""The most times that a solver may be asked to run on one formula."""

Parameter = str | int | float | bool | None
"""The value of a family's parameter."""

_BOOLEAN_WORDS: Mapping[str, bool] = {"true": True, "false": False}
_AMOUNT = re.compile(r"\s*([0-9.e+]+)\s*(?:([kmgt])(?:(i?)b)?)?\s*", re.IGNORECASE)
_MOST_BARE_MEGABYTES = 10**7
_MOST_BYTES = 2.0**62
_MOST_REPEAT_DIGITS = 8  # `int` raises an error of its own on a very long text


def parse_parameter(text: str) -> Parameter:
    """Return the integer, finite float or boolean that the text spells, or else the text."""
    for kind in (int, float):
        try:
            number = kind(text)
        except ValueError:
            continue
        return number if kind is int or math.isfinite(number) else text
    return _BOOLEAN_WORDS.get(text.lower(), text)


def is_text(parameter: str) -> bool:
    """Return whether a parameter's value, as written, spells neither a number nor a truth value."""
    return isinstance(parse_parameter(parameter), str)


def positive_number(text: object) -> float:
    """Parse a positive, finite number, or raise `ValueError`."""
    try:
        number = float(str(text))
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        found = "nothing" if text is None else f"{text!r:.60}"
        raise ValueError(f"expected a positive, finite number such as 1 or 1e3, found {found}")
    return number


def as_argument(parse: Callable[[str], float]) -> Callable[[str], float]:
    """Wrap a parser as a `type` for argparse, which would hide the message of a `ValueError`."""

    def argument(text: str) -> float:
        try:
            return parse(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return argument


positive_argument = as_argument(positive_number)
"""The argparse `type` for a positive, finite number."""


def fraction(text: object) -> float:
    """Parse a share of 0 or more, written as `0.05` or `5%`, or raise `ValueError`."""
    written = str(text)
    try:
        value = float(written[:-1]) / 100 if written.endswith("%") else float(written)
    except ValueError:
        value = math.nan
    if math.isnan(value) or value < 0:
        raise ValueError(
            f"expected a fraction or a percentage, such as 0.05 or 5%, found {text!r:.60}"
        )
    return value


def lacks_percent_sign(text: object) -> bool:
    """Return whether a share is a bare number of 100% or more, such as `5` for `5%`."""
    return fraction(text) >= 1 and not str(text).endswith("%")


def slowdown(text: object) -> float:
    """Parse a gate's limit as a share, or raise `ValueError`.

    A bare `5` is refused, since it would mean 500%.
    """
    value = fraction(text)
    if value == math.inf or lacks_percent_sign(text):
        raise ValueError(f"expected a percentage with its sign, such as 5%, found {text!r:.60}")
    return value


def repeat_argument(text: str) -> int:
    """Parse a number of runs from 1 to `MAX_REPEAT`, as a `type` for argparse."""
    is_number = text.isdecimal() and len(text) <= _MOST_REPEAT_DIGITS
    if not (is_number and 1 <= int(text) <= MAX_REPEAT):
        raise ArgumentTypeError(f"expected a whole number from 1 to {MAX_REPEAT}, found {text!r}")
    return int(text)


def memory_bytes(text: object) -> int:
    """Parse an amount of memory into bytes, or raise `ValueError`.

    `512 MB` and `2G` count in powers of 1000, and `2 GiB` in powers of 1024. A bare number is
    megabytes.
    """
    match = _AMOUNT.fullmatch(str(text))
    if not match:
        raise ValueError(f"expected an amount such as 512MB or 2GiB, found {text!r:.60}")
    number, unit, is_binary = match.groups()
    amount = positive_number(number)
    if not unit and amount > _MOST_BARE_MEGABYTES:
        raise ValueError("a bare number counts megabytes, not bytes; write it like 512MB")
    base = 1024 if is_binary else 1000
    power = "kmgt".index((unit or "m").lower()) + 1
    scale: int = base**power
    return math.ceil(min(amount * scale, _MOST_BYTES))


def regular_expression(pattern: str) -> re.Pattern[str]:
    """Compile a user's regex so that ^ and $ match at each line, or raise `ValueError`."""
    try:
        return re.compile(pattern, re.MULTILINE)
    except (re.error, RecursionError, OverflowError) as error:
        raise ValueError(f"not a regular expression: {error}") from None
