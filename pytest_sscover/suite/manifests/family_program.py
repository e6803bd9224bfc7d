"""A family that is a program which prints DIMACS: its name, and its command's placeholders."""

import re
from collections.abc import Collection, Sequence
from pathlib import PurePosixPath

from ...process.command_line import CommandLine, placeholders_in
from ..families import FAMILIES
from .validation import ManifestError

_WORD = re.compile(r"\w+(?:\.\w+)*")


def program_family_name(command: Sequence[str]) -> str:
    """Return the name of a program's family: the words of its command, less its parameters.

    For example, `[./gen, php, --n, "{n}"]` gives `gen-php`. Known failures hold these names.
    """
    program, *arguments = command
    parameters = placeholders_in(arguments)
    words = [word for word in _WORD.findall(" ".join(arguments)) if word not in parameters]
    name = "-".join([PurePosixPath(program).name, *words])
    return f"{name}-program" if name in FAMILIES else name


def check_placeholders(command: CommandLine, parameters: Collection[str]) -> None:
    """Raise `ManifestError` unless the command has a placeholder for each parameter, and no other.

    Otherwise the program would print one formula under many names, or get a placeholder as text.
    """
    for name in parameters:
        if not command.mentions(name):
            key = "seeds" if name == "seed" else name
            raise ManifestError([key], f'the command does not use this; put "{{{name}}}" in it')
    for name in command.placeholders():
        if name not in parameters:
            raise ManifestError(["family"], f'"{{{name}}}" has no value; add the parameter {name}')
