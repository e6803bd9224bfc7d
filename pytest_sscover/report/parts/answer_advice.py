"""What to tell someone whose solver's answer could not be read."""

from collections.abc import Iterator
from typing import get_args

from ...core.answer_guesses import model_guesses, verdict_guesses
from ...core.record import Record, Verdict


def is_unread(record: Record) -> bool:
    """Whether a command ended well, with nothing that we know as an answer."""
    return "crash" in record.faults and (record.crash or "").startswith("no answer")


def answer_advice(output: str) -> Iterator[str]:
    """Lines with the form that we expect, and with an `answer` that fits the output if we can."""
    yield "have it print `s SATISFIABLE` and `v 1 -2 3 0`, or `s UNSATISFIABLE`;"
    yield "or give it regular expressions for its own form. To start from:"
    yield "  answer:"
    verdicts: tuple[Verdict, ...] = get_args(Verdict)
    for verdict in verdicts:
        pattern = next(verdict_guesses(output, verdict), f"ITS WORDS FOR {verdict.upper()}")
        yield f"    {verdict}: {_quoted(pattern)}"
    yield f"    model: {_quoted(next(model_guesses(output), 'ITS WORDS BEFORE A MODEL(.*)'))}"


def _quoted(pattern: str) -> str:
    """In YAML's single quotes, where a backslash is itself."""
    return "'" + pattern.replace("'", "''") + "'"
