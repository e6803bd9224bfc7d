"""From a YAML document to a typed model, with errors in the user's terms."""

from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from ..core.errors import unknown
from .yaml_document import Document, Location

ModelT = TypeVar("ModelT", bound=BaseModel)


class ManifestError(ValueError):
    """A mistake at a place in the document, which is relative inside a validator."""

    def __init__(self, location: Location, cause: str) -> None:
        super().__init__(cause)
        self.location = location


class ClosedModel(BaseModel):
    """A mapping with no keys but its fields."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                raise ManifestError([key], unknown("key", key, cls.model_fields))
        return data


def _readable(version: int) -> int:
    if version != 1:
        raise ValueError(f"this release reads format 1, not {version}; upgrade pytest-sscover")
    return version


Version = Annotated[int, AfterValidator(_readable), Field(description="The format's version: 1.")]


def validated(model: type[ModelT], document: Document) -> ModelT:
    try:
        return model.model_validate(document.data)
    except ValidationError as invalid:
        first = invalid.errors()[0]
    location, given = list(first["loc"]), first["input"]
    if isinstance(error := first.get("ctx", {}).get("error"), ValueError):
        location += error.location if isinstance(error, ManifestError) else []
        raise document.error(location, str(error))
    if first["type"] == "missing":
        cause = "this key is missing"
    elif first["type"] == "model_type":
        cause = f"expected lines of 'key: value', found {_described(given)}"
    else:
        wanted = first["msg"].removeprefix("Input should be ").split(", unable")[0]
        cause = f"expected {wanted}, found {_described(given)}"
    raise document.error(location, cause)


def _described(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a mapping"
    return "nothing" if value is None else f"{value!r:.60}"
