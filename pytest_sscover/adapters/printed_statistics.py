"""Reading the figures that a solver prints, such as its number of conflicts."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from ..utils.parsing import regular_expression

Patterns = tuple[tuple[str, str], ...]
"""Each statistic's name, and a regular expression whose one group is its number."""

_COUNT = r"(\d+(?:,\d{3})*)"
CONFLICT_GUESSES = (
    rf"(?i)^c? *conflicts[ \t:=]+{_COUNT}",  # c conflicts: 12
    rf"(?i)(?:^c?|,) *{_COUNT} conflicts\b",  # c 12 conflicts
    rf"(?i)(?:[^a-z\s]|total|number of) +conflicts *[:=] *{_COUNT}",  # decisions=30 conflicts=12
)
"""The usual ways to print conflicts, the likeliest first. None reads "max conflicts: 9"."""


def checked_pattern(pattern: str) -> str:
    """Return the pattern, or raise `ValueError` unless it is a regex with exactly one group."""
    groups = regular_expression(pattern).groups
    if groups != 1:
        raise ValueError(f"expected one group around the number, as in (\\d+), found {groups}")
    return pattern


def statistics_in(output: str, patterns: Iterable[tuple[str, str]]) -> dict[str, int | float]:
    """Return each statistic's value: the last match of its regex in the output, if a number."""
    statistics = {}
    for name, pattern in patterns:
        matches = re.findall(pattern, output, re.MULTILINE)
        number = _number(matches[-1]) if matches else None
        if number is not None:
            statistics[name] = number
    return statistics


def _number(text: str) -> int | float | None:
    """Parse a finite number, which may have commas between its thousands, or return None."""
    if re.fullmatch(r"\d{1,3}(,\d{3})+", text):
        text = text.replace(",", "")
    for parse in (int, float):
        with suppress(ValueError, OverflowError):
            number = parse(text)
            if math.isfinite(number):
                return number
    return None
