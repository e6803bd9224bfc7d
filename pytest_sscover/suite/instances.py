"""Expansion of a manifest's `files` and `generate` into named formulas, not yet read or built."""

import glob
import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from ..host.importing import ImportPath
from ..process.command_line import CommandLine
from ..utils.errors import UserError, unknown_name_message
from ..utils.hashing import short_hash
from ..utils.parsing import Parameter, parse_parameter
from ..utils.text import printable
from .case import MAX_FORMULAS, FileSource, GeneratedSource, Source
from .families import FAMILIES
from .families.base import ParameterError
from .families.parameters import Signature
from .families.patterns import PATTERN_FAMILY
from .manifests.family_program import check_placeholders
from .manifests.key_types import as_list
from .manifests.programs import command_at, function_at, installed_entry_points
from .manifests.ranges import with_ranges_expanded
from .manifests.schema import GenerateEntry
from .manifests.validation import ManifestError
from .manifests.yaml_document import Quoted

# In a double-quoted Windows path, YAML reads a backslash and one of these letters as a control
# character. The table turns that character back into a separator and the letter.
_UNDO_YAML_ESCAPES = str.maketrans({
    "\0": "/0", "\a": "/a", "\b": "/b", "\t": "/t", "\n": "/n",
    "\v": "/v", "\f": "/f", "\r": "/r", "\x1b": "/e",
})  # fmt: skip
_PATTERN_HASH_DIGITS = 8

_Axes = Mapping[str, Sequence[Parameter]]
"""The values to try for each of a family's parameters, by name."""


class Instance(NamedTuple):
    """A named formula that has not been read or built yet."""

    name: str
    source: Source


def file_instance(path: Path, name: str, start: Path, *, lenient: bool) -> Instance:
    """Return a file as a named, unread formula. Messages show its path relative to `start`."""
    source = FileSource(path, os.path.relpath(path, start), lenient)
    return Instance(_item_name(name), source)


def _item_name(text: str) -> str:
    """Escape the text for use in an item's id, in which `::` is the separator."""
    return printable(text).replace("::", r":\x3a")


def matching_files(pattern: str, folder: Path) -> list[str]:
    """Return the sorted paths of the files that a glob pattern matches, or raise `ManifestError`.

    The paths are relative to `folder`, unless the pattern is absolute. The pattern is tried as a
    literal name, then with backslashes as separators, and then with YAML's escapes undone.
    """
    with_slashes = pattern.replace("\\", "/")
    attempts = glob.escape(pattern), with_slashes, with_slashes.translate(_UNDO_YAML_ESCAPES)
    for attempt in attempts:
        if "\0" in attempt:
            continue
        names = glob.glob(attempt, root_dir=folder, recursive=True)  # noqa: PTH207
        files = [name for name in names if not os.path.isdir(folder / name)]  # noqa: PTH112
        if files:
            return sorted(map(os.path.normpath, files))
    if "\0" not in with_slashes and (folder / with_slashes).is_dir():
        example = f"{with_slashes.rstrip('/') or '.'}/*.cnf"
        raise ManifestError([], f"{pattern!r} is a folder; to cover its files write {example!r}")
    raise ManifestError([], f"{pattern!r} matches no file; a pattern is relative to {folder}")


def generated_instances(
    entry: GenerateEntry, folder: Path, *, lenient: bool
) -> Iterator[tuple[str, GeneratedSource]]:
    """Yield a formula's name and source for each combination of values in a `generate` entry.

    A mistake raises `ManifestError`, with a location relative to the entry.
    """
    family = entry.family_name
    try:
        generator = _generator(entry.family, folder)
    except UserError as error:
        raise ManifestError(["family"], str(error)) from None
    axes = _axes_of(entry)
    if isinstance(generator, CommandLine):
        axes = {"seed": [0], **axes} if generator.mentions("seed") else axes
        check_placeholders(generator, axes)
    try:
        axes = _sorted_axes(axes) if generator else _typed_axes(family, axes)
        for values in product(*axes.values()):
            parameters = dict(zip(axes, values, strict=True))
            if not generator:  # this checks the parameters, and builds no clause
                FAMILIES[family].build(**parameters)
            name = name_with_parameters(family, parameters)
            yield name, GeneratedSource(family, parameters, generator, lenient)
    except ParameterError as error:
        raise ManifestError([error.parameter or "family"], str(error)) from None


def _generator(family: str | list[str], folder: Path) -> ImportPath | CommandLine | None:
    """Find a family's program or function, or raise `UserError`. A built-in family has neither."""
    if isinstance(family, list):
        return command_at(family, folder)
    if family in FAMILIES:
        return None
    if ":" in family:
        return function_at(family, folder)
    offered = installed_entry_points("families")
    if family not in offered:
        raise UserError(unknown_name_message("family", family, [*FAMILIES, *offered]))
    return offered[family]


def _axes_of(entry: GenerateEntry) -> _Axes:
    """Return the values of each parameter in a `generate` entry, with `seeds` as `seed`."""
    axes = {name: _values(name, given) for name, given in entry.parameters.items()}
    if entry.seeds is not None and "seed" in axes:
        raise ManifestError(["seed"], "give either seed or seeds, not both")
    if isinstance(entry.seeds, list):
        axes["seed"] = entry.seeds
    elif entry.seeds is not None:
        axes["seed"] = range(min(entry.seeds, MAX_FORMULAS + 1))  # a huge range has no `len`
    if prod(len(values) for values in axes.values()) > MAX_FORMULAS:
        raise ManifestError([], f"the combinations pass the limit of {MAX_FORMULAS:,} formulas")
    return axes


def _values(name: str, given: object) -> Sequence[Parameter]:
    """Parse the value or values that a manifest gives a parameter. A quoted value stays text."""
    try:
        values: list[Any] = with_ranges_expanded(as_list(given))
    except ManifestError as mistake:
        raise ManifestError([name, *mistake.location], str(mistake)) from None
    if not values or not all(isinstance(value, str) for value in values):
        raise ManifestError([name], "expected a value, a list of values, or a range")
    return [str(value) if isinstance(value, Quoted) else parse_parameter(value) for value in values]


def _sorted_axes(axes: _Axes) -> _Axes:
    """Sort a family's parameters by name, seed last, so that an item's id ignores their order."""
    names = sorted(axes, key=lambda name: (name == "seed", name))
    return {name: axes[name] for name in names}


def _typed_axes(family: str, axes: _Axes) -> _Axes:
    """Check a manifest's parameters against a built-in family, and convert them to its types.

    The result is in the order of the family's signature, so that an item's id does not depend on
    their order in the manifest.
    """
    signature = Signature(FAMILIES[family].build)
    if "seed" in signature.parameters:
        axes = {"seed": [0], **axes}
    elif "seed" in axes:
        raise ManifestError(["seeds"], f"{family} is not random, so it takes no seed; remove this")
    signature.check_names(axes)
    return {
        name: [signature.convert(name, value) for value in axes[name]]
        for name in signature.parameters
        if name in axes
    }


def name_with_parameters(family: str, parameters: Mapping[str, Parameter]) -> str:
    """Join a family and its parameters into a name such as `queens-size8`.

    A pattern's text is too long for a name, so a hash stands for it.
    """
    if family == PATTERN_FAMILY and "text" in parameters:
        family += f"-{short_hash(parameters['text'], _PATTERN_HASH_DIGITS)}"
        parameters = {name: value for name, value in parameters.items() if name != "text"}
    words = [f"{name}{value}" for name, value in parameters.items()]
    return _item_name("-".join([family, *words]))
