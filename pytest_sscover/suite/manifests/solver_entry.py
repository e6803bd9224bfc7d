"""The keys of one solver's entry in a manifest, as pydantic models.

The JSON Schema for editors shows the models' docstrings to the user.
"""

from math import prod
from pathlib import PurePosixPath
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from ...adapters.command import OWN_FOLDER
from ...utils.parsing import regular_expression
from .key_types import (
    Allowed,
    Arguments,
    Build,
    Statistics,
    Words,
    as_list,
    refuse_bare_placeholder,
)
from .validation import ClosedModel, ManifestError

MAX_COMBINATIONS = 256


def _name_in_own_folder(name: str) -> str:
    """Return a file's name within the folder made for one run of a solver, or refuse it.

    A name that leads outside that folder raises `ValueError`.
    """
    path = PurePosixPath(name.removeprefix(f"{OWN_FOLDER}/"))
    if path.is_absolute() or not path.parts or ".." in path.parts or "\0" in name:
        raise ValueError(f"expected a name in {OWN_FOLDER}, such as proof.out, found {name!r:.40}")
    return str(path)


def _choices(lists: list[list[list[str]]]) -> list[list[list[str]]]:
    """Refuse a `vary` that has an empty list, or too many combinations."""
    if not all(lists):
        raise ValueError("each list needs a choice, as in [[-luby, -no-luby]]")
    if prod(map(len, lists)) > MAX_COMBINATIONS:
        raise ValueError(f"its choices pass the limit of {MAX_COMBINATIONS} combinations")
    return lists


def _variables(value: object) -> object:
    """Refuse a solver's `env` if it holds what no process can have as a variable."""
    if not isinstance(value, dict):
        raise ValueError("expected names with their values, as in {MINE_ELIM: 1}")
    for name, text in value.items():
        if not name or "=" in name or "\0" in name:
            raise ManifestError([name], "expected a name and a value, as in {MINE_ELIM: 1}")
        if not isinstance(text, str) or "\0" in text:
            raise ManifestError([name], 'expected text or a number; for no text, write ""')
    return value


def _proof(value: object) -> object:
    if str(value).lower() == "lrat":
        return "lrat"
    try:
        return TypeAdapter(bool).validate_python(value)
    except ValidationError:
        raise ValueError(f"expected true, false or lrat, found {value!r:.40}") from None


def _verdict_pattern(pattern: str) -> str:
    if regular_expression(pattern).search(""):
        raise ValueError("it matches no text at all, so silence would pass for an answer")
    return pattern


def _model_pattern(pattern: str) -> str:
    groups = regular_expression(pattern).groups
    if groups > 1:
        raise ValueError(f"expected one group around the literals, found {groups}; use (?:...)")
    if not pattern:
        raise ValueError("the pattern is empty")
    return pattern


VerdictPattern = Annotated[str, AfterValidator(_verdict_pattern)] | None


class AnswerForm(ClosedModel):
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
            raise ManifestError([], "give both sat and unsat, so that neither passes for the other")
        return self


class EngineOptions(ClosedModel):
    """The options that choose how an engine interprets the paper."""

    order: Literal["ascending", "descending"] = "ascending"
    alpha: Annotated[int, Field(ge=0, le=1)] = 0
    revive: bool = False
    early_exit: bool = False
    rescan: bool = False
    per_parent: bool = False


class SolverEntry(ClosedModel):
    """One solver in a manifest: a well-known name, a command, a library, or Python code."""

    name: str = Field(description="An engine, a solver such as cadical, or a name for your own.")
    options: EngineOptions = Field(
        default=EngineOptions(), description="An engine's options, over the manifest's."
    )
    python: str | None = Field(
        default=None, description="module:function, called with (clauses) or (clauses, meter)."
    )
    command: Arguments = Field(
        default=None,
        description='A program and its arguments. "{cnf}", "{result}" and "{proof}" are files.',
    )
    ipasir: str | None = Field(
        default=None, description="The path of a library with the interface IPASIR, .so or .a."
    )
    incremental: str | None = Field(
        default=None, description="module:Class, with add_clause, solve, get_model and get_core."
    )
    build: Build = Field(
        default=None,
        description="A command that makes the solver. It runs once, in `folder`. "
        "Text with a shell's operators is run by sh.",
    )
    env: Annotated[dict[str, str], BeforeValidator(_variables)] = Field(
        default={},
        description="Environment variables for its build and its runs. "
        "A path that starts with ./ or ../ is relative to `folder`.",
    )
    shares: Annotated[
        list[str], BeforeValidator(as_list, json_schema_input_type=str | list[str])
    ] = Field(
        default=[], description="Files and folders of the working tree that its twin may read."
    )
    args: Words = Field(default=[], description="More arguments for a program.")
    vary: Annotated[list[list[Words]], AfterValidator(_choices)] = Field(
        default=[], description="Lists of arguments: one solver for each choice from each list."
    )
    statistics: Statistics = Field(default={})
    folder: Annotated[str, BeforeValidator(refuse_bare_placeholder)] = Field(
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
    negative_literals: bool = Field(
        default=False, description="Ask a library's ipasir_val about negative literals too."
    )
    depends: Annotated[
        list[str] | None, BeforeValidator(as_list, json_schema_input_type=str | list[str])
    ] = Field(
        default=None,
        description="Patterns for the solver's other files. A script or a function resumes only "
        "with this key, which may be [].",
    )
    allow: Allowed = Field(default=[])

    @property
    def kinds(self) -> list[str]:
        """The keys, such as `command`, by which this entry defines a solver of the user's own."""
        return [key for key in ("python", "command", "ipasir", "incremental") if getattr(self, key)]

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if len(self.kinds) > 1:
            one, other, *_ = self.kinds
            raise ManifestError([other], f"give either {one} or {other}, not both")
        return self

    @model_validator(mode="after")
    def _keys_that_need_a_command(self) -> Self:
        given = {
            "answer": self.answer,
            "folder": self.folder == OWN_FOLDER,
            "proof_file": self.proof_file,
        }
        for key, is_given in given.items():
            if is_given and not self.command:
                raise ManifestError([key], "this needs a solver that has a `command`")
        return self
