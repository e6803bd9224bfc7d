"""Isolating a twin from the working tree: its variables, what it shares, and its fence."""

import os
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain
from pathlib import Path
from string import Template

from ...process.command_line import absolute_path_variable
from ...process.environment import Environment
from ...process.fence import OPEN, Access, Fence
from ...process.redirect import Redirect
from ...utils.bundled import HARNESS_FOLDER, SOLVER_FOLDER, SOLVER_VARIABLE
from ...utils.errors import UserError
from ..case import Solver
from ..solver_files import declared_files
from . import git, installs
from .checkout import Revision

# Every build needs to write in folders that such variables name.
_NAMES_A_COMMON_FOLDER = re.compile("HOME|CACHE|TMP|TEMP|PWD|XDG_")
_PATH_IN_A_SCRIPT = re.compile(r"[\w.+@~-]*/[\w.+@/-]+")
_LONGEST_SCRIPT_BYTES = 2**16


class Isolation:
    """The parts of this machine that a solver uses, sorted by what its twin may do with them."""

    def __init__(self, solver: Solver, revision: Revision, cache: Path) -> None:
        """Look at the solver as it is now. `cache` is the folder of all copies."""
        if any(revision.tree.is_relative_to(share.resolve()) for share in solver.shares):
            raise UserError(f"{solver.label} `shares` the whole working tree; name only its data")
        self._solver = solver
        self._revision = revision
        self._tree = revision.tree
        self._cache = cache
        inherited = {**os.environ, "PATH": absolute_path_variable()}
        self._variables = solver.adapter.environment.applied_to(inherited)
        self._named_by_commands = set(_paths_in_commands(solver, self._variables))
        mentioned = self._named_by_commands.union(_paths_in_variables(self._variables))
        self._environments = installs.virtual_environments(self._tree, mentioned)
        self._site_folders = installs.site_folders(self._environments)

    def redirect(self, copy: Path) -> Redirect:
        """Return the way into a copy. A virtual environment is shared unless the copy has one."""
        shared = {*self._solver.shares, self._cache}
        for environment in self._in_the_tree(self._environments):
            own = copy / environment.relative_to(self._tree)
            if own.is_symlink() or not installs.is_virtual_environment(own):
                shared.add(environment)
        return Redirect(self._tree, copy, frozenset(self._in_the_tree(shared)))

    def environment(self, copy: Path, temporary_folder: Path) -> Environment:
        """Return the environment of a twin in this copy: redirected, and fenced if that works."""
        redirect = self.redirect(copy)
        variables: dict[str, str | None] = {
            name: None if git.is_hook_variable(name) else redirect.text(value)
            for name, value in self._variables.items()
        }
        editable = map(str, map(redirect.path, self._editable_folders(redirect)))
        python_path = os.pathsep.join(filter(None, [variables.get("PYTHONPATH"), *editable]))
        variables["PYTHONPATH"] = python_path or None
        variables["TMPDIR"] = str(temporary_folder)
        if redirect.covers(SOLVER_FOLDER):
            variables[SOLVER_VARIABLE] = str(redirect.path(SOLVER_FOLDER))
        changed = [item for item in sorted(variables.items()) if item not in os.environ.items()]

        fence = self._fence(redirect)
        if not fence.keeps_out_of(self._tree):
            fence = OPEN
        return Environment(tuple(changed), redirect.path(Path.cwd()), fence)

    def _editable_folders(self, redirect: Redirect) -> list[Path]:
        """Return the folders of the working tree that an editable install imports from."""
        folders = chain.from_iterable(map(installs.editable_folders, self._site_folders))
        return list(dict.fromkeys(filter(redirect.covers, folders)))

    def link_shares(self, copy: Path) -> None:
        """Put a link in the copy to each of the solver's `shares` that the revision lacks."""
        for share in self._in_the_tree(self._solver.shares):
            self._link(share, copy)

    def link_environments(self, copy: Path) -> None:
        """Put a link in the copy to each virtual environment that its build has not made."""
        for environment in self._in_the_tree(self._environments):
            self._link(environment, copy)

    def unlink_environments(self, copy: Path) -> None:
        """Remove the copy's links to virtual environments, so that a build can make its own."""
        for environment in self._in_the_tree(self._environments):
            link = copy / environment.relative_to(self._tree)
            if link.is_symlink():
                link.unlink()

    def _link(self, path: Path, copy: Path) -> None:
        link = copy / path.relative_to(self._tree)
        # The harness is not fenced, so it must not follow an earlier link out of the copy.
        if link.parent.resolve().is_relative_to(copy):
            link.parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError):
                link.symlink_to(path)

    def _in_the_tree(self, paths: Iterable[Path]) -> list[Path]:
        return sorted(path for path in paths if self._tree in path.parents)

    def _fence(self, redirect: Redirect) -> Fence:
        """Return a fence that closes the working tree, and lets the twin replace no program."""
        scratch = Path(tempfile.gettempdir()).resolve()
        shares = [share.resolve() for share in self._solver.shares]
        libraries = [*self._environments, *self._site_folders, HARNESS_FOLDER.resolve()]
        home = Path(os.path.expanduser("~")).resolve()  # noqa: PTH111 - this never raises
        common = [self._tree, scratch, self._cache, home]
        protected = [
            path
            for path in self._possible_outputs()
            if not path.is_relative_to(self._tree)
            and not any(folder.is_relative_to(path) for folder in common)
        ]
        readable = [*shares, *libraries, *self._revision.git_folders, *protected]
        # What was installed from the working tree is today's code too. Python must list its folder.
        installed = (
            code
            for folder in self._site_folders
            for code in installs.installed_code(folder, redirect.covers)
        )
        zones = {
            **dict.fromkeys(readable, Access.READ),
            **dict.fromkeys(set(installed).difference(shares), Access.LIST),
            **dict.fromkeys([scratch, redirect.copy], Access.WRITE),
            self._tree: Access.NONE,
        }
        return Fence(tuple(sorted(zones.items())))

    def _possible_outputs(self) -> Iterator[Path]:
        """Yield the places in which a build may leave what the solver runs.

        They are the folders and programs that variables name, and the programs that commands name.
        """
        variables = {
            name: value
            for name, value in self._variables.items()
            if not _NAMES_A_COMMON_FOLDER.search(name)
        }
        programs = filter(os.path.isfile, self._named_by_commands)
        for path in (*_paths_in_variables(variables), *programs):
            if os.access(path, os.X_OK):
                yield path.resolve()


def _paths_in_variables(variables: Mapping[str, str]) -> Iterator[Path]:
    for value in variables.values():
        yield from (Path(entry) for entry in value.split(os.pathsep) if entry.startswith("/"))


def _paths_in_commands(solver: Solver, variables: Mapping[str, str]) -> Iterator[Path]:
    """Yield the files that a solver's command and build name, and the paths in such a script."""
    words = list(solver.adapter.command())
    files: list[Path] = []
    with suppress(OSError):
        files += declared_files(solver, sys.path)
    if solver.build:
        words += solver.build.words
        files += [solver.build.program, *solver.build.named_files(), solver.folder / "Makefile"]
    yield from files
    for text in (*words, *map(_script_text, files)):
        for path in _PATH_IN_A_SCRIPT.findall(Template(text).safe_substitute(variables)):
            yield solver.folder / os.path.expanduser(path)  # noqa: PTH111 - this never raises


def _script_text(file: Path) -> str:
    """Return the text of a small file, or nothing for a large or binary one."""
    with suppress(OSError):
        if file.stat().st_size <= _LONGEST_SCRIPT_BYTES:
            content = file.read_bytes()
            return "" if b"\0" in content else os.fsdecode(content)
    return ""
