"""The one guard on every file that a user names for output.

An option whose value was forgotten takes the next argument, which may be a manifest or a formula.
So a file is replaced only if it is empty, or is of the kind that is about to be written.
"""

import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, combinations
from pathlib import Path
from typing import NamedTuple

from ..core.errors import UserError
from .files import check_writable, open_text, replacing, write_atomically, writing

_LONGEST_LINE = 2**24
_DESCRIPTOR = re.compile(r"/dev/(std(out|err)|fd/\d+)|/proc/\w+/fd/\d+")


class Kind(NamedTuple):
    """A kind of file that we write."""

    name: str
    recognises: Callable[[Iterator[str]], bool]
    """From a file's lines that are not blank."""


def _is_markdown(lines: Iterator[str]) -> bool:
    return next(lines) == "## sscover\n" and any("Correctness" in line for line in lines)


def _is_page(lines: Iterator[str]) -> bool:
    head = (line.strip() for _, line in zip(range(20), lines, strict=False))
    return next(head) == "<!doctype html>" and "<title>sscover report</title>" in head


def _is_figure(lines: Iterator[str]) -> bool:
    """By the creator in the metadata of a PDF or an SVG."""
    marks = f"/Creator ({CREATOR})", f"<dc:title>{CREATOR}</dc:title>"
    return any(mark in line for line in lines for mark in marks)


def _is_dimacs(lines: Iterator[str]) -> bool:
    """Not its relatives, whose lines of quantifiers or XORs start with a letter."""
    meant = (line for line in map(str.lstrip, lines) if not line.startswith("c"))
    has_header = next(meant, "").split()[:2] == ["p", "cnf"]
    return has_header and not any(line[0].isalpha() for line in meant)


def _is_icnf(lines: Iterator[str]) -> bool:
    meant = (line for line in map(str.lstrip, lines) if not line.startswith("c"))
    return next(meant, "").split() == ["p", "inccnf"]


PAGE = Kind("a web page of sscover's", _is_page)
SPREADSHEET = Kind("a CSV report", lambda lines: next(lines).startswith("suite,instance,digest,"))
MARKDOWN = Kind("a Markdown report", _is_markdown)
LOG_OPENING = "# sscover log of "
RUN_LOG = Kind("a solver's log", lambda lines: next(lines).startswith(LOG_OPENING))
LATEX_OPENING = "% Tables by sscover."
LATEX = Kind("a LaTeX file of sscover's", lambda lines: next(lines).startswith(LATEX_OPENING))
CREATOR = "sscover"
FIGURE = Kind("a figure of sscover's", _is_figure)
DIMACS = Kind("a DIMACS formula", _is_dimacs)
ICNF = Kind("an iCNF sequence", _is_icnf)
REPLAY = Kind("a replay program of sscover's", lambda lines: "by sscover." in next(lines))


class Output:
    """A file to write. It is made before the work, so that a bad path fails at once."""

    def __init__(self, path: Path, kind: Kind, *, recognised: bool = False) -> None:
        """`recognised` says that the caller has just read the file as being of that kind."""
        self.path = path
        self._kind = kind
        self._recognised = _stamp(path) if recognised else None
        """The file as it last was when it was known to be of our kind."""
        with writing(path):
            self.is_stream = is_stream(path)
            """Whether it is only ever added to."""
        if not self.is_stream:
            check_writable(path)
            self._check_kind()

    def write(self, pieces: Iterable[str]) -> None:
        if self.is_stream:
            self.append(pieces)
        else:
            self._check_kind()
            write_atomically(self.path, pieces)
            self._recognised = _stamp(self.path)

    def write_bytes(self, content: bytes) -> None:
        self._check_kind()
        with replacing(self.path) as draft:
            draft.write_bytes(content)

    def append(self, pieces: Iterable[str]) -> None:
        with writing(self.path):
            # Opened anew, a redirected stream would have two positions, and overwrite itself.
            descriptor = _standard_stream(self.path) if self.is_stream else None
            if descriptor:
                sys.stdout.flush()
            with open_text(os.dup(descriptor) if descriptor else self.path, "a") as file:
                file.writelines(pieces)
        self._recognised = self._recognised and _stamp(self.path)

    def _check_kind(self) -> None:
        if (stamp := _stamp(self.path)) == self._recognised:
            return
        with writing(self.path), suppress(FileNotFoundError), self.path.open("rb") as file:
            text = io.TextIOWrapper(file, json.detect_encoding(file.peek(4)[:4]), "replace")
            lines = filter(str.strip, iter(lambda: text.readline(_LONGEST_LINE), ""))
            if (first := next(lines, None)) and not self._kind.recognises(chain([first], lines)):
                raise UserError(
                    f"{self.path} is not {self._kind.name}, and would be lost; choose another file"
                )
        self._recognised = stamp


def _stamp(path: Path) -> tuple[int, int, int] | None:
    with suppress(OSError):
        found = path.stat()
        return found.st_ino, found.st_size, found.st_mtime_ns
    return None


def check_distinct(outputs: Iterable[Output | None]) -> None:
    files = (output.path for output in outputs if output and not output.is_stream)
    for one, other in combinations(files, 2):
        if one.resolve() == other.resolve():
            raise UserError(f"two outputs cannot both go to {one}")


def is_stream(path: Path) -> bool:
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    if summary and os.path.realpath(summary) == os.path.realpath(path):
        return True
    if not path.exists() or path.is_dir():
        return False
    return bool(not path.is_file() or _DESCRIPTOR.fullmatch(str(path)) or _standard_stream(path))


def _standard_stream(path: Path) -> int | None:
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None
