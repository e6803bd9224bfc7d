"""From `files` and `generate` to named formulas, none of which is read or built yet."""

import glob
import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import UserError, unknown
from ..core.text import printable
from ..host.importing import ImportPath
from .case import FileSource, GeneratedSource, Parameter
from .families import FAMILIES
from .families.base import ParameterError
from .families.parameters import Signature, parse_parameter
from .programs import function_at, installed
from .schema import Sweep
from .validation import ManifestError
from .yaml_document import Quoted

MAX_INSTANCES = 100_000

# What YAML makes of a backslash before these letters, in a double-quoted Windows path.
_UNESCAPED = str.maketrans(
    dict(zip("\0\a\b\t\n\v\f\r\x1b", (f"/{c}" for c in "0abtnvfre"), strict=True))
)


class Instance(NamedTuple):
    """A named formula that has not been read or built yet."""

    name: str
    source: FileSource | GeneratedSource
    sweep: str | None


def file_instance(path: Path, name: str, start: Path, *, lenient: bool) -> Instance:
    source = FileSource(path, os.path.relpath(path, start), lenient)
    return Instance(item_name(name), source, sweep=None)


def item_name(text: str) -> str:
    """Fit for an item's id, in which `::` is pytest's separator."""
    return printable(text).replace("::", r":\x3a")


def matching_files(pattern: str, folder: Path) -> list[str]:
    """Paths relative to `folder`, unless the pattern is absolute."""
    forward = pattern.replace("\\", "/")
    for attempt in (glob.escape(pattern), forward, forward.translate(_UNESCAPED)):
        if "\0" in attempt:
            continue
        names = glob.glob(attempt, root_dir=folder, recursive=True)  # noqa: PTH207
        if files := [name for name in names if not os.path.isdir(f"{folder / name}")]:  # noqa: PTH112
            return sorted(map(os.path.normpath, files))
    if "\0" not in forward and (folder / forward).is_dir():
        example = f"{forward.rstrip('/') or '.'}/*.cnf"
        raise ManifestError([], f"{pattern!r} is a folder; to cover its files write {example!r}")
    raise ManifestError([], f"{pattern!r} matches no file; a pattern is relative to {folder}")


def generated_instances(sweep: Sweep, folder: Path) -> Iterator[Instance]:
    """Every combination of the sweep's values. Raises `ManifestError` at a key of the sweep."""
    function = None if sweep.family in FAMILIES else _foreign_family(sweep.family, folder)
    axes = {name: _values(name, given) for name, given in (sweep.model_extra or {}).items()}
    if sweep.seeds is not None:
        if "seed" in axes:
            raise ManifestError(["seed"], "give either seed or seeds, not both")
        seeds = sweep.seeds
        axes["seed"] = seeds if isinstance(seeds, list) else range(min(seeds, MAX_INSTANCES + 1))
    if prod(map(len, axes.values())) > MAX_INSTANCES:
        raise ManifestError([], f"the sweep passes the limit of {MAX_INSTANCES:,} formulas")
    try:
        if function:
            axes = dict(sorted(axes.items(), key=lambda axis: (axis[0] == "seed", axis[0])))
        else:
            axes = _typed_axes(sweep.family, axes)
        for values in product(*axes.values()):
            parameters = dict(zip(axes, values, strict=True))
            yield _instance(GeneratedSource(sweep.family, parameters, function))
    except ParameterError as error:
        raise ManifestError([error.parameter or "family"], str(error)) from None


def _foreign_family(name: str, folder: Path) -> ImportPath:
    try:
        if ":" in name:
            return function_at(name, folder)
    except UserError as error:
        raise ManifestError(["family"], str(error)) from None
    if function := installed("families").get(name):
        return function
    raise ManifestError(["family"], unknown("family", name, [*FAMILIES, *installed("families")]))


def _values(name: str, given: object) -> Sequence[Parameter]:
    values: list[Any] = given if isinstance(given, list) else [given]
    if not values or not all(isinstance(value, str) for value in values):
        raise ManifestError([name], "expected a value, or a list of values to sweep over")
    return [str(value) if isinstance(value, Quoted) else parse_parameter(value) for value in values]


def _typed_axes(
    family: str, axes: Mapping[str, Sequence[Parameter]]
) -> dict[str, Sequence[Parameter]]:
    """In the family's own order, so that an id does not depend on the order of the keys."""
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


def _instance(source: GeneratedSource) -> Instance:
    fixed: Mapping[str, Parameter] = {}
    if not source.function:
        family = FAMILIES[source.family]
        family.build(**source.parameters)  # only checks them
        varying = (*family.sizes, "seed")
        fixed = {name: value for name, value in source.parameters.items() if name not in varying}
    return Instance(_name(source.family, source.parameters), source, _name(source.family, fixed))


def _name(family: str, parameters: Mapping[str, Parameter]) -> str:
    return item_name("-".join([family, *(f"{name}{value}" for name, value in parameters.items())]))
