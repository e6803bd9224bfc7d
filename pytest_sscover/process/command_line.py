"""A command line with placeholders, and the program that it starts."""

import os
import re
import shlex
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from ..core.checkout import Checkout

# `${word}` is the shell's own.
_PLACEHOLDER = re.compile(r"(?<!\$)\{([^\W\d]\w*)\}")
_MORE_ARGUMENTS = "{options}"
_MORE_ARGUMENTS_IN_A_WORD = re.compile(r"(?<!\$)\{options\}")


def absolute_path_variable() -> str:
    """PATH, made to mean the same in any folder as it does in ours."""
    folders = os.environ.get("PATH", os.defpath).split(os.pathsep)
    return os.pathsep.join(str(Path(os.path.expanduser(f)).absolute()) for f in folders)  # noqa: PTH111


def find_program(name: str, folder: Path) -> Path | None:
    """A name is sought as the user's shell would seek it, and a path starts from `folder`."""
    found = shutil.which(folder / name if "/" in name else name, path=absolute_path_variable())
    return Path(found) if found else None


@dataclass(frozen=True)
class CommandLine:
    """A program and its arguments, as the user wrote them, and the folder to run it in."""

    words: tuple[str, ...]
    folder: Path
    program: Path
    """What the first word names. It is found once, so that every use means the same file."""
    variables: tuple[tuple[str, str], ...] = ()
    """The environment variables that differ from ours."""

    def moved(self, checkout: Checkout, python_path: Sequence[str]) -> Self:
        """The same line for a checkout, with no path left that leads to today's files."""
        program = checkout.moved_solver(self.program, self.words[0])
        return replace(
            self,
            words=tuple(map(checkout.moved_in, self.words)),
            folder=checkout.moved(self.folder),
            program=program,
            variables=tuple(_moved_variables(checkout, python_path)),
        )

    def with_paths(self, spell: Callable[[Path], str], but: str | None = None) -> Self:
        """The same line for use in another folder. `spell` writes out each path that it names.

        An argument, or the value of its `--option=`, is a path if it names a file, or if it starts
        with ./ or ../ and names a folder. The name `but` is none.
        """

        def respelt(word: str) -> str:
            option, equals, value = word.partition("=") if word.startswith("-") else ("", "", word)
            exists = os.path.exists if value.startswith(("./", "../")) else os.path.isfile
            if exists(self.folder / value) and os.path.normpath(value) != but:
                return option + equals + spell(self.folder / value)
            return word

        program, *arguments = self.words
        program = spell(self.folder / program) if "/" in program else program
        return replace(self, words=(program, *map(respelt, arguments)))

    def mentions(self, placeholder: str) -> bool:
        return placeholder in self.placeholders()

    def placeholders(self) -> list[str]:
        """The name in each `{word}`. A shell's `${word}` is not one."""
        return list(dict.fromkeys(_PLACEHOLDER.findall(" ".join(self.words))))

    def filled(self, values: Mapping[str, object]) -> list[str]:
        def value(placeholder: re.Match[str]) -> str:
            return str(values.get(placeholder[1], placeholder[0]))

        _, *words = self.with_arguments(()).words  # an `{options}` that nothing filled is nothing
        return [str(self.program), *(_PLACEHOLDER.sub(value, word) for word in words)]

    def with_arguments(self, more: Sequence[str]) -> Self:
        """They go in the place of `{options}`, or else before `{cnf}`, or else at the end."""
        words = list(self.words)
        if not any(map(_MORE_ARGUMENTS_IN_A_WORD.search, words)):
            place = next((i for i in range(1, len(words)) if "{cnf}" in words[i]), len(words))
            words.insert(place, _MORE_ARGUMENTS)
        filled: list[str] = []
        for word in words:
            if word == _MORE_ARGUMENTS:
                filled += more
            else:
                filled.append(shlex.join(more).join(_MORE_ARGUMENTS_IN_A_WORD.split(word)))
        return replace(self, words=tuple(filled))

    def named_paths(self) -> Iterator[Path]:
        """Each file or folder that an argument names: `NAME`, `--option=NAME` or `-oNAME`."""
        for word in self.words[1:]:
            names = word, word.partition("=")[2], word[2:] if re.match(r"-\w", word) else ""
            yield from filter(os.path.exists, (self.folder / name for name in names if name))

    def named_files(self) -> Iterator[Path]:
        return filter(os.path.isfile, self.named_paths())


def _moved_variables(checkout: Checkout, python_path: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The search paths that lead into the repository, made to lead into the checkout."""
    search_paths = {
        name: list(filter(None, os.environ.get(name, "").split(os.pathsep)))
        for name in ("PATH", "LD_LIBRARY_PATH", "PYTHONPATH")
    }
    # An editable install is on Python's path, but in no variable.
    search_paths["PYTHONPATH"] += filter(checkout.holds, python_path)
    for name, folders in search_paths.items():
        if any(map(checkout.holds, folders)):
            yield name, os.pathsep.join(checkout.moved_among(folders))
