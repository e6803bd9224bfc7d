"""Asking git about a repository, without writing anything to it."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from ...utils.errors import UserError

_SUBMODULE_MODE = "160000"
# These say how to reach a server, or where the user's own settings are. No hook sets them.
_USERS_VARIABLE = re.compile(
    "GIT_(SSH|SSL|HTTP|PROXY|ASKPASS|TERMINAL|ALLOW|LFS|CEILING|CONFIG_(?!PARAMETERS))"
)


class GitError(UserError):
    """An error for a git command that ended with a nonzero exit status."""


def is_hook_variable(name: str) -> bool:
    """Return whether git may set this variable in a hook, to tie commands to its repository."""
    return name.startswith("GIT_") and not _USERS_VARIABLE.match(name)


def run(folder: Path, *arguments: str | Path, **variables: str) -> str:
    """Run git in the folder with more `variables`, and return its stdout without the last newline.

    Raise `GitError` if the command fails.
    """
    inherited = {name: value for name, value in os.environ.items() if not is_hook_variable(name)}
    try:
        ended = subprocess.run(
            ["git", "-C", folder, *arguments],
            env=inherited | variables,
            input=b"",
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise UserError(f"git could not be started: {error.strerror}") from None
    if ended.returncode:
        first_line = os.fsdecode(ended.stderr).strip().partition("\n")[0]
        raise GitError(f"git says: {first_line}")
    return os.fsdecode(ended.stdout).removesuffix("\n")


def answer(folder: Path, *arguments: str | Path) -> str | None:
    """Run git in the folder, and return its stdout, or None if the command fails."""
    try:
        return run(folder, *arguments)
    except GitError:
        return None


def working_tree(solver_folder: Path, manifest_folder: Path) -> Path:
    """Return the root of the working tree in which a solver's revision is resolved.

    That is the manifest's, unless the solver is in a repository that is not a submodule of it.
    """
    solvers_tree = _root(solver_folder)
    manifests_tree = _root(manifest_folder)
    if solvers_tree and manifests_tree not in list(_with_superprojects(solvers_tree)):
        return solvers_tree
    try:
        return Path(run(manifest_folder, "rev-parse", "--show-toplevel")).resolve()
    except GitError as error:
        raise UserError(f"{solver_folder} must be in a git repository, and {error}") from None


def _root(folder: Path, option: str = "--show-toplevel") -> Path | None:
    root = answer(folder, "rev-parse", option)
    return Path(root).resolve() if root else None


def _with_superprojects(tree: Path | None) -> Iterator[Path]:
    while tree:
        yield tree
        tree = _root(tree, "--show-superproject-working-tree")


def commit_named(revision: str, tree: Path) -> str:
    """Return the full hash of the commit that a branch, a tag or another revision names."""
    commit = answer(tree, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    if not commit:
        raise UserError(
            f"unknown revision {revision!r} in {tree}; if this clone is shallow, fetch it first"
        )
    return commit


def is_tracked(file: Path) -> bool:
    """Return whether any repository has the file in its index."""
    real = file.resolve()
    return bool(answer(real.parent, "--literal-pathspecs", "ls-files", "--", real.name))


def submodules(tree: Path) -> dict[str, str]:
    """Return the commit of each submodule in a working tree's index, by the submodule's path."""
    commits = {}
    for entry in run(tree, "ls-files", "--stage", "-z").split("\0"):
        details, _, path = entry.partition("\t")
        if details.startswith(_SUBMODULE_MODE):
            commits[path] = details.split()[1]
    return commits


def git_folders(tree: Path) -> list[Path]:
    """Return the git folder of a working tree, and then those of its submodules, past ones too."""
    own, common = (
        (tree / run(tree, "rev-parse", option)).resolve()
        for option in ("--git-dir", "--git-common-dir")
    )
    folders = [own, common, *_modules_in(own), *_modules_in(common)]
    for path in submodules(tree):
        if (tree / path / ".git").exists():
            folders += git_folders(tree / path)
    return list(dict.fromkeys(folders))


def _modules_in(git_folder: Path) -> Iterator[Path]:
    """Yield the git folders that git keeps for submodules, whose names may have slashes."""
    for folder, subfolders, files in os.walk(git_folder / "modules"):
        subfolders.sort()
        if "HEAD" in files:
            subfolders[:] = ["modules"]
            yield Path(folder)
