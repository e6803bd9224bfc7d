"""The types of the values that a manifest and a solver's entry in it both have."""

import shlex
from typing import Annotated, get_args

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
)

from ..adapters.command import PLACEHOLDERS
from ..core.printed_statistics import checked_pattern
from ..core.record import Allowable


def as_list(value: object) -> list[object]:
    """A single value stands for a list of one."""
    return value if isinstance(value, list) else [value]


def quoted(value: object) -> object:
    """Refuse a placeholder with no quotes, which YAML reads as a mapping."""
    for word in PLACEHOLDERS:
        if {word: None} in as_list(value):
            raise ValueError(f'the placeholder must be in quotes: "{{{word}}}"')
    return value


def _words(value: object) -> object:
    quoted(value)
    return shlex.split(value) if isinstance(value, str) else value


def _arguments(value: object) -> object:
    if not (arguments := _words(value)):
        raise ValueError('give the program and its arguments, as in [kissat, -q, "{cnf}"]')
    return arguments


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


Arguments = Annotated[
    list[str] | None, BeforeValidator(_arguments, json_schema_input_type=list[str] | str)
]


Words = Annotated[list[str], BeforeValidator(_words, json_schema_input_type=list[str] | str)]


Statistics = Annotated[
    dict[str, Annotated[str, AfterValidator(checked_pattern)]],
    Field(description="For each name, a regular expression whose one group is a number."),
]
