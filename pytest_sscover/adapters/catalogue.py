"""The solvers that we know by name: programs, and those of python-sat."""

import hashlib
import re
import subprocess
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

STATISTICS = ("conflicts", "decisions", "propagations")

_SECONDS_TO_TELL = 10
_VERSION = re.compile(r"(?<!\S)[a-z]*[0-9]\S{0,40}")


class Program(NamedTuple):
    """How to run a known program, and where to get it."""

    package: str | None
    """In Debian."""
    home: str
    quiet: str = "-q"
    """The options with which it prints only its answer."""
    verbose: str = ""
    """The options with which it prints its statistics too."""
    verbosity: tuple[str, ...] = ("-q", "-v", "--quiet", "--no-quiet", "--verbose")
    """The options with which a user sets how much it prints. Ours are then left out."""
    files: str = "{cnf}"
    with_proof: str | None = "{cnf} {proof}"
    """In the place of `files`, to ask for its proof too, if it has one to give."""
    statistic: str = r"^(?:c )?NAME *: +(\d+)\b"
    tells_version: bool = True
    lrat_since: tuple[int, int] | None = None
    """The first version whose `--lrat` writes the binary LRAT of today."""

    def arguments(self, *, quiet: bool, proof: bool = False) -> list[str]:
        files = (proof and self.with_proof) or self.files
        return f"{self.quiet if quiet else self.verbose} {files}".split()

    def giving_way(self, ours: Sequence[str], theirs: Sequence[str]) -> Sequence[str]:
        """What is left of our `arguments` beside the user's. Some programs take no option twice."""
        if any(word.partition("=")[0] in self.verbosity for word in theirs):
            for printing in filter(None, (self.quiet.split(), self.verbose.split())):
                if list(ours[: len(printing)]) == printing:
                    return ours[len(printing) :]
        return ours

    @property
    def statistics(self) -> dict[str, str]:
        return {name: self.statistic.replace("NAME", name) for name in STATISTICS}

    @property
    def mend(self) -> str:
        packaged = f"run `apt install {self.package}`, or " if self.package else ""
        return f"{packaged}build it from {self.home} and put it on the PATH"


PROGRAMS: Mapping[str, Program] = {
    "cadical": Program("cadical", "github.com/arminbiere/cadical", lrat_since=(1, 9)),
    "kissat": Program(None, "github.com/arminbiere/kissat"),
    "minisat": Program(
        "minisat",
        "minisat.se",
        quiet="-verb=0",
        verbose="-verb=1",
        verbosity=("-verb",),
        files="{cnf} {result}",
        with_proof=None,
        tells_version=False,
    ),
    "picosat": Program(
        "picosat",
        "fmv.jku.at/picosat",
        quiet="",
        verbose="-v",
        with_proof="-R {proof} {cnf}",
        statistic=r"^c (\d+) NAME$",
    ),
    "cryptominisat5": Program(
        "cryptominisat",
        "github.com/msoos/cryptominisat",
        quiet="--verb 0",
        verbose="--verb 1",
        verbosity=("--verb",),
    ),
}


class Checker(NamedTuple):
    """The habits of a program that checks proofs. The defaults are what we ask of any other."""

    reads: str = ""
    verdict_line: str = "s"
    """A regular expression for the start of the line that holds its verdict."""
    good_statuses: tuple[int, ...] = (0, 20)


CHECKERS: Mapping[str, Checker] = {
    # On a formula with an empty clause, it prints "s VERIFIED" and exits with 1.
    "drat-trim": Checker("DRAT", good_statuses=(0, 1)),
    "lrat-check": Checker("LRAT", verdict_line="c(?= (?:NOT )?VERIFIED)"),
}
CHECKERS_HOME = "github.com/marijnheule/drat-trim"

# Of python-sat's solvers, those whose proofs check. maplesat writes proofs, but many do not.
PROOF_WRITERS = (
    "cadical103", "cadical153", "cadical195", "cadical300", "ergo", "glucose3", "glucose4",
    "glucose42", "gluecard3", "gluecard4", "lingeling", "maplechrono", "maplecm",
)  # fmt: skip

# This one of python-sat's ignores assumptions, and takes no clause after a call.
NOT_INCREMENTAL = ("kissat404",)

NEEDED_PACKAGES: Mapping[str, str] = {"cryptominisat5": "pycryptosat"}


@cache
def version_of(path: Path) -> str | None:
    """The version of a known program, or a digest of it if it tells none."""
    if not (known := PROGRAMS.get(path.name)) or not path.is_file():
        return None
    if known.tells_version:
        told = _first_line([str(path), "--version"])
    else:
        packaged = path.resolve().parent == Path("/usr/bin")
        told = _first_line(["dpkg-query", "--show", str(known.package)]) if packaged else ""
    if version := _VERSION.search(told):
        return version[0]
    return f"sha256:{hashlib.sha256(path.read_bytes()).hexdigest()[:8]}"


def _first_line(arguments: list[str]) -> str:
    try:
        run = subprocess.run(
            arguments, input=b"", capture_output=True, timeout=_SECONDS_TO_TELL, check=True
        )
    except (OSError, subprocess.SubprocessError):
        return ""
    return run.stdout.partition(b"\n")[0].decode(errors="replace")


@cache
def library_names() -> Mapping[str, str]:
    """For each name of a solver of python-sat, the fullest that python-sat itself takes."""
    from pysat.solvers import SolverNames

    aliases = {key: names for key, names in vars(SolverNames).items() if not key.startswith("_")}
    return {
        alias: key if key in names else names[-1]
        for key, names in aliases.items()
        for alias in (key, *names)
    }


def library_mend(name: str) -> str:
    package = NEEDED_PACKAGES.get(name, "--force-reinstall python-sat")
    return f"run `pip install {package}`"
