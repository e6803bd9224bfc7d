"""Which version of a program is on trial, where we know how to ask."""

import hashlib
import re
from functools import cache
from pathlib import Path

import pysat

from ..core.case import Command, Function, Library
from ..process.program import run_program
from ..suite.programs import executable
from .catalogue import PROGRAMS

_SECONDS_TO_TELL = 10
_VERSION = re.compile(r"(?<!\S)[a-z]*[0-9]\S{0,40}")


@cache
def version_of(program: Function | Command | Library | None) -> str | None:
    if isinstance(program, Library):
        return f"python-sat {pysat.__version__}"
    if isinstance(program, Command) and (path := executable(program)):
        return _version_at(Path(path))
    return None


@cache
def _version_at(path: Path) -> str | None:
    if not (known := PROGRAMS.get(path.name)):
        return None
    if known.tells_version:
        told = _first_line([str(path), "--version"])
    else:
        packaged = path.resolve().parent == Path("/usr/bin")
        told = _first_line(["dpkg-query", "--show", str(known.package)]) if packaged else ""
    if version := _VERSION.search(told):
        return version[0]
    return f"sha256:{hashlib.sha256(path.read_bytes()).hexdigest()[:8]}"


def _first_line(arguments: list[str]) -> str:
    printed = bytearray()
    run = run_program(arguments, None, printed.extend, seconds=_SECONDS_TO_TELL)
    return printed.partition(b"\n")[0].decode(errors="replace") if run.ending == 0 else ""
