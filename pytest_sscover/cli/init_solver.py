"""Working out the `solver` key of the manifest that `sscover init` writes, and explaining it."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import yaml

from ..adapters import engine
from ..core.faults import WRONG_VERDICTS
from ..core.grouping import grouped
from ..core.record import CONFLICTS, Record
from ..report.parts.answer_advice import answer_advice, gave_no_readable_answer
from ..suite.manifests.validation import ManifestError
from ..suite.overrides import Overrides
from ..suite.solvers import entry_named
from ..utils.errors import UserError
from .init_attempts import Attempt, try_each_way
from .solver_choice import command_from

_LINES_SHOWN = 5


class ProposedEntry(NamedTuple):
    """A solver's entry for a manifest, with what to tell the user about the solver."""

    entry: str | dict[str, object] | None
    """The manifest's value for `solver`: a name or a mapping. None if the solver cannot be run."""
    lines: Sequence[str] = ()
    """The lines that say how the solver behaved when it was tried."""


class _Failure(NamedTuple):
    """What went wrong on one formula, and the last lines that the program printed."""

    cause: str
    last_lines: tuple[str, ...]


def entry_for_solver(text: str, folder: Path) -> ProposedEntry:
    """Return the manifest entry for the solver that --solver names, for a manifest in `folder`.

    `text` is a name, `module:function`, a library or a program. Only a program is tried out.
    """
    try:
        entry = entry_named(text, Path.cwd())
    except ManifestError as mistake:
        raise UserError(str(mistake)) from None
    if entry.command:
        command = shlex.quote(text) if Path(text).is_file() else text
        return entry_for_command(command, folder)
    adapter = Overrides(Path.cwd()).solver_named(text).adapter
    if not entry.kinds:
        return ProposedEntry(text)
    name = Path(entry.ipasir).stem if entry.ipasir else text.partition(":")[0]
    return ProposedEntry({"name": _not_an_engine(name), **adapter.manifest_keys(folder)})


def entry_for_command(text: str, folder: Path) -> ProposedEntry:
    """Try out the command line `text`, and return its entry for a manifest in `folder`.

    The entry takes the first way to run the program that works, preferring a way with a model.
    """
    attempts = try_each_way(command_from(text))
    working = [attempt for attempt in attempts if not attempt.failures]
    if any(attempt.has_only_a_bad_model for attempt in attempts):
        # A way to run it that shows no model would only hide the wrong one.
        working = [attempt for attempt in working if attempt.gives_model]
    if not working:
        failed = [attempt for attempt in attempts if attempt.failures]
        return ProposedEntry(None, list(_failure_lines(failed)))
    best = max(working, key=lambda attempt: (attempt.gives_model, bool(attempt.doubt)))
    name = _solver_name(best)
    entry = {"name": name, **best.command.manifest_keys(folder)}
    if not (best.gives_model or best.doubt):
        entry["model"] = False
    if best.conflicts_pattern:
        entry["statistics"] = {CONFLICTS: best.conflicts_pattern}
    return ProposedEntry(entry, list(_success_lines(name, best)))


def solver_key(entry: str | dict[str, object]) -> str:
    """Return the manifest's key `solver` as YAML, with `entry` as its value."""
    if isinstance(entry, str):
        return yaml.safe_dump({"solver": entry}, allow_unicode=True)
    keys = {key: value for key, value in entry.items() if (key, value) != ("folder", ".")}
    return yaml.safe_dump(
        {"solver": keys}, sort_keys=False, allow_unicode=True, default_flow_style=None, width=1000
    )


def _solver_name(attempt: Attempt) -> str:
    """Return a name for a solver's command: the stem of its script, or else its program's name.

    A script counts only if the program lies outside the command's folder, as Python does.
    """
    line = attempt.command.line
    is_from_here = line.program.resolve().is_relative_to(line.folder)
    scripts = [] if is_from_here else list(line.named_files())
    return _not_an_engine(scripts[0].stem if scripts else line.program.name)


def _not_an_engine(name: str) -> str:
    """Return a name for the user's solver, with "my-" in front if an engine has the name."""
    return f"my-{name}" if name in engine.NAMES else name


def _success_lines(name: str, attempt: Attempt) -> Iterator[str]:
    """Yield the lines that say how a working program reads its formula and gives its answer."""
    line = attempt.command.line
    is_model_wrong = attempt.doubt and not attempt.gives_model
    was_right = "gave the right verdict" if is_model_wrong else "was right"
    yield f"{name} {was_right} on a tiny satisfiable formula, and on an unsatisfiable one."
    yield f"  It reads {'a file' if line.mentions('cnf') else 'standard input'}."
    if line.mentions("result"):
        yield "  It writes its answer to a file, as MiniSat does."
    if attempt.command.patterns:
        yield "  Its answer has a form of its own. Check our guess at it, under `answer`."
    if attempt.doubt:
        yield from _doubt_lines(attempt.doubt)
    elif attempt.gives_model:
        yield "  It prints a model."
    else:
        yield "  It prints no model that we can read, so the reference will confirm each 'sat'."
    if attempt.conflicts_pattern:
        yield "  It prints its conflicts. Check our guess at them, under `statistics`."


def _doubt_lines(record: Record) -> Iterator[str]:
    """Yield the lines on a run in which our guess at a program's model read no right model."""
    cause = _failure(record).cause if record.failures else "we found no model"
    yield f"  On a satisfiable formula of {record.variables} variables, {cause}."
    yield "  Its models will be checked. If they are right and fail, mend `answer.model`."


def _failure_lines(attempts: Sequence[Attempt]) -> Iterator[str]:
    """Yield the lines that say why no way to run a program worked, and what the user can do."""
    yield "No manifest was written, since no way to run the program was right on two tiny formulas."
    for attempt in attempts:
        yield from _how_it_failed(attempt)
    records = (record for attempt in attempts for record in attempt.records.values())
    unread_outputs = [record.output for record in records if gave_no_readable_answer(record)]
    if unread_outputs:
        yield "To go on, write the manifest yourself. For an answer that we could not read:"
        output = "\n".join(reversed(unread_outputs))
        yield from (f"  {line}" for line in answer_advice(output))


def _how_it_failed(attempt: Attempt) -> Iterator[str]:
    """Yield lines on a command that was tried on two tiny formulas, and on how it failed.

    A failure that is the same on both formulas is told once.
    """
    command = attempt.command.line
    route = "" if command.mentions("cnf") else ", with the formula on standard input"
    yield f"As {' '.join(command.words)}{route}:"
    truths_by_failure = grouped(attempt.failures, lambda truth: _failure(attempt.records[truth]))
    for failure, truths in truths_by_failure.items():
        which = "both formulas" if len(truths) > 1 else f"the {truths[0]}isfiable formula"
        yield f"  on {which}, {failure.cause}"
        yield from (f"  | {line.expandtabs()}" for line in failure.last_lines)


def _failure(record: Record) -> _Failure:
    fault = record.failures[0]
    cause = f"it answered {record.verdict}" if fault in WRONG_VERDICTS else record.details[fault]
    last_lines = record.output.splitlines()[-_LINES_SHOWN:]
    return _Failure(cause, tuple(last_lines))
