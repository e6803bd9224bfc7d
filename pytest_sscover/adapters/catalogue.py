"""The solvers that we know by name: programs, and those of python-sat."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple


class Program(NamedTuple):
    arguments: str
    with_proof: str | None
    """The arguments that ask for its proof too, if it has one to give."""
    package: str | None
    """In Debian."""
    home: str
    tells_version: bool = True

    @property
    def mend(self) -> str:
        packaged = f"run `apt install {self.package}`, or " if self.package else ""
        return f"{packaged}build it from {self.home} and put it on the PATH"


PROGRAMS: Mapping[str, Program] = {
    "cadical": Program("-q {cnf}", "-q {cnf} {proof}", "cadical", "github.com/arminbiere/cadical"),
    "kissat": Program("-q {cnf}", "-q {cnf} {proof}", None, "github.com/arminbiere/kissat"),
    "minisat": Program(
        "-verb=0 {cnf} {result}", None, "minisat", "minisat.se", tells_version=False
    ),
    "picosat": Program("{cnf}", "-R {proof} {cnf}", "picosat", "fmv.jku.at/picosat"),
    "cryptominisat5": Program(
        "--verb 0 {cnf}",
        "--verb 0 {cnf} {proof}",
        "cryptominisat",
        "github.com/msoos/cryptominisat",
    ),
}

# Of python-sat's solvers, those whose proofs check. maplesat writes proofs, but many do not.
PROOF_WRITERS = (
    "cadical103", "cadical153", "cadical195", "cadical300", "ergo", "glucose3", "glucose4",
    "glucose42", "gluecard3", "gluecard4", "lingeling", "maplechrono", "maplecm",
)  # fmt: skip

NEEDED_PACKAGES: Mapping[str, str] = {"cryptominisat5": "pycryptosat"}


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
