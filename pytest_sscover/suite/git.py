"""Reading a revision from git, without writing anything to its repository."""

import os
import subprocess
from pathlib import Path

from ..core.errors import UserError

_SUBMODULE_MODE = "160000"
# Inside a hook of git's, these would lead away from the folder that we name.
_LOCATING_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")


class _GitError(UserError):
    """A git command has failed."""


def working_tree(folder: Path) -> Path:
    """The root of the working tree that holds the folder."""
    try:
        return Path(_git(folder, "rev-parse", "--show-toplevel").removesuffix("\n")).resolve()
    except _GitError as error:
        raise UserError(f"{folder} must be in a git repository, and {error}") from None


def commit_named(revision: str, tree: Path) -> str:
    """The full name of the commit that a branch, a tag or another revision stands for."""
    try:
        found = _git(tree, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    except _GitError:
        raise UserError(
            f"unknown revision {revision!r} in {tree}; if this clone is shallow, fetch it first"
        ) from None
    return found.strip()


def export(tree: Path, commit: str, target: Path) -> None:
    """Write the commit's files into a new folder, with those of each submodule that is there.

    `git archive` would leave out what is marked export-ignore, and `git worktree` leaves traces.
    """
    target.mkdir(exist_ok=True)
    index = target.with_name(f"{target.name}.index")
    whole = "-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"
    _git(tree, *whole, "read-tree", "--no-recurse-submodules", commit, index=index)
    _git(tree, *whole, "checkout-index", "--all", "--force", f"--prefix={target}/", index=index)
    index.unlink()
    for entry in filter(None, _git(tree, "ls-tree", "-r", "-z", commit).split("\0")):
        details, _, path = entry.partition("\t")
        mode, _, pinned = details.split()
        if mode == _SUBMODULE_MODE and (tree / path / ".git").exists():
            export(tree / path, pinned, target / path)


def _git(folder: Path, *arguments: str, index: Path | None = None) -> str:
    environment = {k: v for k, v in os.environ.items() if k not in _LOCATING_VARIABLES}
    if index:
        environment["GIT_INDEX_FILE"] = str(index)
    try:
        run = subprocess.run(
            ["git", "-C", folder, *arguments],
            env=environment,
            input=b"",
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise UserError(f"git could not be started: {error.strerror}") from None
    if run.returncode:
        first_line = os.fsdecode(run.stderr).strip().partition("\n")[0]
        raise _GitError(f"git says: {first_line}")
    return os.fsdecode(run.stdout)
