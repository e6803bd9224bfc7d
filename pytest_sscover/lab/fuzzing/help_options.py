"""Reading a program's options and their ranges from its --help, for `sscover fuzz --vary-all`.

Two styles are understood. CaDiCaL and Kissat print long options, as `--name=bool` and
`--name=0..100`. MiniSat prints short options, as `-name, -no-name` and `-name = <int32> [0 .. 9]`.

By default, a solver puts off most of its techniques for thousands of conflicts, and a fuzzed
formula is solved long before. So an option may have *eager* values, which its name, description and
default suggest: a short interval, a high effort, or "on" for what is off.
"""

import math
import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from .variation import ListedOption

_NUMBER = r"-?[\d.]*\d(?:e[-+]?\d+|\^\d+)?"
_LONG_SWITCH = re.compile(r"\s*--([\w-]+)=<?bool>?(.*)")
_LONG_RANGE = re.compile(rf"\s*--([\w-]+)=(-?\d+(?:e\d+|\^\d+)?)\.\.(\.|{_NUMBER})(.*)")
_SHORT_SWITCH = re.compile(r"\s*-([\w-]+), -no-\1\b(.*)")
_SHORT_RANGE = re.compile(
    rf"\s*-([\w-]+) *= <(int\d*|double)> *"
    rf"([(\[]) *(-?inf|imin|{_NUMBER}) \.\. +(inf|imax|{_NUMBER})([)\]])(.*)"
)
# As in "[2e3]", "(default '7')" and "(default: off)".
_DEFAULT = re.compile(rf"(?:\[|\(default:? '?)(true|false|on|off|{_NUMBER})'?[\])]\s*$")
_NAME_OF_A_WAIT = re.compile(r".*(int|interval|init|delay|thresh(old)?|first|margin.*)")
_DESCRIPTION_OF_A_WAIT = re.compile(r"\b(interval|delay|inactive limit)\b")
_NAME_OF_AN_EFFORT = re.compile(r".*eff(ort)?")
# With these, CaDiCaL asks more of its caller than IPASIR can give, and aborts on a right sequence.
_NAMES_BEYOND_IPASIR = ("checkfrozen", "factor")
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
_SWITCH_VALUES = {"false": 0, "off": 0, "true": 1, "on": 1}
# So short a range holds modes, of which 0 is "off".
_MOST_MODES = 5
_LEAST_EFFORT = 10
# Gimsatul allows 65,536, which would bring the machine to a halt.
_MOST_THREADS = 4
_MAX_EXPONENT = 64
# How far a value stays from the open end of a range.
_JUST_INSIDE = 0.001


class _Option(NamedTuple):
    """An option that a line of a solver's --help lists."""

    name: str
    description: str
    """The rest of the option's line, which may end with its default."""
    values: Sequence[float]
    """The values to try, the lowest first. Those of a switch are False and True."""
    dashes: str

    def argument(self, value: float) -> str:
        """Return the argument that gives the option a value."""
        if not isinstance(value, bool):
            return f"{self.dashes}{self.name}={value:.10g}"
        if self.dashes == "--":
            return f"--{self.name}={str(value).lower()}"
        return f"-{self.name}" if value else f"-no-{self.name}"

    def variable(self, value: float, prefix: str) -> str:
        """Return `NAME=VALUE` for the environment variable that gives the option a value."""
        return f"{self.variable_name(prefix)}={value:.10g}"

    def variable_name(self, prefix: str) -> str:
        """Return the name of the option's environment variable, as `CADICAL_ELIMINT`."""
        return prefix + self.name.upper().replace("-", "_")


def options_from_help(
    help_text: str, given: Sequence[str], prefix: str | None = None
) -> list[ListedOption]:
    """Return the ways to set each option in a program's help.

    They are arguments or, with a `prefix`, environment variables whose names start with that. An
    option is left out if `given` sets it in that form, or if it changes the output or a limit.
    """
    given_names = {re.sub(r"^-+(no-)?|=.*", "", word) for word in given}
    listed = []
    for line in help_text.splitlines():
        option = _long_option_in(line) or _short_option_in(line)
        if not option or _sets_output_or_limit(option):
            continue
        if prefix is not None and option.name in _NAMES_BEYOND_IPASIR:
            continue
        name = option.name if prefix is None else option.variable_name(prefix)
        spelt = option.argument if prefix is None else partial(option.variable, prefix=prefix)
        if name not in given_names:
            values = list(map(spelt, _other_values(option)))
            eager_values = list(map(spelt, _eager_values(option)))
            listed.append(ListedOption(values, eager_values))
    return listed


def _other_values(option: _Option) -> Sequence[float]:
    """Return the values to try apart from the default, which a run without the option has."""
    default = _default_of(option)
    return [value for value in option.values if value != default] or option.values


def _eager_values(option: _Option) -> Sequence[float]:
    """Return the values that should make a technique run sooner, more often or longer."""
    least, most = option.values[0], option.values[-1]
    default = _default_of(option)
    if isinstance(least, bool) or most - least <= _MOST_MODES:
        # Some such switches exclude others, so they are not always on.
        return sorted(set(option.values)) if default == 0 else ()
    if _NAME_OF_AN_EFFORT.fullmatch(option.name):
        return [min(factor * max(default or 0, _LEAST_EFFORT), most) for factor in (10, 100)]
    if _NAME_OF_A_WAIT.fullmatch(option.name) or _DESCRIPTION_OF_A_WAIT.search(option.description):
        return [least + step for step in (0, 0, 0, 1, 3, 10) if least + step <= most]
    return ()


def _default_of(option: _Option) -> float | None:
    default = _DEFAULT.search(option.description)
    if not default:
        return None
    return _SWITCH_VALUES[default[1]] if default[1] in _SWITCH_VALUES else _number(default[1])


def _sets_output_or_limit(option: _Option) -> bool:
    return bool(
        _OUTPUT_OR_LIMIT_NAME.fullmatch(option.name)
        or _OUTPUT_OR_LIMIT_DESCRIPTION.search(option.description)
    )


def _long_option_in(line: str) -> _Option | None:
    switch = _LONG_SWITCH.match(line)
    if switch:
        name, description = switch.groups()
        return _Option(name, description, (False, True), "--")
    ranged = _LONG_RANGE.match(line)
    if not ranged:
        return None
    name, low, high, description = ranged.groups()
    values = _integer_values(name, _number(low), _number(high))
    return _Option(name, description, values, "--")


def _short_option_in(line: str) -> _Option | None:
    switch = _SHORT_SWITCH.match(line)
    if switch:
        name, description = switch.groups()
        return _Option(name, description, (False, True), "-")
    ranged = _SHORT_RANGE.match(line)
    if not ranged:
        return None
    name, kind, opening, low, high, closing, description = ranged.groups()
    values: Sequence[float]
    if kind == "double":
        least = _number(low) + (_JUST_INSIDE if opening == "(" else 0.0)
        most = _number(high) - (_JUST_INSIDE if closing == ")" else 0.0)
        values = _real_values(least, most)
    else:
        values = _integer_values(name, _number(low), _number(high))
    return _Option(name, description, values, "-")


def _real_values(least: float, most: float) -> list[float]:
    """Return the values to try for a real option, from a closed range: mostly its ends."""
    inside = least + min((most - least) / 2, 1)
    return [least, least, inside, most, most]


def _integer_values(name: str, least: float, most: float) -> list[int]:
    """Return the values to try for an integer option, from a closed range: mostly its ends.

    An extreme interval or limit lets a solver's rare code run on a small formula.
    """
    low, high = int(least), int(most)
    if name.endswith("threads"):
        high = max(min(high, _MOST_THREADS), low)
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
