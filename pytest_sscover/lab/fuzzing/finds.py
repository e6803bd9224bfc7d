"""Writing the finds as a suite that is ready to run."""

import shlex
from hashlib import sha256
from pathlib import Path

import yaml

from ...storage.files import check_writable, write_atomically
from ...storage.outputs import DIMACS, ICNF, Output
from ...suite.case import Solver
from ...utils.errors import UserError
from ...utils.text import printable
from ..fuzz_input import NEGATIVE_LITERALS, FuzzInput
from ..manifest_keys import solver_and_settings
from ..probe import Probe, solver_for
from ..replay import Replay
from .triage import Find


def output_for(path: Path, like: FuzzInput) -> Output:
    """Return a file to write at `path`: iCNF if the input `like` has calls, else DIMACS."""
    return Output(path, ICNF if like.calls else DIMACS)


def save_input(output: Output, fuzz_input: FuzzInput, solver: Solver, comment: str) -> None:
    """Write the input as DIMACS or iCNF, with `comment` as the first line.

    The comment is left out for a solver that reads the file's own bytes, since that solver must
    get the bytes on which it failed.
    """
    reads_own_bytes = solver_for(solver, fuzz_input).input == "original"
    comment_line = "" if reads_own_bytes else f"c {printable(comment)}\n"
    output.write([comment_line, fuzz_input.text()])


class FindsFolder:
    """The folder in which finds are saved, with manifests that run them.

    A manifest covers the files beside it, so whatever it should not run lies in a subfolder. A
    later run with the same solver and settings adds to the folder. Any other run is refused.
    """

    def __init__(self, folder: Path, probe: Probe, *, sequences: bool = False) -> None:
        self._folder = folder
        self._probe = probe
        # Refuse an unusable folder before any time is spent on fuzzing.
        self._checked_manifest(folder, FuzzInput.blank(sequence=sequences))

    def add(self, find: Find) -> Path:
        """Save a find, and return the file's path.

        A repeatable find also gets a manifest, a copy of the input from before shrinking and, if it
        is a sequence, a replay program.
        """
        shrunk = find.fuzz_input
        fault = find.symptom.fault
        folder = self._folder_for(find)
        path = folder / f"{_prefix(shrunk)}{fault}-{_short_hash(shrunk.text())}{shrunk.suffix}"
        if find.flakiness:
            self._save(path, shrunk, fault, f"not repeatable, from: {find.origin}")
            for number, earlier in enumerate(find.earlier, 1):
                earlier_path = path.with_stem(f"{path.stem}-earlier-{number}")
                self._save(earlier_path, earlier, fault, f"to be run before {path.name}")
            return path
        manifest = self._checked_manifest(folder, shrunk)
        if find.original != shrunk:
            original_path = folder / "as-found" / path.name
            self._save(original_path, find.original, fault, f"from: {find.origin}")
        self._save(path, shrunk, fault, f"shrunk from: {find.origin}")
        write_atomically(manifest_path(folder, shrunk), [manifest])
        if shrunk.calls:
            Replay(self._probe, path.with_suffix("")).write(shrunk)
        return path

    def _folder_for(self, find: Find) -> Path:
        folder = self._folder
        options = find.fuzz_input.options
        if find.flakiness:
            folder /= "not-repeatable"
        elif options:
            folder /= f"options-{_short_hash(shlex.join(options))}"
        if find.fuzz_input.spellings and self._probe.solver.input == "plain":
            folder /= "spelling"  # whose manifest gives the solver each file's own bytes
        return folder

    def _save(self, path: Path, fuzz_input: FuzzInput, fault: str, history: str) -> None:
        solver = self._probe.solver
        label = " ".join((solver.label, *fuzz_input.options))
        output = output_for(path, fuzz_input)
        save_input(output, fuzz_input, solver, f"{fault} of {label}, {history}")

    def _checked_manifest(self, folder: Path, like: FuzzInput) -> str:
        """Return the text of a manifest that reruns saved finds.

        `like` is the input of one, and gives their format, quirks and solver options. Raise
        UserError if `folder` already holds a different manifest.
        """
        path = manifest_path(folder, like)
        solver = solver_for(self._probe.solver, like)
        fields = {
            "description": f"{like.noun.title()}s on which sscover fuzz saw {solver.label} fail",
            **solver_and_settings(solver, self._probe.settings, folder.resolve()),
            "files": f"{_prefix(like)}*{like.suffix}",
        }
        text = yaml.safe_dump(fields, sort_keys=False, allow_unicode=True)
        check_writable(path)
        if path.exists() and path.read_bytes() != text.encode():
            raise UserError(f"{path} holds another solver or other settings; choose a new --out")
        return text


def _prefix(fuzz_input: FuzzInput) -> str:
    """Return the start of the names of a find's file and manifest, which most finds leave empty."""
    return "negative-" if NEGATIVE_LITERALS in fuzz_input.quirks else ""


def manifest_path(folder: Path, like: FuzzInput) -> Path:
    """Return the path of the manifest that runs the finds in `folder` that are like this input."""
    return folder / f"{_prefix(like)}fuzz.suite.yaml"


def _short_hash(text: str) -> str:
    return sha256(text.encode(errors="backslashreplace")).hexdigest()[:8]
