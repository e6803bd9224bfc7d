"""The files that a command may run, as far as its words tell. Too many does no harm."""

import glob
import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

_MOST_ENTRIES = 100_000
_MOST_FOLDERS = 100
_LONGEST_SCRIPT = 2**20
_CODE = re.compile(r"\.(py|so|dylib|class|jar)$|\.so\.")
_PYTHON = re.compile(r"(python|pypy)[0-9.]*")
_SHELL = re.compile(r"#!.*\b(ba|da|k|z)?sh\b")
_PYTHON_SCRIPT = re.compile(r"#!.*(python|pypy|uv run)")
_IMPORT = re.compile(r"^\s*(?:from|import) +(\w+)", re.MULTILINE)
_OUTPUT = re.compile(r">>?\s*[^\s;&|()]+")  # what it writes to is not what it runs
_BETWEEN_NAMES = re.compile(r"""[\s;&|()<>'"`=,:@]+""")
_OWN_FOLDER = re.compile(r"\$\(dirname [^)]*\)|\$\{0%/\*\}|\$\{?\w+\}?(?=\"?/)")


class DoubtError(Exception):
    """We cannot tell what the solver runs."""


def command_files(words: Iterable[str], folder: Path) -> list[Path]:
    """Each file that a word names, and what such a file runs in turn if it is a script."""
    named: set[Path] = set()
    others: list[Path] = []
    texts, folders, in_python = list(words), [folder], False
    for text in texts:  # the list grows as it is read
        others += _folders_named(names := _names(text), folders)
        for path in _files_named(names, folders.copy()):
            if path in named:
                continue
            named.add(path)
            with path.open("rb") as file:
                start = file.read(_LONGEST_SCRIPT).decode(errors="replace")
            if _PYTHON.fullmatch(path.name):
                in_python = True
                others += _for_options(texts, folders)
            elif path.suffix == ".sh" or _SHELL.match(start):
                texts.append(start)
                folders.append(path.resolve().parent)
            elif (
                path.suffix == ".py"
                or _PYTHON_SCRIPT.match(start)
                or (in_python and "\0" not in start)
            ):
                others += *code_under(path.resolve().parent), *_installed(_IMPORT.findall(start))
    return sorted(named.union(others))


def _folders_named(names: Iterable[str], folders: list[Path]) -> Iterator[Path]:
    """Add each to `folders`, since the other words may be in it, and yield its code."""
    for name in names:
        for path in [folder / name for folder in folders]:
            if os.path.isdir(path) and path.resolve() not in folders:  # noqa: PTH112 - never raises
                folders.append(path.resolve())
                yield from code_under(path) if name.strip("/.") else ()
        if len(folders) > _MOST_FOLDERS:
            raise DoubtError


def _files_named(names: Iterable[str], folders: Sequence[Path]) -> Iterator[Path]:
    for name in names:
        if "/" not in name and (program := shutil.which(name)):
            yield Path(program)
        for folder in folders:
            is_pattern = "*" in name and name.strip("*/")
            found = glob.glob(name, root_dir=folder) if is_pattern else [name]  # noqa: PTH207
            yield from filter(os.path.isfile, (folder / each for each in found))


def _names(text: str) -> Iterable[str]:
    rest = _OUTPUT.sub(" ", os.path.expandvars(text))
    try:
        quoted = shlex.split(rest)
    except ValueError:
        quoted = []
    whole = [part for word in (text, *quoted) for part in (word, word.partition("=")[2])]
    pieces = _BETWEEN_NAMES.split(_OWN_FOLDER.sub(".", rest).replace('."/', "./"))
    attached = [piece[2:] for piece in pieces if re.match(r"-\w.", piece)]  # as in -Iinclude
    names = (os.path.expanduser(name) for name in (*whole, *pieces, *attached))  # noqa: PTH111
    return dict.fromkeys(name for name in names if name and "\0" not in name)


def _for_options(texts: Iterable[str], folders: Iterable[Path]) -> Iterator[Path]:
    """With -m or -c, Python imports from where it runs."""
    words = [word for text in texts for word in _BETWEEN_NAMES.split(text)]
    if not {"-m", "-c"}.isdisjoint(words):
        for folder in folders:
            yield from code_under(folder)
        modules = (name for before, name in pairwise(words) if before in ("-m", "import", "from"))
        yield from _installed(name.partition(".")[0] for name in modules)


def _installed(modules: Iterable[str]) -> Iterator[Path]:
    """As a console script is a few lines that import its package."""
    for name in set(modules) - sys.stdlib_module_names:
        if name.isidentifier() and not name.startswith("__") and (spec := find_spec(name)):
            for location in map(Path, spec.submodule_search_locations or [spec.origin or ""]):
                yield from code_under(location) if spec.submodule_search_locations else [location]


def code_under(root: Path) -> list[Path]:
    """In the folder, and in each folder below it that could be a package."""
    files: list[Path] = []
    entries = 0
    for folder, below, names in os.walk(root, followlinks=True):
        if (entries := entries + len(below) + len(names)) > _MOST_ENTRIES:
            raise DoubtError
        if "pyvenv.cfg" in names:
            below.clear()
        below[:] = sorted(name for name in below if name.isidentifier() and name != "__pycache__")
        paths = (Path(folder, name) for name in sorted(names) if _CODE.search(name))
        files += filter(Path.is_file, paths)
    return files


def module_names(folder: Path) -> list[str]:
    """A new one could hide another, or be found by an import that used to fail."""
    modules = (path for path in folder.iterdir() if _CODE.search(path.name))
    packages = (path.parent for path in folder.glob("*/__init__.py"))
    return sorted(path.name for path in (*modules, *packages))


def matching(pattern: str) -> Iterator[Path]:
    """A folder stands for all the files in it."""
    for path in map(Path, sorted(glob.glob(pattern, recursive=True))):  # noqa: PTH207
        inside = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in inside if file.is_file() and "__pycache__" not in file.parts)
