"""Reading a program's options and their ranges from its --help, for `sscover fuzz --vary-all`.

Two styles are understood. CaDiCaL and Kissat print long options, as `--name=bool` and
`--name=0..100`. MiniSat prints short options, as `-name, -no-name` and `-name = <int32> [0 .. 9]`.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

_NUMBER = r"-?[\d.]*\d(?:e[-+]?\d+|\^\d+)?"
_LONG_SWITCH = re.compile(r"\s*--([\w-]+)=<?bool>?(.*)")
_LONG_RANGE = re.compile(rf"\s*--([\w-]+)=(-?\d+(?:e\d+|\^\d+)?)\.\.(\.|{_NUMBER})(.*)")
_SHORT_SWITCH = re.compile(r"\s*-([\w-]+), -no-\1\b")
_SHORT_RANGE = re.compile(
    rf"\s*-([\w-]+) *= <(int\d*|double)> *"
    rf"([(\[]) *(-?inf|imin|{_NUMBER}) \.\. +(inf|imax|{_NUMBER})([)\]])"
)
# Options that change what the solver prints or writes, or set a limit at which it gives up.
_OUTPUT_OR_LIMIT_NAME = re.compile(
    r"quiet|verb(ose|osity)?|log.*|report.*|stat(istic)?s|profile|realtime|colors?|help|version"
    r"|binary|.*[dlf]rat|.*drup|veripb|certified.*|proof.*|witness|model|output|partial|solve"
    r"|(max-?)?(cpu|mem(ory)?|time|conflicts?|decisions?|propagations?)-?(lim(it)?|out)?"
)
_OUTPUT_OR_LIMIT_DESCRIPTION = re.compile(
    r"\bprint|\b(time|memory|conflict|decision) limit\b|\bgive up\b"
)
_INT_MAX = 2**31 - 1
_UNBOUNDED_ENDS = {
    ".": _INT_MAX,  # as in `0...`
    "imax": _INT_MAX,
    "inf": _INT_MAX,
    "imin": -_INT_MAX,
    "-inf": -_INT_MAX,
}
_MAX_EXPONENT = 64
# How far a value stays from the open end of a range.
_JUST_INSIDE = 0.001


class _Option(NamedTuple):
    """An option that a line of a solver's --help lists."""

    name: str
    description: str
    arguments: list[str]
    """Arguments that each give the option a value. The fuzzer picks a repeated one more often."""


def options_from_help(help_text: str, given: Sequence[str]) -> list[list[str]]:
    """Return, for each option in a program's help, the arguments that set it to various values.

    An option is left out if the `given` arguments set it, or if it changes the output or a limit.
    """
    given_names = {re.sub(r"^-+(no-)?|=.*", "", word) for word in given}
    groups = []
    for line in help_text.splitlines():
        option = _option_in(line)
        if option and option.name not in given_names and not _sets_output_or_limit(option):
            groups.append(option.arguments)
    return groups


def _sets_output_or_limit(option: _Option) -> bool:
    return bool(
        _OUTPUT_OR_LIMIT_NAME.fullmatch(option.name)
        or _OUTPUT_OR_LIMIT_DESCRIPTION.search(option.description)
    )


def _option_in(line: str) -> _Option | None:
    return _long_option_in(line) or _short_option_in(line)


def _long_option_in(line: str) -> _Option | None:
    switch = _LONG_SWITCH.match(line)
    if switch:
        name, description = switch.groups()
        return _Option(name, description, [f"--{name}=false", f"--{name}=true"])
    ranged = _LONG_RANGE.match(line)
    if not ranged:
        return None
    name, low, high, description = ranged.groups()
    values = _integer_values(_number(low), _number(high))
    return _Option(name, description, [f"--{name}={value}" for value in values])


def _short_option_in(line: str) -> _Option | None:
    switch = _SHORT_SWITCH.match(line)
    if switch:
        name = switch[1]
        return _Option(name, "", [f"-{name}", f"-no-{name}"])
    ranged = _SHORT_RANGE.match(line)
    if not ranged:
        return None
    name, kind, opening, low, high, closing = ranged.groups()
    values: Sequence[float]
    if kind == "double":
        least = _number(low) + (_JUST_INSIDE if opening == "(" else 0.0)
        most = _number(high) - (_JUST_INSIDE if closing == ")" else 0.0)
        values = _real_values(least, most)
    else:
        values = _integer_values(_number(low), _number(high))
    return _Option(name, "", [f"-{name}={value:.10g}" for value in values])


def _real_values(least: float, most: float) -> list[float]:
    """Return the values to try for a solver's real option, from a closed range: mostly its ends."""
    inside = least + min((most - least) / 2, 1)
    return [least, least, inside, most, most]


def _integer_values(least: float, most: float) -> list[int]:
    """Return the values to try for a solver's integer option, from a closed range: mostly its ends.

    An extreme interval or limit lets a solver's rare code run on a small formula.
    """
    low, high = int(least), int(most)
    near_low = (low + 1, low + math.isqrt(max(high - low, 0)))
    inside = [value for value in near_low if value < high]
    return [low, low, low, *inside, high, high]


def _number(text: str) -> float:
    """Return the value of a range's end, such as `1e3`, `2^10` or `imax`, capped at 2^31 - 1."""
    if text in _UNBOUNDED_ENDS:
        return _UNBOUNDED_ENDS[text]
    base, _, power = text.partition("^")
    exponent = min(int(power or 1), _MAX_EXPONENT)
    return min(float(base) ** exponent, _INT_MAX)
