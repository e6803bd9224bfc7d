"""The commands that take a failed case further, from the folder that its run started in."""

import os
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analysis.background import Background
from ...core.names import DIMACS_NAME
from ...core.record import Record

_WRITTEN_OUT = "case.cnf"


class Step(NamedTuple):
    """A command, and what it is for."""

    purpose: str
    command: str


def steps(record: Record, background: Background) -> list[Step]:
    """There are none if the record does not say where its formula comes from."""
    # Left to itself, a command would lack the evidence that another case gave.
    if record.settled and record.settled != record.verdict:
        return []
    if record.family and record.parameters is not None:
        first = Step("to write it out", _generate(record))
        return [first, *_studies(record, _WRITTEN_OUT, background)]
    if record.family or not (record.manifest or DIMACS_NAME.fullmatch(record.instance)):
        return []
    name = record.instance.replace(r":\x3a", "::")  # which an item's id cannot hold
    path = shell_path(os.path.normpath(Path(record.manifest).parent / name))
    # A file that is read only leniently always has a warning, and the flag harms no other.
    return list(_studies(record, f"{path} --lenient" if record.warning else path, background))


def shell_path(path: str) -> str:
    """Quoted for a shell, and never taken for an option."""
    return shlex.quote(f"./{path}" if path.startswith("-") else path)


def _generate(record: Record) -> str:
    family = record.family or ""
    words = [family, *(f"{name}={value}" for name, value in (record.parameters or {}).items())]
    folder = f" --folder {shell_path(str(Path(record.manifest).parent))}" if ":" in family else ""
    return f"sscover generate {shlex.join(words)}{folder} --out {_WRITTEN_OUT}"


def _studies(record: Record, formula: str, background: Background) -> Iterator[Step]:
    if record.wrong and (command := background.explain_command(record, formula)):
        yield Step("to follow the run", command)
    where = f" --manifest {shell_path(record.manifest)}" if record.manifest else ""
    subject = f"{where} --solver {shlex.quote(record.label)}"
    yield Step("to make it small", f"sscover shrink {formula}{subject} --out small.cnf")
