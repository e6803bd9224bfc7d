"""The solver of the manifest that `sscover init` writes, and what to tell the user of it."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import yaml

from ..adapters import engine
from ..core.errors import UserError
from ..core.grouping import grouped
from ..core.record import WRONG_VERDICTS, Record
from ..lab.tryout import Attempt, try_out
from ..report.parts.answer_advice import answer_advice, is_unread
from ..suite.overrides import Overrides
from ..suite.solvers import entry_named
from ..suite.validation import ManifestError
from .solver_choice import command_from

_LINES_SHOWN = 5


class Introduction(NamedTuple):
    """A solver's entry for a manifest, and the lines that say what we found."""

    entry: str | dict[str, object] | None
    """None if no way was found to run the solver."""
    lines: Sequence[str] = ()


def introduce_solver(text: str, folder: Path) -> Introduction:
    """`text` is a name, `module:function`, a library or a program. `folder` is the manifest's."""
    try:
        entry = entry_named(text, Path.cwd())
    except ManifestError as mistake:
        raise UserError(str(mistake)) from None
    if entry.command:
        return introduce_command(shlex.quote(text) if Path(text).is_file() else text, folder)
    adapter = Overrides(Path.cwd()).solver_named(text).adapter
    if not entry.kinds:
        return Introduction(text)
    name = _not_an_engine(Path(entry.ipasir).stem if entry.ipasir else text.partition(":")[0])
    return Introduction({"name": name, **adapter.manifest_keys(folder)})


def introduce_command(text: str, folder: Path) -> Introduction:
    """Try the program, and take the first way to run it that works, with a model if any has one."""
    attempts = try_out(command_from(text))
    working = [attempt for attempt in attempts if not attempt.failures]
    if not working:
        return Introduction(None, list(_what_we_saw(attempts)))
    best = max(working, key=lambda attempt: attempt.gives_model)
    name = _name(best)
    entry = {"name": name, **best.command.manifest_keys(folder)}
    if not best.gives_model:
        entry["model"] = False
    return Introduction(entry, list(_what_we_found(name, best)))


def solver_key(entry: str | dict[str, object]) -> str:
    """The manifest's key `solver` for that entry, as YAML."""
    if isinstance(entry, str):
        return yaml.safe_dump({"solver": entry}, allow_unicode=True)
    keys = {key: value for key, value in entry.items() if (key, value) != ("folder", ".")}
    return yaml.safe_dump(
        {"solver": keys}, sort_keys=False, allow_unicode=True, default_flow_style=None, width=1000
    )


def _name(attempt: Attempt) -> str:
    """A program from elsewhere, such as an interpreter, goes by the name of its script."""
    line = attempt.command.line
    is_from_here = line.program.resolve().is_relative_to(line.folder)
    scripts = [] if is_from_here else list(line.named_files())
    return _not_an_engine(scripts[0].stem if scripts else line.program.name)


def _not_an_engine(name: str) -> str:
    return f"my-{name}" if name in engine.NAMES else name


def _what_we_found(name: str, attempt: Attempt) -> Iterator[str]:
    line, patterns = attempt.command.line, attempt.command.patterns
    yield f"{name} was right on a tiny satisfiable formula, and on an unsatisfiable one."
    yield f"  It reads {'a file' if line.mentions('cnf') else 'standard input'}."
    if line.mentions("result"):
        yield "  It writes its answer to a file, as MiniSat does."
    if patterns:
        yield "  Its answer has a form of its own. Check our guess at it, under `answer`."
    if attempt.gives_model:
        yield "  It prints a model."
    else:
        yield "  It prints no model that we can read, so the reference will confirm each 'sat'."


def _what_we_saw(attempts: Sequence[Attempt]) -> Iterator[str]:
    yield "No manifest was written, since no way to run the program was right on two tiny formulas."
    for attempt in attempts:
        yield from _how_it_failed(attempt)
    records = (record for attempt in attempts for record in attempt.records.values())
    if unread := [record.output for record in records if is_unread(record)]:
        yield "To go on, write the manifest yourself. For an answer that we could not read:"
        yield from (f"  {line}" for line in answer_advice("\n".join(reversed(unread))))


def _how_it_failed(attempt: Attempt) -> Iterator[str]:
    command = attempt.command.line
    route = "" if command.mentions("cnf") else ", with the formula on standard input"
    yield f"As {' '.join(command.words)}{route}:"
    failures = grouped(attempt.failures, lambda truth: _failure(attempt.records[truth]))
    for (cause, *printed), truths in failures.items():
        which = "both formulas" if len(truths) > 1 else f"the {truths[0]}isfiable formula"
        yield f"  on {which}, {cause}"
        yield from (f"  | {line.expandtabs()}" for line in printed)


def _failure(record: Record) -> tuple[str, ...]:
    """What went wrong, and then the last lines that the program printed."""
    fault = record.failures[0]
    cause = f"it answered {record.verdict}" if fault in WRONG_VERDICTS else record.details[fault]
    return cause, *record.output.splitlines()[-_LINES_SHOWN:]
