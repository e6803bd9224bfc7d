"""The pydantic types that the keys of a manifest and of a solver's entry share."""

import json
import shlex
from typing import Annotated, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from ...adapters.command import PLACEHOLDERS
from ...adapters.printed_statistics import checked_pattern
from ...core.faults import Allowable
from ...process.command_line import bare_operator, needs_shell


def as_list(value: object) -> list[object]:
    """Return a list unchanged, and wrap any other value in a list."""
    return value if isinstance(value, list) else [value]


def refuse_bare_placeholder(value: object) -> object:
    """Return the value, or raise `ValueError` if it holds a placeholder without quotes.

    YAML reads a bare `{cnf}` as a mapping.
    """
    for word in PLACEHOLDERS:
        if {word: None} in as_list(value):
            raise ValueError(f'the placeholder must be in quotes: "{{{word}}}"')
    return value


def _words(value: object) -> object:
    """Split text into words as a shell would, and leave any other value to pydantic."""
    refuse_bare_placeholder(value)
    return shlex.split(value) if isinstance(value, str) else value


def _arguments(value: object) -> object:
    arguments = _words(value)
    if not arguments:
        raise ValueError('give the program and its arguments, as in [kissat, -q, "{cnf}"]')
    return arguments


def command_words(value: object) -> object:
    """Return a command as its words, or raise `ValueError` if it is empty or needs a shell."""
    operator = bare_operator(value) if isinstance(value, str) else None
    if operator:
        script = json.dumps(str(value).strip(), ensure_ascii=False)
        raise ValueError(f"this runs with no shell, so for {operator} write [sh, -c, {script}]")
    return _arguments(value)


def _build(value: object) -> object:
    if isinstance(value, str) and needs_shell(value):
        # With -e a step that fails ends the build, or a later step could leave a stale program.
        return ["sh", "-e", "-c", value.strip()]
    return _arguments(value)


def _allowable(value: object) -> object:
    if value not in get_args(Allowable):
        raise ValueError(
            f"only timeout, unknown and memory can be allowed, not {value!r:.40}; "
            "to accept another failure as known, run with --sscover-record"
        )
    return value


Allowed = Annotated[
    list[Annotated[Allowable, BeforeValidator(_allowable)]],
    BeforeValidator(as_list, json_schema_input_type=Allowable | list[Allowable]),
    Field(description="Faults that are on record and count as unsolved, but are not red."),
]
"""The type of `allow`: one fault that is not to be red, or a list of them."""

Arguments = Annotated[
    list[str] | None, BeforeValidator(command_words, json_schema_input_type=list[str] | str)
]
"""The type of a command: a program and its arguments, as a list or as one line of text."""

Build = Annotated[list[str] | None, BeforeValidator(_build, json_schema_input_type=list[str] | str)]
"""The type of a build: a command as in `Arguments`, or text for a shell to run."""

Words = Annotated[list[str], BeforeValidator(_words, json_schema_input_type=list[str] | str)]
"""The type of a list of arguments, which may be empty or be given as one line of text."""

Statistics = Annotated[
    dict[str, Annotated[str, AfterValidator(checked_pattern)]],
    Field(description="For each name, a regular expression whose one group is a number."),
]
"""The type of `statistics`: for each name, a regex to find in a solver's output."""
