"""The manifest's keys. The JSON Schema for editors is made from these models."""

import json
import shlex
from math import prod
from pathlib import PurePosixPath
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from ..adapters.command import OWN_FOLDER, PLACEHOLDERS
from ..core.printed_statistics import checked_pattern
from ..core.record import DEFAULT_DEGREE, Allowable, Clock, Counted, Verdict
from ..core.values import MAX_REPEAT, memory_bytes, positive_number, regular_expression, slowdown
from .case import DEFAULT_C, DEFAULT_REFERENCE, DEFAULT_TIMEOUT
from .families import FAMILIES
from .validation import Closed, MistakeError, Version

MAX_COMBINATIONS = 256

_VERDICTS = {"satisfiable": "sat", "unsatisfiable": "unsat"}
# So that the bound stays within a float.
_HIGHEST_DEGREE = 20


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _verdict(value: object) -> object:
    return _VERDICTS.get(value.lower(), value.lower()) if isinstance(value, str) else value


def _quoted(value: object) -> object:
    """YAML reads a bare placeholder as a mapping."""
    for word in PLACEHOLDERS:
        if {word: None} in (value if isinstance(value, list) else [value]):
            raise ValueError(f'the placeholder must be in quotes: "{{{word}}}"')
    return value


def _name_in_own_folder(name: str) -> str:
    path = PurePosixPath(name.removeprefix(f"{OWN_FOLDER}/"))
    if path.is_absolute() or not path.parts or ".." in path.parts or "\0" in name:
        raise ValueError(f"expected a name in {OWN_FOLDER}, such as proof.out, found {name!r:.40}")
    return str(path)


def _words(value: object) -> object:
    _quoted(value)
    return shlex.split(value) if isinstance(value, str) else value


def _arguments(value: object) -> object:
    if not (arguments := _words(value)):
        raise ValueError('give the program and its arguments, as in [kissat, -q, "{cnf}"]')
    return arguments


def _choices(lists: list[list[list[str]]]) -> list[list[list[str]]]:
    if not all(lists):
        raise ValueError("each list needs a choice, as in [[-luby, -no-luby]]")
    if prod(map(len, lists)) > MAX_COMBINATIONS:
        raise ValueError(f"its choices pass the limit of {MAX_COMBINATIONS} combinations")
    return lists


def _proof(value: object) -> object:
    try:
        return "lrat" if str(value).lower() == "lrat" else TypeAdapter(bool).validate_python(value)
    except ValidationError:
        raise ValueError(f"expected true, false or lrat, found {value!r:.40}") from None


def _solvers(value: object) -> object:
    if not value:
        raise ValueError("name at least one solver, or remove the key to get ssc")
    entries = value if isinstance(value, list) else [value]
    return [{"name": entry} if isinstance(entry, str) else entry for entry in entries]


def _patterns(value: object) -> object:
    entries = value if isinstance(value, list) else [value]
    return [entry if isinstance(entry, dict) else {"pattern": entry} for entry in entries]


def _allowable(value: object) -> object:
    if value not in get_args(Allowable):
        raise ValueError(
            f"only timeout, unknown and memory can be allowed, not {value!r:.40}; "
            "to accept another failure as known, run with --sscover-record"
        )
    return value


def _verdict_pattern(pattern: str) -> str:
    if regular_expression(pattern).search(""):
        raise ValueError("it matches no text at all, so silence would pass for an answer")
    return pattern


def _model_pattern(pattern: str) -> str:
    if (groups := regular_expression(pattern).groups) > 1:
        raise ValueError(f"expected one group around the literals, found {groups}; use (?:...)")
    if not pattern:
        raise ValueError("the pattern is empty")
    return pattern


def _degree(value: float) -> float:
    if value > _HIGHEST_DEGREE:
        raise ValueError(f"expected at most {_HIGHEST_DEGREE}, found {value:g}")
    return int(value) if value.is_integer() else value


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
Allowed = Annotated[
    list[Annotated[Allowable, BeforeValidator(_allowable)]],
    BeforeValidator(_listed, json_schema_input_type=Allowable | list[Allowable]),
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
VerdictPattern = Annotated[str, AfterValidator(_verdict_pattern)] | None


class AnswerForm(Closed):
    """Regular expressions for an answer in a form of the solver's own."""

    sat: VerdictPattern = None
    unsat: VerdictPattern = None
    unknown: VerdictPattern = Field(default=None, description="What it prints when it gives up.")
    model: Annotated[str, AfterValidator(_model_pattern)] | None = Field(
        default=None,
        description="Its group holds literals such as 1, -2, or pairs such as 1 true 2 false.",
    )

    @model_validator(mode="after")
    def _both_verdicts(self) -> Self:
        if bool(self.sat) != bool(self.unsat):
            raise MistakeError([], "give both sat and unsat, so that neither passes for the other")
        return self


class EngineOptions(Closed):
    """How an engine reads the paper."""

    order: Literal["ascending", "descending"] = "ascending"
    alpha: Annotated[int, Field(ge=0, le=1)] = 0
    revive: bool = False
    early_exit: bool = False
    rescan: bool = False
    per_parent: bool = False


class SolverEntry(Closed):
    """A solver that is known by name, a Python function or a command."""

    name: str = Field(description="An engine, a solver such as cadical, or a name for your own.")
    options: EngineOptions = Field(
        default=EngineOptions(), description="An engine's options, over the manifest's."
    )
    python: str | None = Field(
        default=None, description="module:function, called with (clauses, meter)."
    )
    command: Arguments = Field(
        default=None,
        description='A program and its arguments. "{cnf}", "{result}" and "{proof}" are files.',
    )
    build: Arguments = Field(
        default=None, description="A command that makes the solver. It runs once, in `folder`."
    )
    args: Words = Field(default=[], description="More arguments for a program.")
    vary: Annotated[list[list[Words]], AfterValidator(_choices)] = Field(
        default=[], description="Lists of arguments: one solver for each choice from each list."
    )
    statistics: Statistics = Field(default={})
    folder: Annotated[str, BeforeValidator(_quoted)] = Field(
        default=".",
        description='Where the module is found, or the command runs. "{dir}" is new for each run.',
    )
    answer: AnswerForm | None = None
    proof_file: Annotated[str, AfterValidator(_name_in_own_folder)] | None = Field(
        default=None, description='The name in "{dir}" that a command gives its proof.'
    )
    proof: Annotated[
        bool | Literal["lrat"],
        BeforeValidator(_proof, json_schema_input_type=bool | Literal["lrat"]),
    ] = Field(
        default=False, description="Ask a named solver for its proof, or for LRAT, and check it."
    )
    model: bool = Field(default=True, description="Whether 'sat' must come with a model.")
    input: Literal["plain", "original"] = Field(
        default="plain", description="Give a command the plainest DIMACS, or the file's own bytes."
    )
    depends: Annotated[
        list[str] | None, BeforeValidator(_listed, json_schema_input_type=str | list[str])
    ] = Field(
        default=None,
        description="Patterns for the solver's other files. A script or a function resumes only "
        "with this key, which may be [].",
    )
    allow: Allowed = Field(default=[])

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.python and self.command:
            raise MistakeError(["command"], "give either python or command, not both")
        return self

    @model_validator(mode="after")
    def _habits_need_a_command(self) -> Self:
        habits = {
            "answer": self.answer,
            "folder": self.folder == OWN_FOLDER,
            "proof_file": self.proof_file,
        }
        for key, is_given in habits.items():
            if is_given and not self.command:
                raise MistakeError([key], "this needs a solver that has a `command`")
        return self


class Files(Closed):
    """DIMACS files."""

    pattern: str = Field(description="Relative to the manifest.")
    expect: Expectation = None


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
        default=EngineOptions(), description="Options for every engine in the suite."
    )
    c: Positive = Field(
        default=DEFAULT_C,
        description="Assert count <= c * max(N, 1)**degree. For instructions there is no default.",
    )
    degree: Annotated[Positive, AfterValidator(_degree)] = Field(
        default=DEFAULT_DEGREE, description="The power of N in that bound."
    )
    timeout: Positive = Field(default=DEFAULT_TIMEOUT, description="Seconds for the solver.")
    clock: Clock = Field(default="wall", description="What timeout limits, and the ranking uses.")
    statistics: Statistics = Field(default={})
    count: Counted = Field(
        default="reported",
        description="What the bound holds: the solver's own count, or instructions under Valgrind.",
    )
    repeat: Annotated[int, Field(ge=1, le=MAX_REPEAT)] = Field(
        default=1, description='Runs of each case. A command gets the run\'s number as "{seed}".'
    )
    allow: Allowed = Field(default=[])
    memory: Annotated[
        int | None, BeforeValidator(memory_bytes, json_schema_input_type=float | str)
    ] = Field(
        default=None, description="The solver's limit, such as 512MB. A bare number is megabytes."
    )
    reference: str = Field(default=DEFAULT_REFERENCE, description="A solver of python-sat.")
    reference_timeout: Positive | None = Field(
        default=None,
        description="Seconds for the reference, and for a proof check. Default: timeout.",
    )
    consult: Literal["always", "needed"] = Field(
        default="always",
        description="With 'needed', a checked model or proof spares the reference.",
    )
    checker: Arguments = Field(
        default=None,
        description='drat-trim, lrat-check, or a command that checks "{proof}" against "{cnf}".',
    )
    proofs: bool = Field(
        default=False, description="Check each 'unsat' of the reference by its DRAT proof."
    )
    expect: Expectation = None
    max_exponent: MaxExponent = None
    baseline: str | None = Field(
        default=None, description="One of the solvers. The cost of each other is held against it."
    )
    max_slowdown: Annotated[
        float | None, BeforeValidator(slowdown, json_schema_input_type=float | str)
    ] = Field(
        default=None,
        description="Fail a solver that is shown to cost over this much more than its baseline, "
        "such as 5%.",
    )
    lenient: bool = Field(default=False, description="Accept fewer clauses than a header declares.")
    files: Annotated[
        list[Files],
        BeforeValidator(_patterns, json_schema_input_type=str | Files | list[str | Files]),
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
