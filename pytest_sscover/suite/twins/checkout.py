"""Making a real checkout of a commit, with its submodules, which borrows the repository's objects.

`git clone --shared` would borrow nothing from a shallow clone, and would lack the repository's
filters. `git worktree` would leave traces in the repository.
"""

import os
import posixpath
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...utils.errors import UserError
from ...utils.text import short_path
from . import git

# The user's settings must not leave files out of the copy, or start a program of their own.
_PLAIN_CHECKOUT = (
    *("-c", "core.sparseCheckout=false"),
    *("-c", "core.splitIndex=false"),
    *("-c", "core.fsmonitor="),
    *("-c", "core.hooksPath=/dev/null"),
)


class Revision(NamedTuple):
    """One commit of the repository that has a working tree."""

    tree: Path
    """The root of the working tree."""
    commit: str
    git_folders: tuple[Path, ...]
    """The repository's own git folder, and then any other that may hold a submodule's commit."""

    def check_out(self, target: Path) -> None:
        """Make a checkout in the folder `target`, or raise `UserError`."""
        self._check_out(self.git_folders[0], target)

    def _check_out(self, source: Path, target: Path) -> None:
        _clone(source, self.commit, target)
        for path, commit in git.submodules(target).items():
            submodule = self._replace(tree=self.tree / path, commit=commit)
            holder = _folder_with(commit, self.git_folders, target)
            if holder:
                submodule._check_out(holder, target / path)
            elif not _is_left_out(submodule.tree):
                raise UserError(
                    f"this clone lacks commit {commit:.12} of the submodule {path}. "
                    f"To fetch it: {self._command_to_fetch(path, commit, source, target)}"
                )

    def _command_to_fetch(self, path: str, commit: str, source: Path, checkout: Path) -> str:
        """Return the command that fetches a commit of the submodule at `path` in a checkout."""
        if (self.tree / path / ".git").exists():
            return _git_command("-C", self.tree / path, "fetch", "origin", commit)
        name = _submodule_name(path, checkout)
        kept = source / "modules" / name
        if kept.exists():  # it has been moved or removed
            return _git_command("--git-dir", kept, "--work-tree=.", "fetch", "origin", commit)
        url = git.answer(checkout, "config", "--file=.gitmodules", f"submodule.{name}.url") or "URL"
        if url.startswith(("./", "../")):
            origin = git.answer(self.tree, "remote", "get-url", "origin") or str(self.tree)
            url = _joined_url(origin, url)
        return _git_command("clone", "--bare", "--", url, source / "modules" / commit[:12])


def _clone(source: Path, commit: str, target: Path) -> None:
    """Check out a commit of the git folder `source` in `target`, with a `.git` of its own."""
    target.mkdir(parents=True, exist_ok=True)

    def in_source(*arguments: str, **variables: str) -> str:
        return git.run(target, *_borrowing(source), *arguments, **variables)

    object_format = in_source("rev-parse", "--show-object-format")
    options = "--template=", f"--object-format={object_format}"
    git.run(target, "init", *options, GIT_DEFAULT_REF_FORMAT="files")

    own = target / ".git"
    common = target / in_source("rev-parse", "--git-common-dir")
    refs = in_source("for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/tags")
    lines_by_file = {
        "objects/info/alternates": str(common / "objects"),
        "packed-refs": refs,
        "HEAD": commit,
    }
    for name, lines in lines_by_file.items():
        if lines:
            (own / name).write_bytes(os.fsencode(f"{lines}\n"))
    if (common / "shallow").exists():
        shutil.copy(common / "shallow", own)

    # The source does this, since it has the filters, and can fetch what a partial clone lacks.
    read_tree = "read-tree", "--reset", "-u", "--no-recurse-submodules", commit
    in_source(*_PLAIN_CHECKOUT, *read_tree, GIT_INDEX_FILE=str(own / "index"))


def _borrowing(source: Path) -> tuple[str, str]:
    """Return the options with which git uses the git folder `source`, and not its working tree."""
    return f"--git-dir={source}", "--work-tree=."


def _folder_with(commit: str, git_folders: Sequence[Path], here: Path) -> Path | None:
    for folder in git_folders:
        if git.answer(here, *_borrowing(folder), "cat-file", "-t", commit):
            return folder
    return None


def _is_left_out(submodule: Path) -> bool:
    """Return whether the working tree does without a submodule, so that the copy can too."""
    return submodule.is_dir() and not any(submodule.iterdir())


def _submodule_name(path: str, checkout: Path) -> str:
    settings = git.answer(checkout, "config", "--file=.gitmodules", "--list", "-z") or ""
    for setting in settings.split("\0"):
        key, _, value = setting.partition("\n")
        if key.endswith(".path") and value == path:
            return key.removeprefix("submodule.").removesuffix(".path")
    return path


def _joined_url(base: str, relative: str) -> str:
    scheme, separator, location = base.rpartition(":")
    return scheme + separator + posixpath.normpath(f"{location}/{relative}")


def _git_command(*arguments: str | Path) -> str:
    words = (short_path(word) if isinstance(word, Path) else word for word in arguments)
    return shlex.join(["git", *words])
