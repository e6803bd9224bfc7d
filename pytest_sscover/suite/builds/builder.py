"""Builds that are run once for a run, however many processes the run has."""

import fcntl
import importlib
import json
import os
import shlex
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ...adapters.unbuilt import Unbuilt
from ...process.command_line import CommandLine
from ...process.environment import Environment
from ...storage.files import write_atomically
from ...utils.hashing import short_hash
from ...utils.text import printable, short_path
from .copies import Copies, cache_folder
from .running import run_build


class Builder:
    """The maker of a run's builds, which the run's processes share.

    A process works under an exclusive lock on a file in a temporary folder, and leaves the result
    there. So the first process to need a build makes it, and the others wait and then find it.

    Each process also holds a shared lock on the folder itself while it needs the folder. The last
    process to finish can take that lock exclusively, and removes the folder.
    """

    def __init__(
        self,
        run_id: str | None = None,
        *,
        dry: bool = False,
        announce: Callable[[str], None] = lambda _: None,
    ) -> None:
        """Prepare to share builds among the processes with the same `run_id`.

        With `dry` nothing is built, for a run that only lists its cases. `announce` is called with
        a line for the user as each build starts.
        """
        self.dry = dry
        self._announce = announce
        self._name = f"sscover-builds-{run_id or uuid.uuid4().hex}"
        self._copies: Copies | None = None
        self._folder_descriptor: int | None = None
        """The file descriptor by which this process holds its shared lock on the folder."""

    @property
    def is_used(self) -> bool:
        """Whether this process has asked for a solver's build or for a twin."""
        return self._folder_descriptor is not None

    def build(self, line: CommandLine, environment: Environment) -> Unbuilt | None:
        """Run a solver's build command, unless a process of this run already has.

        Return None if the build succeeded, and otherwise an adapter that fails each case with the
        build's output.
        """
        if self.dry:
            return Unbuilt("it was only listed, and not built")
        failure = self._outcome(line, environment)["failure"]
        importlib.invalidate_caches()  # the build may have made a module
        if not failure:
            return None
        (reason, cause, _), output = failure
        return Unbuilt(cause, output, reason, environment=environment)

    def period_of(self, line: CommandLine, environment: Environment) -> range:
        """Return the nanoseconds during which a build ran."""
        return range(*self._outcome(line, environment)["period"])

    def _outcome(self, line: CommandLine, environment: Environment) -> Any:
        def run() -> dict[str, object]:
            folder = short_path(line.folder)
            self._announce(printable(f"sscover: in {folder}: {shlex.join(line.words)}"))
            start = time.time_ns()
            failure = run_build(line, environment)
            return {"failure": failure, "period": (start, time.time_ns())}

        return self.once(("build", line.words, line.folder, environment), run)

    def once(self, key: object, work: Callable[[], object]) -> Any:
        """Do the work, unless a process of this run has, and return its result by way of JSON."""
        result_file = self._path_for(key)
        with self._exclusive_access():
            if not result_file.exists():
                write_atomically(result_file, [json.dumps(work())])
        return json.loads(result_file.read_text(encoding="utf-8"))

    def temporary_folder(self, name: str) -> Path:
        """Return a folder that the run's processes share, and that lasts as long as the run."""
        with self._exclusive_access():
            folder = self._folder / name
            folder.mkdir(exist_ok=True)
        return folder

    @property
    def copies(self) -> Copies:
        """The copies of revisions. They last only for the run if the cache cannot be written."""
        if not self._copies:
            folder = cache_folder()
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
            is_usable = os.access(folder, os.W_OK)
            self._copies = Copies(folder if is_usable else self.temporary_folder("copies"))
        return self._copies

    def close(self) -> None:
        """Release this process's copies and the shared folder, which the last one removes."""
        if self._copies:
            self._copies.close()
            self._copies = None
        if self._folder_descriptor is None:
            return

        fcntl.flock(self._folder_descriptor, fcntl.LOCK_UN)
        with suppress(BlockingIOError):
            fcntl.flock(self._folder_descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(self._folder, ignore_errors=True)
        os.close(self._folder_descriptor)
        self._folder_descriptor = None

    @property
    def _folder(self) -> Path:
        return Path(tempfile.gettempdir(), self._name).resolve()

    def _path_for(self, *key: object) -> Path:
        """Return the path in the shared folder that every process derives from this key."""
        return self._folder / short_hash(key)

    @contextmanager
    def _exclusive_access(self) -> Iterator[None]:
        """Create the shared folder if need be, and lock other processes out for the block."""
        if self._folder_descriptor is None:
            self._folder.mkdir(mode=0o700, exist_ok=True)
            self._folder_descriptor = os.open(self._folder, os.O_RDONLY)
            fcntl.flock(self._folder_descriptor, fcntl.LOCK_SH)
        with (self._folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
