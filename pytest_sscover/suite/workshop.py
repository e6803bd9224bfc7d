"""The place where a run copies and builds each solver once, however many processes it has."""

import hashlib
import importlib
import json
import os
import shlex
import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..adapters.unbuilt import Unbuilt
from ..core.checkout import Checkout
from ..core.observation import Stop
from ..core.text import printable, short_path
from ..process.building import run_build
from ..process.command_line import CommandLine
from ..process.stops import died
from ..storage.files import write_atomically
from . import git


class Workshop:
    """A temporary folder that the processes of one run share, and the work that is done in it.

    The first process to want something makes it, and the others wait. The last to close the
    workshop removes the folder.
    """

    def __init__(
        self,
        run_id: str | None = None,
        *,
        dry: bool = False,
        announce: Callable[[str], None] = lambda _: None,
    ) -> None:
        """A `dry` workshop builds nothing, for a run that only lists its cases."""
        self.dry = dry
        self._announce = announce
        self._name = f"sscover-builds-{run_id or uuid.uuid4().hex}"
        self._checkouts: dict[tuple[Path, str], Checkout] = {}
        self._share: int | None = None
        """A descriptor of the folder, with a shared lock that says we still need it."""

    @property
    def is_used(self) -> bool:
        """Whether this process has asked it for anything."""
        return self._share is not None

    def build(self, line: CommandLine) -> Unbuilt | None:
        """Run the build unless this run has. If it failed, give what stands in for the solver."""
        if self.dry:
            return Unbuilt("it was only listed, and not built")
        outcome = self._place("build", line.words, line.folder)
        with self._alone():
            if not outcome.exists():
                folder = short_path(line.folder)
                self._announce(printable(f"sscover: in {folder}: {shlex.join(line.words)}"))
                write_atomically(outcome, [json.dumps(_failure_of(line))])
        importlib.invalidate_caches()  # it may have made a module
        failure = json.loads(outcome.read_text(encoding="utf-8"))
        return Unbuilt(*failure) if failure else None

    def checkout(self, folder: Path, revision: str) -> Checkout:
        """The place for that revision of the folder's repository. `export` fills it."""
        if (folder, revision) not in self._checkouts:
            tree = git.working_tree(folder)
            commit = git.commit_named(revision, tree)
            copy = self._place("checkout", tree, commit)
            self._checkouts[folder, revision] = Checkout(tree, copy, commit)
        return self._checkouts[folder, revision]

    def export(self, checkout: Checkout) -> None:
        """Write the checkout's files, unless this run has."""
        with self._alone():
            if not checkout.copy.exists():
                draft = checkout.copy.with_suffix(".draft")
                git.export(checkout.tree, checkout.commit, draft)
                draft.rename(checkout.copy)

    def close(self) -> None:
        """Give up this process's share of the folder."""
        if self._share is None:
            return
        import fcntl

        fcntl.flock(self._share, fcntl.LOCK_UN)
        with suppress(BlockingIOError):
            fcntl.flock(self._share, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(self._folder, ignore_errors=True)
        os.close(self._share)
        self._share = None

    @property
    def _folder(self) -> Path:
        return Path(tempfile.gettempdir(), self._name).resolve()

    def _place(self, *key: object) -> Path:
        return self._folder / hashlib.sha256(ascii(key).encode()).hexdigest()[:16]

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """Keep the run's other processes out of the workshop."""
        import fcntl  # late, so that a manifest can be read without a POSIX system

        if self._share is None:
            self._folder.mkdir(mode=0o700, exist_ok=True)
            self._share = os.open(self._folder, os.O_RDONLY)
            fcntl.flock(self._share, fcntl.LOCK_SH)
        with (self._folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield


def _failure_of(line: CommandLine) -> tuple[str, str] | None:
    """Run a build. If it fails, give the cause and the end of its output."""
    run = run_build(line)
    if run.ending == 0:
        return None
    stop = run.ending if isinstance(run.ending, Stop) else died(run.ending)
    return f"its build, `{shlex.join(line.words)}`, failed: {stop.cause}", run.printout.tail
