"""The files that a command may run, as far as its words tell. Too many does no harm."""

import glob
import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from .code_files import DoubtError, code_under
from .python_imports import imported_by, installed_code

_MOST_FOLDERS = 100
_LONGEST_SCRIPT = 2**20
_SYSTEM = ("/usr/", "/bin/", "/sbin/", "/etc/")
_PYTHON = re.compile(r"(python|pypy)[0-9.]*")
_PYTHON_SCRIPT = re.compile(r"#!.*(python|pypy|uv run)")
_OUTPUT = re.compile(r"(>>?|\btee( -a)? )\s*[^\s;&|()]+")  # what it writes to is not what it runs
_BETWEEN_NAMES = re.compile(r"""[\s;&|(){}<>'"`=,:@]+""")


def command_files(words: Iterable[str], folder: Path) -> list[Path]:
    return _Search(words, folder).run()


class _Search:
    """Each file that a word names. A script brings in the code beside it, and its own words."""

    def __init__(self, words: Iterable[str], folder: Path) -> None:
        self._texts = list(words)
        self._folders = [folder]
        self._named: set[Path] = set()
        self._code: set[Path] = set()
        self._modules: set[str] = set()
        self._in_python = self._in_another_environment = False

    def run(self) -> list[Path]:
        for text in self._texts:  # the list grows as it is read
            if "$" in text or "`" in text:  # a name that only the shell can work out
                self._code.update(code_under(self._folders[0]))
            self._add_folders(names := _names(text))
            for path in list(self._files(names)):
                if path not in self._named:
                    self._named.add(path)
                    self._follow(path)
        if self._modules and self._in_another_environment:
            raise DoubtError
        return sorted(self._named.union(self._code, *map(installed_code, self._modules)))

    def _add_folders(self, names: Iterable[str]) -> None:
        """The other words may be in them."""
        for name in names:
            for path in [folder / name for folder in self._folders]:
                if os.path.isdir(path) and path.resolve() not in self._folders:  # noqa: PTH112
                    self._folders.append(path.resolve())
                    if name.strip("/.") and not f"{path.resolve()}/".startswith(_SYSTEM):
                        self._code.update(code_under(path))
            if len(self._folders) > _MOST_FOLDERS:
                raise DoubtError

    def _files(self, names: Iterable[str]) -> Iterator[Path]:
        for name in names:
            if "/" not in name and (program := shutil.which(name)):
                yield Path(program)
            for folder in self._folders:
                is_pattern = "*" in name and name.strip("*/")
                found = glob.glob(name, root_dir=folder) if is_pattern else [name]  # noqa: PTH207
                yield from filter(os.path.isfile, (folder / each for each in found))

    def _follow(self, path: Path) -> None:
        home = path.parent.parent
        if (home / "pyvenv.cfg").exists() and home.resolve() != Path(sys.prefix).resolve():
            self._in_another_environment = True
        if _PYTHON.fullmatch(path.name):
            self._in_python = True
            self._follow_pythons_options()
            return
        with path.open("rb") as file:
            text = file.read(_LONGEST_SCRIPT).decode(errors="replace")
        if "\0" in text or (not text.startswith("#!") and re.search(r"(?m)^p cnf |^v -?\d", text)):
            return  # a program, or data
        beside = path.resolve().parent
        if not f"{beside}/".startswith(_SYSTEM):
            self._code.update(code_under(beside))
        self._folders += [beside] if beside not in self._folders else []
        if (
            path.suffix == ".py"
            or _PYTHON_SCRIPT.match(text)
            or (self._in_python and text[:2] != "#!")
        ):
            self._modules |= imported_by(text, beside)
            self._texts += re.findall(r"\A#!(.*)", text) + re.findall(
                r"""['"](\.*/[^'"\s]+)""", text
            )
        else:
            self._texts.append(re.sub(r"(?m)^\s*#(?!!).*", "", text))

    def _follow_pythons_options(self) -> None:
        """With -m or -c, it imports from where it runs."""
        words = [word for text in self._texts for word in _BETWEEN_NAMES.split(text)]
        for before, name in pairwise(words):
            if before in ("-m", "import", "from"):
                self._code.update(*map(code_under, self._folders))
                self._modules |= imported_by(f"import {name}", *self._folders)


def _names(text: str) -> Iterable[str]:
    rest = _OUTPUT.sub(" ", os.path.expandvars(text))
    try:
        quoted = shlex.split(rest)
    except ValueError:
        quoted = []
    whole = [part for word in (text, *quoted) for part in (word, word.partition("=")[2])]
    pieces = _BETWEEN_NAMES.split(rest)
    # As in -Iinclude, and in what follows a variable: $here/../bin/solver.
    tails = [match[2] for piece in pieces if (match := re.fullmatch(r"(-\w|\$?\w*/)(.+)", piece))]
    names = (os.path.expanduser(name) for name in (*whole, *pieces, *tails))  # noqa: PTH111
    return dict.fromkeys(name for name in names if name and "\0" not in name)
