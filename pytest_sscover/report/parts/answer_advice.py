"""Advice for a user whose solver printed no answer that the harness could read."""

from collections.abc import Iterator
from typing import get_args

from ...core.answer_guesses import model_guesses, verdict_guesses
from ...core.record import Record, Verdict


def gave_no_readable_answer(record: Record) -> bool:
    """Return whether the record's command exited normally, but printed no recognisable answer."""
    return "crash" in record.faults and (record.crash or "").startswith("no answer")


def answer_advice(output: str) -> Iterator[str]:
    """Yield lines that show the standard form of an answer, and an `answer` key for the manifest.

    The key's regexes are guessed from the solver's `output`, or else are placeholders.
    """
    yield "have it print `s SATISFIABLE` and `v 1 -2 3 0`, or `s UNSATISFIABLE`;"
    yield "or give it regular expressions for its own form. To start from:"
    yield "  answer:"
    verdicts: tuple[Verdict, ...] = get_args(Verdict)
    for verdict in verdicts:
        pattern = next(verdict_guesses(output, verdict), f"ITS WORDS FOR {verdict.upper()}")
        yield f"    {verdict}: {_quoted(pattern)}"
    pattern = next(model_guesses(output), "ITS WORDS BEFORE A MODEL(.*)")
    yield f"    model: {_quoted(pattern)}"


def _quoted(pattern: str) -> str:
    """Put a regex in YAML's single quotes, inside which a backslash needs no escape."""
    return "'" + pattern.replace("'", "''") + "'"
