"""Reading a revision from git, without writing anything to its repository."""

import os
import subprocess
from pathlib import Path

from ...core.errors import UserError

_SUBMODULE_MODE = "160000"
# Git sets these inside its hooks, where they would override the folder that we name.
_LOCATING_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
# The user's configuration must not split the temporary index, or leave files out of the copy.
_FULL_CHECKOUT = ("-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false")


class _GitError(UserError):
    """An error for a git command that ended with a nonzero exit status."""


def working_tree(folder: Path) -> Path:
    """Return the root of the git working tree that holds the folder, or raise `UserError`."""
    try:
        output = _git(folder, "rev-parse", "--show-toplevel")
    except _GitError as error:
        raise UserError(f"{folder} must be in a git repository, and {error}") from None
    return Path(output.removesuffix("\n")).resolve()


def commit_named(revision: str, tree: Path) -> str:
    """Return the full hash of the commit that a branch, a tag or another revision names."""
    try:
        output = _git(tree, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    except _GitError:
        raise UserError(
            f"unknown revision {revision!r} in {tree}; if this clone is shallow, fetch it first"
        ) from None
    return output.strip()


def export(tree: Path, commit: str, target: Path) -> None:
    """Write the commit's files into a new folder, with the files of each initialised submodule.

    `git archive` would leave out what is marked export-ignore, and `git worktree` leaves traces.
    """
    target.mkdir(exist_ok=True)
    index = target.with_name(f"{target.name}.index")
    _git(tree, *_FULL_CHECKOUT, "read-tree", "--no-recurse-submodules", commit, index=index)
    _git(
        tree,
        *_FULL_CHECKOUT,
        "checkout-index",
        "--all",
        "--force",
        f"--prefix={target}/",
        index=index,
    )
    index.unlink()
    listing = _git(tree, "ls-tree", "-r", "-z", commit)
    for entry in filter(None, listing.split("\0")):
        details, _, path = entry.partition("\t")
        mode, _, object_name = details.split()
        if mode == _SUBMODULE_MODE and (tree / path / ".git").exists():
            export(tree / path, object_name, target / path)


def _git(folder: Path, *arguments: str, index: Path | None = None) -> str:
    """Run git in the folder, with `index` as its index file if given, and return its stdout."""
    environment = {
        name: value for name, value in os.environ.items() if name not in _LOCATING_VARIABLES
    }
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
