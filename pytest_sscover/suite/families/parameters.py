"""Conversion of parameters, as a user wrote them, to the values that a family takes."""

import inspect
from collections.abc import Callable, Mapping
from typing import get_args

from ...utils.errors import unknown_name_message
from ...utils.parsing import Parameter, parse_parameter
from .base import ParameterError
from .patterns import parse_pattern, pattern_text

# These words count as booleans only where the parameter is known to be a `bool`.
_SWITCH_WORDS: Mapping[str, bool] = {"yes": True, "on": True, "no": False, "off": False}
_TYPE_NAMES = {bool: "true or false", int: "a whole number", float: "a finite number"}


class Signature:
    """The names and types of the parameters that a built-in family takes."""

    def __init__(self, build: Callable[..., object]) -> None:
        self.parameters = inspect.signature(build).parameters

    def check_names(self, given: Mapping[str, object]) -> None:
        """Raise `ParameterError` if a given parameter is unknown or a required one is missing."""
        for name in given:
            if name not in self.parameters:
                raise ParameterError(name, unknown_name_message("parameter", name, self.parameters))
        for name, parameter in self.parameters.items():
            if parameter.default is parameter.empty and name not in given:
                raise ParameterError(None, f"the parameter {name!r} is missing")

    def convert(self, name: str, value: Parameter) -> Parameter:
        """Return the value as the type of the parameter `name`, or raise `ParameterError`."""
        annotation = self.parameters[name].annotation
        union_members = get_args(annotation)  # as in `int | None`
        kind = union_members[0] if union_members else annotation
        if kind is str:  # a pattern, which goes on one line so that it fits in a table or command
            return pattern_text(parse_pattern(str(value)))
        if isinstance(value, str):
            value = parse_parameter(value)
        if kind is bool:
            value = _SWITCH_WORDS.get(str(value).lower(), value)
        if isinstance(value, float) and value.is_integer():
            value = int(value)  # so that 4 and 4.0 give one id, and 1e3 is a count
        if type(value) is kind or (kind is float and type(value) is int):
            return value
        raise ParameterError(name, f"{name} must be {_TYPE_NAMES[kind]}, not {value!r}")
