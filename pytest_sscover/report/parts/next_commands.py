"""The shell commands with which to study a failed case, from the folder where its run started."""

import os
import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...analysis.background import Background
from ...core.faults import WRONG_VERDICTS
from ...core.record import Record
from ...utils.bundled import solver
from ...utils.file_names import CASE_FILE_NAME
from ...utils.parsing import Parameter, is_text

# With no manifest, `sscover shrink` gives a run 10 seconds. A slower case might not fit in those.
_QUICK_SECONDS = 2
# `shlex.quote` would also quote a placeholder, which makes the command hard to read.
_NEEDS_NO_QUOTES = re.compile(r"[\w{}=./+-]+")


class Step(NamedTuple):
    """A shell command that a report suggests, with a phrase for its purpose."""

    purpose: str
    command: str

    def __str__(self) -> str:
        return f"{self.purpose}: {self.command}"


def next_steps(record: Record, background: Background) -> list[Step]:
    """Return the commands that write out, explain and shrink the formula of a failed case.

    The list is empty if the record does not say where its formula comes from, or if only another
    case's evidence shows that its verdict is wrong. A shuffled copy is written out even then.
    """
    # Run alone, a command would lack the evidence that another case gave.
    if record.settled and record.settled != record.verdict:
        return write_out_steps(record) if record.shuffled else []
    write_out = write_out_steps(record)
    path = _written_path(record) if write_out else _path_of_file(record)
    return [*write_out, *_steps_on_file(record, path, background)] if path else []


def write_out_steps(record: Record) -> list[Step]:
    """Return the command that writes a generated formula or a shuffled copy, if that is known."""
    path = _path_of_file(record)
    if record.family and record.parameters is not None:
        command = _generate_command(record)
    elif record.shuffled and path:
        command = f"sscover shuffle {_file_argument(record, path)}"
    else:
        return []
    if record.shuffled:
        command += f" --copy {record.run}"
    return [Step("to write it out", f"{command} --out {_written_path(record)}")]


def shell_path(path: str) -> str:
    """Quote a path for a shell, in a form that no command takes for an option."""
    return shlex.quote(f"./{path}" if path.startswith("-") else path)


def _path_of_file(record: Record) -> str | None:
    """Return the path of the file that holds the record's formula, if there is known to be one."""
    if record.family or not (record.manifest or CASE_FILE_NAME.fullmatch(record.instance)):
        return None
    name = record.instance.replace(r":\x3a", "::")  # "::" is escaped, since it splits a pytest id
    return os.path.normpath(Path(record.manifest).parent / name)


def _written_path(record: Record) -> str:
    return _unused_name("case", _suffix(record))


def _suffix(record: Record) -> str:
    return ".icnf" if record.calls else ".cnf"


def _file_argument(record: Record, path: str) -> str:
    return f"{shell_path(path)} --lenient" if _was_read_leniently(record) else shell_path(path)


def _was_read_leniently(record: Record) -> bool:
    return solver.dimacs.errors.LENIENT_REMARK in (record.warning or "")


def _generate_command(record: Record) -> str:
    family = _family_argument(record)
    parameters = record.parameters or {}
    assignments = [_assignment(name, value) for name, value in parameters.items()]
    command = f"sscover generate {shlex.join([family, *assignments])}"
    if record.family_command or ":" in family:  # a user's own
        folder = os.path.normpath(Path(record.manifest).parent / record.family_folder)
        command += f" --folder {shell_path(folder)}"
    if _was_read_leniently(record):
        command += " --lenient"
    return command


def _family_argument(record: Record) -> str:
    """Return a family as `sscover generate` takes it: by its name, or as its program's command."""
    words = record.family_command
    if not words:
        return record.family or ""
    if len(words) == 1 and "/" not in words[0]:
        words = ("env", *words)  # a bare word would be taken for a name
    return " ".join(
        word if _NEEDS_NO_QUOTES.fullmatch(word) else shlex.quote(word) for word in words
    )


def _assignment(name: str, value: Parameter) -> str:
    """Return NAME=VALUE, with quotes around text that would be read as a number or truth value."""
    needs_quotes = isinstance(value, str) and not is_text(value)
    return f'{name}="{value}"' if needs_quotes else f"{name}={value}"


def _steps_on_file(record: Record, path: str, background: Background) -> Iterator[Step]:
    formula = _file_argument(record, path)
    explain_command = background.explain_command(record, formula) if record.wrong else None
    if explain_command:
        yield Step("to follow the run", explain_command)
    # The manifest's `expect` says nothing of a smaller formula.
    only_against_expect = WRONG_VERDICTS.issuperset(record.failures) and not record.provably_wrong
    if not only_against_expect:
        options = " ".join(_options_to_reproduce(record))
        out = _unused_name("small", _suffix(record), taken=path)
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
