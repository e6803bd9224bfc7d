"""Validation of a YAML document against a pydantic model, with errors in the user's terms."""

from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from ...utils.errors import unknown_name_message
from .yaml_document import Document, Location

ModelT = TypeVar("ModelT", bound=BaseModel)


class ManifestError(ValueError):
    """A mistake at a location in a manifest or a known-failure file.

    The location is relative to the part of the document that the raising code was given. Whoever
    catches the error adds the rest.
    """

    def __init__(self, location: Location, cause: str) -> None:
        super().__init__(cause)
        self.location = location


class ClosedModel(BaseModel):
    """A frozen pydantic model that refuses an unknown key, and suggests the nearest field."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key in data:
            if key not in cls.model_fields:
                raise ManifestError([key], unknown_name_message("key", key, cls.model_fields))
        return data


def _supported_version(version: int) -> int:
    if version != 1:
        raise ValueError(f"this release reads format 1, not {version}; upgrade pytest-sscover")
    return version


Version = Annotated[
    int, AfterValidator(_supported_version), Field(description="The format's version: 1.")
]


def validated(model: type[ModelT], document: Document) -> ModelT:
    """Return the document as a `model` instance, or raise `UserError` at the first mistake."""
    try:
        return parsed(model, document.data)
    except ManifestError as mistake:
        raise document.error(mistake.location, str(mistake)) from None


def parsed(model: type[ModelT], data: object) -> ModelT:
    """Return the data as a `model` instance, or raise `ManifestError` at the first mistake."""
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        details = invalid.errors()[0]
    location = list(details["loc"])
    validator_error = details.get("ctx", {}).get("error")
    if isinstance(validator_error, ManifestError):
        location += validator_error.location
    if isinstance(validator_error, ValueError):
        cause = str(validator_error)
    elif details["type"] == "missing":
        cause = "this key is missing"
    elif details["type"] == "model_type":
        cause = f"expected lines of 'key: value', found {_described(details['input'])}"
    else:
        wanted = details["msg"].removeprefix("Input should be ").partition(", unable")[0]
        cause = f"expected {wanted}, found {_described(details['input'])}"
    raise ManifestError(location, cause)


def _described(value: object) -> str:
    if isinstance(value, list):
        return "a list"
    if isinstance(value, dict):
        return "a mapping"
    return "nothing" if value is None else f"{value!r:.60}"
