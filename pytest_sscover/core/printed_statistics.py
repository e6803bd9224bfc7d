"""Figures that a solver prints, such as its number of conflicts."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from .values import regular_expression

Patterns = tuple[tuple[str, str], ...]
"""Each statistic's name, and a regular expression whose one group is its number."""


def checked_pattern(pattern: str) -> str:
    """Raises `ValueError` if it cannot be used."""
    if (groups := regular_expression(pattern).groups) != 1:
        raise ValueError(f"expected one group around the number, as in (\\d+), found {groups}")
    return pattern


def statistics_in(output: str, patterns: Iterable[tuple[str, str]]) -> dict[str, int | float]:
    """The last match of each pattern, if that is a number."""
    matches = ((name, re.findall(pattern, output, re.MULTILINE)) for name, pattern in patterns)
    numbers = ((name, _number(found[-1])) for name, found in matches if found)
    return {name: number for name, number in numbers if number is not None}


def _number(text: str) -> int | float | None:
    if re.fullmatch(r"\d{1,3}(,\d{3})+", text):
        text = text.replace(",", "")
    for kind in (int, float):
        with suppress(ValueError, OverflowError):
            if math.isfinite(number := kind(text)):
                return number
    return None
