"""The guard that keeps an output file from overwriting something of the user's.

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
from itertools import chain, combinations, islice
from pathlib import Path
from typing import NamedTuple

from ..utils.errors import UserError
from .files import check_writable, open_text, replacing, write_atomically, writing

LOG_OPENING = "# sscover log of "
"""The text with which every log of a solver's output starts."""
LATEX_OPENING = "% Tables by sscover."
"""The text with which every LaTeX report starts."""
CREATOR = "sscover"
"""The name that each plot's metadata gives as its creator."""

_LONGEST_LINE = 2**28  # one line of a results file may name all the cases of its run
_LINES_OF_HTML_HEAD = 20
_DESCRIPTOR_PATH = re.compile(r"/dev/(std(out|err)|fd/\d+)|/proc/\w+/fd/\d+")
_STDOUT_AND_STDERR = (1, 2)


class Kind(NamedTuple):
    """A kind of file that the harness writes, and how to recognise such a file."""

    name: str
    """What an error message calls this kind of file, such as "a CSV report"."""
    recognises: Callable[[Iterator[str]], bool]
    """The function that tells from a file's non-blank lines whether the file is of this kind.

    It is always given at least one line.
    """


def _starts_with(opening: str) -> Callable[[Iterator[str]], bool]:
    return lambda lines: next(lines).startswith(opening)


def _is_markdown(lines: Iterator[str]) -> bool:
    return next(lines) == "## sscover\n" and any("Correctness" in line for line in lines)


def _is_page(lines: Iterator[str]) -> bool:
    head = (line.strip() for line in islice(lines, _LINES_OF_HTML_HEAD))
    return next(head) == "<!doctype html>" and "<title>sscover report</title>" in head


def _is_figure(lines: Iterator[str]) -> bool:
    """Return whether the metadata of a PDF or an SVG names the harness as the creator."""
    marks = f"/Creator ({CREATOR})", f"<dc:title>{CREATOR}</dc:title>"
    return any(mark in line for line in lines for mark in marks)


def _is_dimacs(lines: Iterator[str]) -> bool:
    """Return whether the lines are DIMACS CNF, without the quantifiers or XORs of its relatives."""
    content = _without_comments(lines)
    has_header = next(content, "").split()[:2] == ["p", "cnf"]
    return has_header and not any(line[0].isalpha() for line in content)


def _is_icnf(lines: Iterator[str]) -> bool:
    header = next(_without_comments(lines), "")
    return header.split() == ["p", "inccnf"]


def _without_comments(lines: Iterator[str]) -> Iterator[str]:
    return (line for line in map(str.lstrip, lines) if not line.startswith("c"))


PAGE = Kind("a web page of sscover's", _is_page)
SPREADSHEET = Kind("a CSV report", _starts_with("suite,instance,digest,"))
MARKDOWN = Kind("a Markdown report", _is_markdown)
RUN_LOG = Kind("a solver's log", _starts_with(LOG_OPENING))
LATEX = Kind("a LaTeX file of sscover's", _starts_with(LATEX_OPENING))
FIGURE = Kind("a figure of sscover's", _is_figure)
DIMACS = Kind("a DIMACS formula", _is_dimacs)
ICNF = Kind("an iCNF sequence", _is_icnf)
REPLAY = Kind("a replay program of sscover's", lambda lines: "by sscover." in next(lines))


class Output:
    """A file to write, which is never replaced if it holds content of another kind.

    Create the `Output` before doing the work, so that a bad path fails at once.
    """

    def __init__(self, path: Path, kind: Kind, *, recognised: bool = False) -> None:
        """Raise `UserError` if the file is unwritable, or holds another kind of content.

        `recognised` says that the caller has just read the file as being of the right kind.
        """
        self.path = path
        self._kind = kind
        self._recognised_stamp = _stamp(path) if recognised else None
        """The file's stamp when the file was last known to be of the right kind."""
        with writing(path):
            self.is_stream = is_stream(path)
            """Whether the output is only ever appended to, as a pipe or a terminal is."""
        if not self.is_stream:
            check_writable(path)
            self._check_kind()

    def write(self, pieces: Iterable[str]) -> None:
        """Replace the file with the pieces of text in one step, or append them to a stream."""
        if self.is_stream:
            self.append(pieces)
        else:
            self._check_kind()
            write_atomically(self.path, pieces)
            self._recognised_stamp = _stamp(self.path)

    def write_bytes(self, content: bytes) -> None:
        """Replace the file with the bytes in one step."""
        self._check_kind()
        with replacing(self.path) as draft:
            draft.write_bytes(content)

    def append(self, pieces: Iterable[str]) -> None:
        """Add the pieces of text to the end of the file or stream."""
        with writing(self.path):
            # Opened anew, a redirected stream would have two positions, and overwrite itself.
            descriptor = _standard_stream(self.path) if self.is_stream else None
            if descriptor:
                sys.stdout.flush()
            target = os.dup(descriptor) if descriptor else self.path
            with open_text(target, "a") as file:
                file.writelines(pieces)
        if self._recognised_stamp:
            self._recognised_stamp = _stamp(self.path)

    def _check_kind(self) -> None:
        """Raise `UserError` if the file holds another kind of content than is to be written."""
        stamp = _stamp(self.path)
        if stamp == self._recognised_stamp:
            return
        with writing(self.path), suppress(FileNotFoundError), self.path.open("rb") as file:
            encoding = json.detect_encoding(file.peek(4)[:4])  # UTF-8, UTF-16 or UTF-32
            text = io.TextIOWrapper(file, encoding, errors="replace")
            lines = _non_blank_lines(text)
            first = next(lines, None)
            if first and not self._kind.recognises(chain([first], lines)):
                raise UserError(
                    f"{self.path} is not {self._kind.name}, and would be lost; choose another file"
                )
        self._recognised_stamp = stamp


def _non_blank_lines(text: io.TextIOBase) -> Iterator[str]:
    while line := text.readline(_LONGEST_LINE):
        if line.strip():
            yield line


def _stamp(path: Path) -> tuple[int, int, int] | None:
    """Return a value that changes whenever the file does, or None if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def check_distinct(outputs: Iterable[Output | None]) -> None:
    """Raise `UserError` if two of the outputs are the same file. Streams may be shared."""
    files = (output.path for output in outputs if output and not output.is_stream)
    for one, other in combinations(files, 2):
        if one.resolve() == other.resolve():
            raise UserError(f"two outputs cannot both go to {one}")


def is_stream(path: Path) -> bool:
    """Return whether a path must be appended to, and never replaced.

    That is so for a pipe, a device, a file that stdout or stderr is redirected to, and the step
    summary of GitHub Actions.
    """
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    if summary and os.path.realpath(summary) == os.path.realpath(path):
        return True
    if not path.exists() or path.is_dir():
        return False
    if not path.is_file() or _DESCRIPTOR_PATH.fullmatch(str(path)):
        return True
    return _standard_stream(path) is not None


def _standard_stream(path: Path) -> int | None:
    """Return the descriptor of stdout or stderr, if that stream writes to the path."""
    for descriptor in _STDOUT_AND_STDERR:
        with suppress(OSError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None
