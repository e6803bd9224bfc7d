"""A range such as `{from: 1, to: 2, step: 0.25}`, which stands for a list of numbers."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ...utils.errors import unknown_name_message
from ...utils.parsing import parse_parameter
from ..case import MAX_FORMULAS
from .validation import ManifestError

_KEYS = ("from", "to", "step")


def with_ranges_expanded(values: Iterable[object]) -> list[object]:
    """Return a manifest's values with each range replaced by its numbers, as text.

    A mistake raises `ManifestError`, with a location relative to the range.
    """
    expanded: list[object] = []
    for value in values:
        if isinstance(value, dict):
            expanded += _numbers_in(value, room=MAX_FORMULAS - len(expanded))
        else:
            expanded.append(value)
    return expanded


def _numbers_in(keys: Mapping[str, object], room: int) -> list[str]:
    """Return the numbers of a range, or refuse it if it has more than there is `room` for."""
    for key in keys:
        if key not in _KEYS:
            raise ManifestError([key], unknown_name_message("key of a range", key, _KEYS))
    start = _exact_number("from", keys.get("from"))
    end = _exact_number("to", keys.get("to"))
    step = _exact_number("step", keys.get("step", "1"))
    if step <= 0:
        raise ManifestError(["step"], "expected a step above 0")
    if end < start:
        raise ManifestError(["to"], "the range is empty, since `to` is below `from`")
    count = (end - start) // step + 1
    if count > room:
        raise ManifestError([], f"the range passes the limit of {MAX_FORMULAS:,} formulas")
    return [_as_text(start + index * step) for index in range(count)]


def _exact_number(key: str, text: object) -> Fraction:
    """Return a decimal number as a fraction, since in floats 0.1 + 2 * 0.1 is not 0.3."""
    number = parse_parameter(text) if isinstance(text, str) else None
    if type(number) not in (int, float):
        raise ManifestError([key], "expected a number, as in {from: 1, to: 2, step: 0.25}")
    return Fraction(repr(number))


def _as_text(number: Fraction) -> str:
    """Return the number as a user would write it in a list: 2 and not 2.0."""
    is_whole = number.denominator == 1 or abs(number) > 2**53  # a float so large has no decimals
    return str(round(number)) if is_whole else repr(float(number))
