"""`sscover families`, which lists the families and their parameters."""

import inspect
import textwrap
from argparse import ArgumentParser, Namespace

from ..suite.families import FAMILIES
from ..suite.families.parameters import Signature
from ..suite.manifests.programs import installed_entry_points
from ..utils.text import printable

_DESCRIPTION_WIDTH = 76


def configure(parser: ArgumentParser) -> None:
    """Add a note on the listing to the help of `sscover families`, which takes no arguments."""
    parser.epilog = "A parameter in brackets is optional, and shows its default if it has one."


def run(_: Namespace) -> int:
    """Print the built-in families, then those from other packages, and return 0."""
    for name, family in FAMILIES.items():
        parameters = Signature(family.build).parameters.values()
        print(name, *(_usage(parameter) for parameter in parameters))
        description = textwrap.fill(inspect.getdoc(family.build) or "", _DESCRIPTION_WIDTH)
        print(textwrap.indent(description, "    "))
    for name, function in installed_entry_points("families").items():
        print(f"{printable(name)}\n    Installed, as {function.target}.")
    return 0


def _usage(parameter: inspect.Parameter) -> str:
    """Format a family's parameter as `name`, `[name]` or `[name=default]`."""
    if parameter.default is parameter.empty:
        return parameter.name
    default = "" if parameter.default is None else f"={parameter.default}".lower()
    return f"[{parameter.name}{default}]"
