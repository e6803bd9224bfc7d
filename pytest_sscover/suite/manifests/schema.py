"""The keys of a manifest, as pydantic models.

The JSON Schema for editors is made from the models, and shows their docstrings to the user.
"""

import json
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from ...core.record import DEFAULT_DEGREE, Clock, Counted, Verdict
from ...utils.errors import unknown_name_message
from ...utils.parsing import MAX_REPEAT, is_text, memory_bytes, positive_number, slowdown
from ..case import DEFAULT_C, DEFAULT_REFERENCE, DEFAULT_TIMEOUT
from ..families import FAMILIES
from .family_program import program_family_name
from .key_types import Allowed, Arguments, Statistics, as_list, command_words
from .programs import installed_entry_points
from .ranges import with_ranges_expanded
from .solver_entry import EngineOptions, SolverEntry
from .validation import ClosedModel, ManifestError, Version

_VERDICTS = {"satisfiable": "sat", "unsatisfiable": "unsat"}
# A higher degree could make the bound overflow a float.
_HIGHEST_DEGREE = 20
_MARK_NAME = re.compile(r"[A-Za-z][\w-]*")
_MARKS_WITH_ARGUMENTS = ("filterwarnings", "parametrize", "skipif", "timeout", "usefixtures")


def _verdict(value: object) -> object:
    """Turn a verdict such as "SAT" or "unsatisfiable" into "sat" or "unsat"."""
    if not isinstance(value, str):
        return value
    word = value.lower()
    return _VERDICTS.get(word, word)


def _solvers(value: object) -> object:
    """Turn a manifest's `solver` into a list of mappings. A bare name becomes a `name` key."""
    if not value:
        raise ValueError("name at least one solver, or remove the key to get ssc")
    return [{"name": entry} if isinstance(entry, str) else entry for entry in as_list(value)]


def _patterns(value: object) -> object:
    """Turn a manifest's `files` into a list of mappings. A bare glob becomes a `pattern` key."""
    return [entry if isinstance(entry, dict) else {"pattern": entry} for entry in as_list(value)]


def _degree(value: float) -> float:
    """Refuse too high a degree, and make a whole one an `int`, which prints without ".0"."""
    if value > _HIGHEST_DEGREE:
        raise ValueError(f"expected at most {_HIGHEST_DEGREE}, found {value:g}")
    return int(value) if value.is_integer() else value


def _family(value: object) -> object:
    """Return a family's name as it is, and the command of a program as a list of words."""
    if isinstance(value, str) and not _is_command(value):
        return value
    if not all(isinstance(word, str) for word in as_list(value)):
        raise ValueError('expected a name, or a command with quoted placeholders: [./gen, "{n}"]')
    return command_words(value)


def _is_command(family: str) -> bool:
    """Return whether a family that is given as text has arguments, or is a program's path."""
    is_path = "/" in family and ":" not in family
    return (is_path or " " in family) and family not in installed_entry_points("families")


def is_mark_name(value: object) -> bool:
    """Return whether a value of `marks` is a name, and not a number, a truth value or the like."""
    return isinstance(value, str) and is_text(value) and bool(_MARK_NAME.fullmatch(value))


def _marks(value: object) -> object:
    """Return a manifest's `marks` as a list, or raise `ValueError` if pytest cannot take one."""
    names = as_list(value)
    for name in names:
        if not is_mark_name(name):
            raise ValueError(f"expected the name of a mark, such as nightly, found {name!r:.60}")
        if name in _MARKS_WITH_ARGUMENTS:
            raise ValueError(f"the mark {name} needs arguments, so add it in a conftest.py")
    return names


def _marks_or_values(value: object) -> object:
    """Return an entry's `marks` as a list, which may hold the values of a family's parameter."""
    values = as_list(value)
    return _marks(values) if all(map(is_mark_name, values)) else values


def _seeds(value: object) -> object:
    seeds = with_ranges_expanded(as_list(value)) if isinstance(value, list | dict) else []
    if seeds and all(str(seed).isdecimal() for seed in seeds):
        return [int(str(seed)) for seed in seeds]
    if isinstance(value, str) and value.isdecimal() and int(value):
        return int(value)
    raise ValueError("expected how many seeds, such as 10, or a list of them, such as [3, 7]")


_Range = dict[Literal["from", "to", "step"], int]
Positive = Annotated[
    float,
    BeforeValidator(positive_number, json_schema_input_type=Annotated[float, Field(gt=0)]),
]
Expectation = Annotated[
    Verdict | None,
    BeforeValidator(_verdict, json_schema_input_type=Literal["sat", "unsat", "SAT", "UNSAT"]),
    Field(description="The true verdict of every formula. The reference is held to it too."),
]
GateLimit = Annotated[float | None, BeforeValidator(slowdown, json_schema_input_type=float | str)]
MaxExponent = Annotated[
    Positive | None,
    Field(description="Fail a sweep whose count grows faster than N to this power."),
]


class Files(ClosedModel):
    """The DIMACS files that one pattern matches."""

    pattern: str = Field(description="Relative to the manifest.")
    expect: Expectation = None


class GenerateEntry(BaseModel):
    """A family and its parameters. Lists and ranges give a formula for each combination."""

    model_config = ConfigDict(extra="allow", frozen=True)

    family: Annotated[str | list[str], BeforeValidator(_family)] = Field(
        description="A family, module:function, or the command of a program that prints DIMACS.",
        examples=list(FAMILIES),
    )
    seeds: Annotated[
        int | list[int] | None,
        BeforeValidator(_seeds, json_schema_input_type=int | _Range | list[int | _Range]),
    ] = Field(default=None, description="How many seeds, counted from 0, or a list or a range.")
    grows: Annotated[
        list[str], BeforeValidator(as_list, json_schema_input_type=str | list[str])
    ] = Field(
        default=[],
        description="The parameter that sets the size, or a list of those that set it together. "
        "Each value of another parameter is a sweep of its own.",
    )
    expect: Expectation = None
    max_exponent: MaxExponent = None
    marks: Annotated[list[Any], BeforeValidator(_marks_or_values, json_schema_input_type=Any)] = (
        Field(default=[], description="pytest marks for these formulas, beside the manifest's.")
    )

    @property
    def family_name(self) -> str:
        """The name by which the family goes in ids and reports."""
        return self.family if isinstance(self.family, str) else program_family_name(self.family)

    @property
    def size_names(self) -> list[str]:
        """The parameters that `grows` names.

        A number or a truth value is for a family's own parameter `grows`, which released manifests
        may have.
        """
        return [name for name in self.grows if is_text(name)]

    @property
    def mark_names(self) -> list[str]:
        """The pytest marks. Anything but names is for a family's own parameter `marks`."""
        return self.marks if all(map(is_mark_name, self.marks)) else []

    @property
    def parameters(self) -> dict[str, object]:
        """The value or values of each of the family's parameters, as written."""
        parameters = dict(self.model_extra or {})
        if self.grows and not self.size_names:
            parameters["grows"] = self.grows
        if self.marks and not self.mark_names:
            parameters["marks"] = self.marks
        return parameters

    @model_validator(mode="after")
    def _grows_names_parameters(self) -> Self:
        for name in self.size_names:
            if name not in self.parameters:
                cause = unknown_name_message("parameter", name, self.parameters)
                raise ManifestError(["grows"], cause)
        return self


class Manifest(ClosedModel):
    """A pytest-sscover suite: NAME.suite.yaml."""

    version: Version = 1
    description: str | None = Field(default=None, description="What the suite is for.")
    extends: str | None = Field(
        default=None,
        description="A file whose keys are the defaults. A path in it is relative to that file.",
    )
    marks: Annotated[list[str], BeforeValidator(_marks, json_schema_input_type=str | list[str])] = (
        Field(default=[], description="pytest marks for every case, to choose by with -m.")
    )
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
    shuffle: bool = Field(
        default=False,
        description="Give each repeat after the first a copy of the formula, with its variables "
        "renamed and its clauses reordered.",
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
    max_slowdown: GateLimit = Field(
        default=None,
        description="Fail a solver that is shown to cost over this much more than its baseline, "
        "such as 5%.",
    )
    max_memory_growth: GateLimit = Field(
        default=None,
        description="Fail a solver that is shown to take over this much more memory than its "
        "baseline, such as 20%.",
    )
    lenient: bool = Field(default=False, description="Accept fewer clauses than a header declares.")
    files: Annotated[
        list[Files],
        BeforeValidator(_patterns, json_schema_input_type=str | Files | list[str | Files]),
    ] = Field(default=[], description="Patterns for DIMACS files, relative to the manifest.")
    generate: Annotated[
        list[GenerateEntry],
        BeforeValidator(as_list, json_schema_input_type=GenerateEntry | list[GenerateEntry]),
    ] = Field(default=[], description="Families to generate.")

    @model_validator(mode="after")
    def _each_family_has_its_own_name(self) -> Self:
        """Refuse two commands with one name, whose formulas would be fitted as one sweep."""
        families_by_name: dict[str, object] = {}
        for index, entry in enumerate(self.generate):
            if families_by_name.setdefault(entry.family_name, entry.family) != entry.family:
                cause = f"an earlier family also goes by {entry.family_name!r}"
                mend = "make what differs a parameter, or rename a program"
                raise ManifestError(["generate", index, "family"], f"{cause}; {mend}")
        return self

    @model_validator(mode="before")
    @classmethod
    def _empty_file_has_no_keys(cls, data: Any) -> Any:
        return {} if data is None else data


def json_schema() -> str:
    """Return the JSON Schema of a manifest, as the text of `suite.schema.json`."""
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **Manifest.model_json_schema(),
    }
    return json.dumps(schema, indent=2) + "\n"
