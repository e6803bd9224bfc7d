"""A program's options and their ranges, from its --help as CaDiCaL, Kissat and MiniSat print it."""

import math
import re
from collections.abc import Iterator, Sequence

_NUMBER = r"-?[\d.]*\d(?:e[-+]?\d+|\^\d+)?"
_LONG_SWITCH = re.compile(r"\s*--([\w-]+)=<?bool>?(.*)")
_LONG_RANGE = re.compile(rf"\s*--([\w-]+)=(-?\d+(?:e\d+|\^\d+)?)\.\.(\.|{_NUMBER})(.*)")
_SHORT_SWITCH = re.compile(r"\s*-([\w-]+), -no-\1\b")
_SHORT_RANGE = re.compile(
    rf"\s*-([\w-]+) *= <(int\d*|double)> *"
    rf"([(\[]) *(-?inf|imin|{_NUMBER}) \.\. +(inf|imax|{_NUMBER})([)\]])"
)
# What the solver prints or writes, and the limits at which it gives up.
_CHANGES_THE_PROTOCOL = re.compile(
    r"quiet|verb(ose|osity)?|log.*|report.*|stat(istic)?s|profile|realtime|colors?|help|version"
    r"|binary|.*[dlf]rat|.*drup|veripb|certified.*|proof.*|witness|model|output|partial|solve"
    r"|(max-?)?(cpu|mem(ory)?|time|conflicts?|decisions?|propagations?)-?(lim(it)?|out)?"
)
_SAYS_SO = re.compile(r"\bprint|\b(time|memory|conflict|decision) limit\b|\bgive up\b")
_MOST = 2**31 - 1
_INFINITIES = {".": _MOST, "imax": _MOST, "inf": _MOST, "imin": -_MOST, "-inf": -_MOST}
_JUST_INSIDE = 0.001


def options_in(help_text: str, given: Sequence[str]) -> list[list[str]]:
    """For each option, the ways to set it. One that the `given` arguments set is left out."""
    fixed = {re.sub(r"^-+(no-)?|=.*", "", word) for word in given}
    found = (option for line in help_text.splitlines() for option in _option_in(line))
    return [
        ways
        for name, description, ways in found
        if not (
            name in fixed or _CHANGES_THE_PROTOCOL.fullmatch(name) or _SAYS_SO.search(description)
        )
    ]


def _option_in(line: str) -> Iterator[tuple[str, str, list[str]]]:
    if found := _LONG_SWITCH.match(line):
        yield found[1], found[2], [f"--{found[1]}={value}" for value in ("false", "true")]
    elif found := _LONG_RANGE.match(line):
        name, low, high, description = found.groups()
        values = _whole_values(int(_number(low)), int(_number(high)))
        yield name, description, [f"--{name}={value}" for value in values]
    elif found := _SHORT_SWITCH.match(line):
        yield found[1], "", [f"-{found[1]}", f"-no-{found[1]}"]
    elif found := _SHORT_RANGE.match(line):
        yield found[1], "", [f"-{found[1]}={value:.10g}" for value in _short_values(found)]


def _short_values(found: re.Match[str]) -> Sequence[float]:
    _, kind, opening, low, high, closing = found.groups()
    if kind != "double":
        return _whole_values(int(_number(low)), int(_number(high)))
    least = _number(low) + _JUST_INSIDE * (opening == "(")
    most = _number(high) - _JUST_INSIDE * (closing == ")")
    return least, least, least + min((most - least) / 2, 1), most, most


def _whole_values(low: int, high: int) -> list[int]:
    """Mostly the ends, where an interval or a limit lets rare code run on a small formula."""
    inside = low + 1, low + math.isqrt(max(high - low, 0))
    return [low, low, low, *(value for value in inside if value < high), high, high]


def _number(text: str) -> float:
    base, _, power = text.partition("^")
    return _INFINITIES.get(text) or min(float(base) ** min(int(power or 1), 64), _MOST)
