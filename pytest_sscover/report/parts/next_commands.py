"""The shell commands with which to study a failed case, from the folder where its run started."""

import os
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analysis.background import Background
from ...core.bundled import solver
from ...core.faults import WRONG_VERDICTS
from ...core.file_names import CASE_FILE_NAME
from ...core.record import Record

# With no manifest, `sscover shrink` gives a run 10 seconds. A slower case might not fit in those.
_QUICK_SECONDS = 2


class Step(NamedTuple):
    """A shell command that a report suggests, with a phrase for its purpose."""

    purpose: str
    command: str


def next_steps(record: Record, background: Background) -> list[Step]:
    """Return the commands that write out, explain and shrink the formula of a failed case.

    The list is empty if the record does not say where its formula comes from, or if only another
    case's evidence shows that its verdict is wrong.
    """
    # Run alone, a command would lack the evidence that another case gave.
    if record.settled and record.settled != record.verdict:
        return []
    if record.family:
        if record.parameters is None:
            return []
        path = _unused_name("case", ".cnf")
        write_out = Step("to write it out", _generate_command(record, path))
        return [write_out, *_steps_on_file(record, path, background)]
    if not (record.manifest or CASE_FILE_NAME.fullmatch(record.instance)):
        return []
    name = record.instance.replace(r":\x3a", "::")  # "::" is escaped, since it splits a pytest id
    path = os.path.normpath(Path(record.manifest).parent / name)
    return list(_steps_on_file(record, path, background))


def shell_path(path: str) -> str:
    """Quote a path for a shell, in a form that no command takes for an option."""
    return shlex.quote(f"./{path}" if path.startswith("-") else path)


def _generate_command(record: Record, path: str) -> str:
    family = record.family or ""
    parameters = record.parameters or {}
    assignments = [f"{name}={value}" for name, value in parameters.items()]
    command = f"sscover generate {shlex.join([family, *assignments])}"
    if ":" in family:  # a user's own family, which is imported from the manifest's folder
        folder = str(Path(record.manifest).parent)
        command += f" --folder {shell_path(folder)}"
    return f"{command} --out {path}"


def _steps_on_file(record: Record, path: str, background: Background) -> Iterator[Step]:
    formula = shell_path(path)
    if solver.dimacs.errors.LENIENT_REMARK in (record.warning or ""):
        formula += " --lenient"
    explain_command = background.explain_command(record, formula) if record.wrong else None
    if explain_command:
        yield Step("to follow the run", explain_command)
    # The manifest's `expect` says nothing of a smaller formula.
    only_against_expect = WRONG_VERDICTS.issuperset(record.failures) and not record.provably_wrong
    if not only_against_expect:
        options = " ".join(_options_to_reproduce(record))
        suffix = ".icnf" if record.calls else ".cnf"
        out = _unused_name("small", suffix, taken=path)
        yield Step("to make it small", f"sscover shrink {formula} {options} --out {out}")


def _options_to_reproduce(record: Record) -> Iterator[str]:
    """Yield the options with which `sscover shrink` runs the solver as the case did."""
    if record.manifest:
        yield f"--manifest {shell_path(record.manifest)}"
    yield f"--solver {shlex.quote(record.label)}"
    if record.run and any("{seed}" in word for word in record.command):
        yield f"--seed {record.run}"
    if record.timeout and _needs_its_timeout(record):
        yield f"--timeout {record.timeout:g}"
    if "over-budget" in record.faults and "c" in record.overrides and record.c is not None:
        yield f"--c {record.c:.12g}"
    if "over-budget" in record.faults and "count" in record.overrides:
        yield f"--count {record.counted}"


def _needs_its_timeout(record: Record) -> bool:
    if record.manifest:  # `sscover shrink` reads the manifest's own timeout
        return "timeout" in record.overrides
    return record.seconds > _QUICK_SECONDS or "timeout" in record.faults


def _unused_name(stem: str, suffix: str, taken: str = "") -> str:
    """Return a file name that is free in the current folder, such as small.cnf or small-2.cnf."""
    name = stem + suffix
    number = 1
    while name == taken or os.path.lexists(name):
        number += 1
        name = f"{stem}-{number}{suffix}"
    return name
