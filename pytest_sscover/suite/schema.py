"""The manifest's keys. The JSON Schema for editors is made from these models."""

import json
import shlex
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ..core.case import DEFAULT_C, DEFAULT_REFERENCE, DEFAULT_TIMEOUT
from ..core.record import Verdict
from ..core.values import memory_bytes, positive_number
from .families import FAMILIES
from .validation import Closed, MistakeError, Version

_VERDICTS = {"satisfiable": "sat", "unsatisfiable": "unsat"}


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _verdict(value: object) -> object:
    return _VERDICTS.get(value.lower(), value.lower()) if isinstance(value, str) else value


def _arguments(value: object) -> object:
    if isinstance(value, list) and {"cnf": None} in value:
        raise ValueError('the placeholder must be in quotes: "{cnf}"')
    arguments = shlex.split(value) if isinstance(value, str) else value
    if not arguments:
        raise ValueError('give the program and its arguments, as in [kissat, -q, "{cnf}"]')
    return arguments


def _solvers(value: object) -> object:
    if not value:
        raise ValueError("name at least one solver, or remove the key to get ssc")
    entries = value if isinstance(value, list) else [value]
    return [{"name": entry} if isinstance(entry, str) else entry for entry in entries]


def _seeds(value: object) -> object:
    if isinstance(value, list) and value and all(str(seed).isdecimal() for seed in value):
        return [int(seed) for seed in value]
    if isinstance(value, str) and value.isdecimal() and int(value):
        return int(value)
    raise ValueError("expected how many seeds, such as 10, or a list of them, such as [3, 7]")


Positive = Annotated[
    float,
    BeforeValidator(positive_number, json_schema_input_type=Annotated[float, Field(gt=0)]),
]
Expectation = Annotated[
    Verdict | None,
    BeforeValidator(_verdict, json_schema_input_type=Literal["sat", "unsat", "SAT", "UNSAT"]),
    Field(description="The true verdict of every formula. The reference is held to it too."),
]
MaxExponent = Annotated[
    Positive | None,
    Field(description="Fail a sweep whose operations grow faster than N to this power."),
]


class EngineOptions(Closed):
    """How an engine reads the paper."""

    order: Literal["ascending", "descending"] = "ascending"
    alpha: Annotated[int, Field(ge=0, le=1)] = 0
    revive: bool = False
    early_exit: bool = False
    rescan: bool = False
    per_parent: bool = False


class SolverEntry(Closed):
    """An engine, an installed solver, a Python function or a command."""

    name: str = Field(description="An engine or installed solver, or a name for your own.")
    options: EngineOptions = Field(
        default=EngineOptions(), description="An engine's switches, over the manifest's."
    )
    python: str | None = Field(
        default=None, description="module:function, called with (clauses, meter)."
    )
    command: Annotated[
        list[str] | None, BeforeValidator(_arguments, json_schema_input_type=list[str] | str)
    ] = Field(default=None, description='A program and its arguments. "{cnf}" is the DIMACS file.')
    folder: str = Field(default=".", description="Where the module is found, or the command runs.")

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.python and self.command:
            raise MistakeError(["command"], "give either python or command, not both")
        return self


class Sweep(BaseModel):
    """A family and its parameters. A list of values is a sweep."""

    model_config = ConfigDict(extra="allow", frozen=True)

    family: str = Field(description="A family, or module:function.", examples=list(FAMILIES))
    seeds: Annotated[int | list[int] | None, BeforeValidator(_seeds)] = Field(
        default=None, description="How many seeds, counted from 0, or a list of them."
    )
    expect: Expectation = None
    max_exponent: MaxExponent = None


class Manifest(Closed):
    """A pytest-sscover suite: NAME.suite.yaml."""

    version: Version = 1
    description: str | None = Field(default=None, description="What the suite is for.")
    solver: Annotated[
        list[SolverEntry],
        BeforeValidator(
            _solvers, json_schema_input_type=str | SolverEntry | list[str | SolverEntry]
        ),
    ] = Field(
        default=[SolverEntry(name="ssc")], description="The solver on trial, or a list of them."
    )
    options: EngineOptions = Field(
        default=EngineOptions(), description="Switches for every engine in the suite."
    )
    c: Positive = Field(default=DEFAULT_C, description="Assert operations <= c * max(N, 1)**3.")
    timeout: Positive = Field(
        default=DEFAULT_TIMEOUT, description="Seconds, for solver and reference each."
    )
    memory: Annotated[
        int | None, BeforeValidator(memory_bytes, json_schema_input_type=float | str)
    ] = Field(
        default=None, description="The solver's limit, such as 512MB. A bare number is megabytes."
    )
    reference: str = Field(default=DEFAULT_REFERENCE, description="A solver of python-sat.")
    proofs: bool = Field(
        default=False, description="Check each 'unsat' of the reference by its DRAT proof."
    )
    expect: Expectation = None
    max_exponent: MaxExponent = None
    lenient: bool = Field(default=False, description="Accept fewer clauses than a header declares.")
    files: Annotated[
        list[str], BeforeValidator(_listed, json_schema_input_type=str | list[str])
    ] = Field(default=[], description="Patterns for DIMACS files, relative to the manifest.")
    generate: Annotated[
        list[Sweep], BeforeValidator(_listed, json_schema_input_type=Sweep | list[Sweep])
    ] = Field(default=[], description="Families to generate.")

    @model_validator(mode="before")
    @classmethod
    def _empty_file_has_no_keys(cls, data: Any) -> Any:
        return {} if data is None else data


def json_schema() -> str:
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **Manifest.model_json_schema(),
    }
    return json.dumps(schema, indent=2) + "\n"
