"""Finding virtual environments, and what has been installed in them from the working tree."""

import csv
import json
import os
import re
import site
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from importlib.metadata import Distribution
from pathlib import Path
from urllib.parse import unquote

_MARKERS = ("pyvenv.cfg", "conda-meta")
_HARNESS = "pytest-sscover"
# How an editable install's import hook names a package, as in `'mysat': '/repo/src/mysat'`.
_MAPPED_PACKAGE = re.compile(r"""['"](\w+)['"][:,] *['"](/[^'"]*)/\1(?:/__init__\.py|\.py)?['"]""")
# The files of an install that only point at its code, or describe it.
_POINTER = re.compile(r".*(\.pth|\.dist-info)|_.*editable.*")


def virtual_environments(tree: Path, mentioned: Iterable[Path]) -> set[Path]:
    """Return the harness's own, those in or beside the working tree, and any that holds a path."""
    candidates = {folder for path in mentioned for folder in (path, *path.parents)}
    for folder in (tree, *tree.glob("*/"), *tree.parents):
        with suppress(OSError):
            candidates.update(folder.iterdir())
    found = [*filter(is_virtual_environment, candidates), Path(sys.prefix), Path(sys.base_prefix)]
    real = {folder.resolve() for folder in found}
    return {folder for folder in real if not tree.is_relative_to(folder)}


def is_virtual_environment(folder: Path) -> bool:
    """Return whether the folder is the root of a virtual environment, or of one of conda's."""
    return any(os.path.exists(f"{folder}/{marker}") for marker in _MARKERS)  # noqa: PTH110


def site_folders(environments: Iterable[Path]) -> list[Path]:
    """Return the folders of installed packages: those of these environments, and the harness's."""
    folders = [*map(Path, site.getsitepackages()), Path(site.getusersitepackages())]
    for environment in environments:
        folders += environment.glob("lib*/py*/site-packages")
    return sorted({folder.resolve() for folder in folders if os.path.isdir(folder)})  # noqa: PTH112


def editable_folders(site_folder: Path) -> Iterator[Path]:
    """Yield the folders from which the editable installs in a folder of packages are imported."""
    for path_file in sorted(site_folder.glob("*.pth")):
        for line in _text_of(path_file).splitlines():
            hook = re.match(r"import (\w+)", line)
            if hook:
                mapped = _MAPPED_PACKAGE.findall(_text_of(site_folder / f"{hook[1]}.py"))
                yield from (Path(folder) for _, folder in mapped)
            elif line.strip() and not line.startswith("#"):
                yield site_folder / line.rstrip()


def installed_code(site_folder: Path, is_source: Callable[[Path], bool]) -> Iterator[Path]:
    """Yield the packages, modules and programs that were installed from a source that is chosen."""
    for origin_file in site_folder.glob("*.dist-info/direct_url.json"):
        with suppress(ValueError, KeyError):
            url = json.loads(_text_of(origin_file))["url"]
            if url.startswith("file://") and is_source(Path(unquote(url.removeprefix("file://")))):
                yield from _code_of(origin_file.parent)


def _code_of(dist_info: Path) -> Iterator[Path]:
    distribution = Distribution.at(dist_info)
    if distribution.name == _HARNESS:
        return
    for name, *_ in filter(None, csv.reader(_text_of(dist_info / "RECORD").splitlines())):
        path = Path(name)
        is_in_package = path.parts[0] not in ("..", "__pycache__")
        code = Path(path.parts[0]) if is_in_package else path
        is_console_script = not is_in_package and path.name in distribution.entry_points.names
        if not (is_console_script or _POINTER.fullmatch(code.name)):
            yield (dist_info.parent / code).resolve()


def _text_of(file: Path) -> str:
    try:
        return os.fsdecode(file.read_bytes())
    except OSError:
        return ""
