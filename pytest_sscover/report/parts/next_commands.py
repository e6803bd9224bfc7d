"""The commands that take a failed case further, from the folder that its run started in."""

import os
import shlex
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...analysis.background import Background
from ...core.bundled import solver
from ...core.names import CASE_FILE_NAME
from ...core.record import WRONG_VERDICTS, Record

# With no manifest, `sscover shrink` gives a run 10 seconds. A slower case might not fit in those.
_QUICK_SECONDS = 2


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
        path = _unused_name("case", ".cnf")
        return [
            Step("to write it out", _generate(record, path)),
            *_studies(record, path, background),
        ]
    if record.family or not (record.manifest or CASE_FILE_NAME.fullmatch(record.instance)):
        return []
    name = record.instance.replace(r":\x3a", "::")  # which an item's id cannot hold
    path = os.path.normpath(Path(record.manifest).parent / name)
    return list(_studies(record, path, background))


def shell_path(path: str) -> str:
    """Quoted for a shell, and never taken for an option."""
    return shlex.quote(f"./{path}" if path.startswith("-") else path)


def _generate(record: Record, path: str) -> str:
    family = record.family or ""
    words = [family, *(f"{name}={value}" for name, value in (record.parameters or {}).items())]
    folder = f" --folder {shell_path(str(Path(record.manifest).parent))}" if ":" in family else ""
    return f"sscover generate {shlex.join(words)}{folder} --out {path}"


def _studies(record: Record, path: str, background: Background) -> Iterator[Step]:
    formula = shell_path(path)
    if solver.dimacs.errors.LENIENT_REMARK in (record.warning or ""):
        formula += " --lenient"
    if record.wrong and (command := background.explain_command(record, formula)):
        yield Step("to follow the run", command)
    # The manifest's `expect` says nothing of a smaller formula.
    wrong_on_its_word_alone = WRONG_VERDICTS.issuperset(record.failures) and not record.refutes
    if not wrong_on_its_word_alone:
        options = " ".join(_options_to_reproduce(record))
        out = _unused_name("small", ".icnf" if record.calls else ".cnf", taken=path)
        yield Step("to make it small", f"sscover shrink {formula} {options} --out {out}")


def _options_to_reproduce(record: Record) -> Iterator[str]:
    """The options with which `sscover shrink` runs the solver as the case did."""
    if record.manifest:
        yield f"--manifest {shell_path(record.manifest)}"
    yield f"--solver {shlex.quote(record.label)}"
    if record.run and any("{seed}" in word for word in record.command):
        yield f"--seed {record.run}"
    if record.timeout and _needs_its_timeout(record):
        yield f"--timeout {record.timeout:g}"
    if "over-budget" in record.faults and "c" in record.overrides:
        yield f"--c {record.c:.12g}"
    if "over-budget" in record.faults and "count" in record.overrides:
        yield f"--count {record.counted}"


def _needs_its_timeout(record: Record) -> bool:
    if record.manifest:  # whose own timeout may be any length
        return "timeout" in record.overrides
    return record.seconds > _QUICK_SECONDS or "timeout" in record.faults


def _unused_name(stem: str, suffix: str, taken: str = "") -> str:
    """A name for a new formula here, such as small.cnf or small-2.cnf, that costs no file."""
    names = (f"{stem}-{number}{suffix}" if number > 1 else stem + suffix for number in count(1))
    return next(name for name in names if name != taken and not os.path.lexists(name))
