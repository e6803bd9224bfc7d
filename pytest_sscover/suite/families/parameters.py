"""From parameters as a user wrote them to the values that a family takes."""

import inspect
import math
from collections.abc import Callable, Mapping
from typing import get_args

from ...core.errors import unknown
from ..case import Parameter
from .base import ParameterError

_WORDS: Mapping[str, bool] = {"true": True, "false": False}
_WORDS_FOR_A_SWITCH: Mapping[str, bool] = {"yes": True, "on": True, "no": False, "off": False}


def infer(text: str) -> Parameter:
    """An integer, a finite float, true or false; or else the text itself."""
    for kind in (int, float):
        try:
            number = kind(text)
        except ValueError:
            continue
        return number if kind is int or math.isfinite(number) else text
    return _WORDS.get(text.lower(), text)


class Signature:
    """The parameters of a built-in family."""

    def __init__(self, build: Callable[..., object]) -> None:
        self.parameters = inspect.signature(build).parameters

    def check_names(self, given: Mapping[str, object]) -> None:
        for name in given:
            if name not in self.parameters:
                raise ParameterError(name, unknown("parameter", name, self.parameters))
        for name, parameter in self.parameters.items():
            if parameter.default is parameter.empty and name not in given:
                raise ParameterError(None, f"the parameter {name!r} is missing")

    def convert(self, name: str, value: Parameter) -> Parameter:
        annotation = self.parameters[name].annotation
        kind = (*get_args(annotation), annotation)[0]
        value = infer(value) if isinstance(value, str) else value
        if kind is bool:
            value = _WORDS_FOR_A_SWITCH.get(str(value).lower(), value)
        if isinstance(value, float) and value.is_integer():
            value = int(value)  # so that 4 and 4.0 give one id, and 1e3 is a count
        if type(value) is kind or (kind is float and type(value) is int):
            return value
        wanted = {bool: "true or false", int: "a whole number", float: "a finite number"}[kind]
        raise ParameterError(name, f"{name} must be {wanted}, not {value!r}")
