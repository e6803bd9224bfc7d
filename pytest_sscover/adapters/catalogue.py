"""The solvers and proof checkers that a manifest can name with no command of its own.

docs/code.md has the steps for adding a program to `PROGRAMS`. A proof checker goes in `CHECKERS`.
The solvers of python-sat need no entry.
"""

import hashlib
import os
import re
import subprocess
from collections.abc import Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from ..core.record import CONFLICTS
from ..process.environment import INHERITED, Environment

STATISTICS = (CONFLICTS, "decisions", "propagations")
"""The names of the statistics that are read from every solver that is known by name."""

_VERSION_TIMEOUT_SECONDS = 10
# A word that has a digit after any letters, such as 1.9.5 or sc2021.
_VERSION = re.compile(r"(?<!\S)[a-z]*[0-9]\S{0,40}")


class Program(NamedTuple):
    """How to run a solver's program that is known by name, and where to get it.

    The defaults suit CaDiCaL and Kissat. Options and files are split at spaces, with no quoting.
    """

    debian_package: str | None
    """The Debian package that installs the program, or None if there is no such package."""
    home: str
    """The address of the program's source, for the message that says how to install it."""
    quiet_options: str = "-q"
    """The options with which the program prints only its answer."""
    verbose_options: str = ""
    """The options with which the program prints its statistics too."""
    verbosity_names: tuple[str, ...] = ("-q", "-v", "--quiet", "--no-quiet", "--verbose")
    """Every option that sets how much the program prints, without any `=value`.

    If the user gives such an option, `quiet_options` and `verbose_options` are left out.
    """
    files: str = "{cnf}"
    """The arguments that name the formula, `{cnf}`, and any result file, `{result}`."""
    with_proof: str | None = "{cnf} {proof}"
    """The file arguments when a proof is wanted, or None if the program writes no proofs."""
    statistic_pattern: str = r"^(?:c )?NAME *: +(\d+)\b"
    """A regex that captures one statistic in the output. NAME stands for its name."""
    has_version_option: bool = True
    """Whether `--version` prints the version. If not, the Debian package's version is used."""
    lrat_since: tuple[int, int] | None = None
    """The first (major, minor) version, if any, whose `--lrat` writes standard binary LRAT."""

    def arguments(self, *, quiet: bool, proof: bool = False) -> list[str]:
        """Return the default arguments, which ask for a `proof` only if the program writes any."""
        options = self.quiet_options if quiet else self.verbose_options
        files = self.with_proof if proof and self.with_proof else self.files
        return f"{options} {files}".split()

    def without_overridden(
        self, defaults: Sequence[str], user_arguments: Sequence[str]
    ) -> Sequence[str]:
        """Return the default arguments, less the verbosity options if the user gives any.

        `defaults` come from `arguments`. Some programs refuse an option that is given twice.
        """
        if not self._sets_verbosity(user_arguments):
            return defaults
        for options in (self.quiet_options.split(), self.verbose_options.split()):
            if options and list(defaults[: len(options)]) == options:
                return defaults[len(options) :]
        return defaults

    def quietened(self, arguments: Sequence[str]) -> Sequence[str]:
        """Return the arguments with `quiet_options` for `verbose_options`, unless a user chose."""
        verbose = self.verbose_options.split()
        others = arguments[len(verbose) :]
        if list(arguments[: len(verbose)]) != verbose or self._sets_verbosity(others):
            return arguments
        return [*self.quiet_options.split(), *others]

    def _sets_verbosity(self, arguments: Sequence[str]) -> bool:
        return any(argument.partition("=")[0] in self.verbosity_names for argument in arguments)

    @property
    def statistics(self) -> dict[str, str]:
        """The regex for each statistic in the output, such as conflicts, by its name."""
        return {name: self.statistic_pattern.replace("NAME", name) for name in STATISTICS}

    @property
    def install_advice(self) -> str:
        """The advice on how to install the program, for the end of an error message."""
        build = f"build it from {self.home} and put it on the PATH"
        if self.debian_package:
            return f"run `apt install {self.debian_package}`, or {build}"
        return build


PROGRAMS: Mapping[str, Program] = {
    "cadical": Program(
        debian_package="cadical",
        home="github.com/arminbiere/cadical",
        lrat_since=(1, 9),
    ),
    "kissat": Program(
        debian_package=None,
        home="github.com/arminbiere/kissat",
    ),
    "minisat": Program(
        debian_package="minisat",
        home="minisat.se",
        quiet_options="-verb=0",
        verbose_options="-verb=1",
        verbosity_names=("-verb",),
        files="{cnf} {result}",
        with_proof=None,
        has_version_option=False,
    ),
    "picosat": Program(
        debian_package="picosat",
        home="fmv.jku.at/picosat",
        quiet_options="",
        verbose_options="-v",
        with_proof="-R {proof} {cnf}",
        statistic_pattern=r"^c (\d+) NAME$",
    ),
    "cryptominisat5": Program(
        debian_package="cryptominisat",
        home="github.com/msoos/cryptominisat",
        quiet_options="--verb 0",
        verbose_options="--verb 1",
        verbosity_names=("--verb",),
    ),
}
"""The solvers' programs that are known by name, by the name of the executable."""


class Checker(NamedTuple):
    """How to read a proof checker's verdict. The defaults hold for a checker that is not known."""

    proof_format: str = ""
    """The one format that the checker reads, "DRAT" or "LRAT". It is empty if not known."""
    verdict_prefix: str = "s"
    """A regex for the first word of the line with the verdict, as the `s` of `s VERIFIED`."""
    good_statuses: tuple[int, ...] = (0, 20)
    """The exit statuses with which its VERIFIED is believed."""


CHECKERS: Mapping[str, Checker] = {
    # On a formula with an empty clause, drat-trim prints "s VERIFIED" and exits with 1.
    "drat-trim": Checker(proof_format="DRAT", good_statuses=(0, 1)),
    "lrat-check": Checker(proof_format="LRAT", verdict_prefix="c(?= (?:NOT )?VERIFIED)"),
}
"""The proof checkers that are known by name. Each is run as `NAME {cnf} {proof}`."""

CHECKERS_HOME = "github.com/marijnheule/drat-trim"
"""The address of the source code of the proof checkers that are known by name."""

PROOF_WRITERS = (
    "cadical103", "cadical153", "cadical195", "cadical300", "ergo", "glucose3", "glucose4",
    "glucose42", "gluecard3", "gluecard4", "lingeling", "maplechrono", "maplecm",
)  # fmt: skip
"""The solvers of python-sat whose proofs check. maplesat writes proofs too, but many fail."""

NOT_INCREMENTAL = ("kissat404",)
"""The solvers of python-sat that ignore assumptions, and take no clause after a call."""

NEEDED_PACKAGES: Mapping[str, str] = {"cryptominisat5": "pycryptosat"}
"""The further package that a solver of python-sat needs, for each solver that needs any."""


@cache
def version_of(path: Path, environment: Environment = INHERITED) -> str | None:
    """Return the version of a solver's program that is known by name, or None for any other.

    If the version cannot be found out, the start of the file's SHA-256 digest stands for it.
    """
    program = PROGRAMS.get(path.name)
    if not program or not path.is_file():
        return None
    if program.has_version_option:
        line = environment.call_inside(
            partial(_first_line_printed, [str(path), "--version"], environment)
        )
    elif path.resolve().parent == Path("/usr/bin"):
        line = _first_line_printed(["dpkg-query", "--show", str(program.debian_package)])
    else:
        line = ""
    version = _VERSION.search(line)
    if version:
        return version[0]
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    return f"sha256:{digest[:8]}"


def _first_line_printed(command: list[str], environment: Environment = INHERITED) -> str:
    """Run a command, and return the first line of its stdout, or "" if the command fails."""
    try:
        run = subprocess.run(
            command,
            cwd=environment.folder,
            env=environment.applied_to(os.environ),
            input=b"",
            capture_output=True,
            timeout=_VERSION_TIMEOUT_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return ""
    return run.stdout.partition(b"\n")[0].decode(errors="replace")


@cache
def python_sat_names() -> Mapping[str, str]:
    """Return the full name of each solver of python-sat by every alias, as "glucose4" by "g4"."""
    from pysat.solvers import SolverNames

    full_names = {}
    for attribute, aliases in vars(SolverNames).items():
        if not attribute.startswith("_"):
            # python-sat accepts only the aliases, and some attributes are not among their own.
            full_name = attribute if attribute in aliases else aliases[-1]
            full_names.update(dict.fromkeys((attribute, *aliases), full_name))
    return full_names


def python_sat_install_advice(name: str) -> str:
    """Return the advice on how to install a solver of python-sat that is missing or broken."""
    package = NEEDED_PACKAGES.get(name, "--force-reinstall python-sat")
    return f"run `pip install {package}`"
