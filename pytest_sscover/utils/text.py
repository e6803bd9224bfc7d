"""Formatting text, paths and numbers for display."""

import math
import os
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context
from pathlib import Path

_MOST_LITERALS_SHOWN = 12
_MOST_DECIMALS = 6


def printable(text: str) -> str:
    """Escape control characters, so that a file name cannot drive a terminal or add a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def relative_path(path: Path | str, start: Path | str = ".") -> str:
    """Return the path from `start`, beginning with ./ or ../ as the path of a program must."""
    relative = os.path.relpath(path, start)
    return relative if relative.partition("/")[0] in (".", "..") else f"./{relative}"


def short_path(path: Path | str) -> str:
    """Return the path as given or relative to the current folder, whichever is shorter."""
    return min(str(path), relative_path(path), key=len)


def plural(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 case" or "1,200 cases"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def compact(number: int) -> str:
    """Abbreviate a number, as in "12k" or "3.4M". Below 10^12, four characters are enough."""
    if number < 10_000:
        return str(number)
    for unit, scale in (("k", 10**3), ("M", 10**6)):
        scaled = number / scale
        if round(scaled) < 1000:
            decimals = 0 if scaled >= 10 else 1
            return f"{scaled:.{decimals}f}{unit}"
    return f"{number / 10**9:.0f}G"


def format_ratio(value: float) -> str:
    """Format a ratio to three significant digits, or with an exponent if very large or small."""
    if value == 0 or 0.01 <= value < 1000:
        return f"{value:.3g}"
    return f"{value:.1e}"


def format_seconds(seconds: float) -> str:
    """Format seconds with one decimal, or with as many as three significant digits need."""
    magnitude = math.floor(math.log10(seconds or 1))
    decimals = min(max(2 - magnitude, 1), _MOST_DECIMALS)
    return f"{seconds:.{decimals}f}"


def percent(share: float) -> str:
    """Format a share as a percentage, with at most three digits unless it is 1,000% or more."""
    return f"{100 * share:.3g}%" if share < 9.99 else f"{share:,.0%}"


def rounded_up(value: float) -> str:
    """Format the value rounded up to three significant digits."""
    ceiling = Context(prec=3, rounding=ROUND_CEILING).create_decimal(repr(value))
    return f"{float(ceiling):.3g}"


def clause_text(clause: tuple[int, ...]) -> str:
    """Format a clause as in "(1 -2 3)", cutting a long clause short."""
    if not clause:
        return "(empty clause)"
    literals = " ".join(str(literal) for literal in clause[:_MOST_LITERALS_SHOWN])
    ellipsis = " ..." if len(clause) > _MOST_LITERALS_SHOWN else ""
    return f"({literals}{ellipsis})"


def last_line(text: str) -> str:
    """Return the text's last line that is not blank, without the whitespace around it."""
    return text.strip().rpartition("\n")[2].strip()


def join_remarks(*remarks: str | None) -> str | None:
    """Join the remarks that are not empty with semicolons, or return None if all are empty."""
    return "; ".join(filter(None, remarks)) or None


def join_names(solvers: Sequence[str], most: int = 4) -> str:
    """Join names as in "a, b and c". If there are more than `most`, return "5 solvers" or such."""
    if len(solvers) > most:
        return f"{len(solvers)} solvers"
    all_but_last = ", ".join(solvers[:-1])
    return " and ".join(part for part in (all_but_last, solvers[-1]) if part)
