"""Users' text and large numbers, made fit to show."""

import os
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context
from pathlib import Path


def printable(text: str) -> str:
    """Spell out control characters, so that a file name cannot drive a terminal or add a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def relative_path(path: Path | str, start: Path | str = ".") -> str:
    """The way from `start` to the path. It begins with ./ or ../, as a program's must."""
    way = os.path.relpath(path, start)
    return way if way.partition("/")[0] in (".", "..") else f"./{way}"


def short_path(path: Path | str) -> str:
    """The path from the present folder, unless it is shorter as it stands."""
    return min(str(path), relative_path(path), key=len)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def compact(number: int) -> str:
    """At most four characters, for numbers below a million million."""
    if number < 10_000:
        return str(number)
    for unit, scale in (("k", 10**3), ("M", 10**6)):
        if round(number / scale) < 1000:
            return (
                f"{number / scale:.0f}{unit}"
                if number >= 10 * scale
                else f"{number / scale:.1f}{unit}"
            )
    return f"{number / 10**9:.0f}G"


def ratio(value: float) -> str:
    return f"{value:.3g}" if 0.01 <= value < 1000 or not value else f"{value:.1e}"


def percent(share: float) -> str:
    """A share as a percentage, of at most three digits unless it is 1,000% or more."""
    return f"{100 * share:.3g}%" if share < 9.99 else f"{share:,.0%}"


def rounded_up(value: float) -> str:
    """The least number of three digits that is not below the value."""
    ceiling = Context(prec=3, rounding=ROUND_CEILING).create_decimal(repr(value))
    return f"{float(ceiling):.3g}"


def clause_text(clause: tuple[int, ...]) -> str:
    if not clause:
        return "(empty clause)"
    return f"({' '.join(map(str, clause[:12]))}{' ...' if len(clause) > 12 else ''})"


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2].strip()


def joined(*remarks: str | None) -> str | None:
    return "; ".join(filter(None, remarks)) or None


def listed(solvers: Sequence[str], most: int = 4) -> str:
    """As "a, b and c", or only their number if there are too many."""
    if len(solvers) > most:
        return f"{len(solvers)} solvers"
    return " and ".join(filter(None, (", ".join(solvers[:-1]), solvers[-1])))
