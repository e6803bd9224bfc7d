"""`sscover families`."""

import inspect
import textwrap
from argparse import ArgumentParser, Namespace

from ..core.text import printable
from ..suite.families import FAMILIES
from ..suite.families.parameters import Signature
from ..suite.programs import installed


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "A parameter in brackets is optional, and shows its default if it has one."


def run(_: Namespace) -> int:
    for name, family in FAMILIES.items():
        print(name, *map(_usage, Signature(family.build).parameters.values()))
        print(textwrap.indent(textwrap.fill(inspect.getdoc(family.build) or "", 76), "    "))
    for name, function in installed("families").items():
        print(f"{printable(name)}\n    Installed, as {function.target}.")
    return 0


def _usage(parameter: inspect.Parameter) -> str:
    if parameter.default is parameter.empty:
        return parameter.name
    default = "" if parameter.default is None else f"={parameter.default}".lower()
    return f"[{parameter.name}{default}]"
