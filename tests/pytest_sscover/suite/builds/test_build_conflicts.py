"""Each solver runs the program that its own build made, or the manifest is refused."""

from contextlib import closing

import pytest

from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.utils.errors import UserError

CHANGES = r"line 4: solver\.build: the build of b .* changes \S+, which a .* runs\. Give each build"
SHARES = r"a .* and b .* have different builds, but would run the same program"
IF_MISSING = "test -e mine || cp"  # as `make` does


def solver(name, build, command="./mine", more=""):
    return f"- {{name: {name}, build: '{build}', command: '{command}', {more}}}\n"


def write_suite(folder, *solvers, name="my.suite.yaml"):
    folder.program("wrong", "exit 10")
    folder.program("right", "exit 20")
    folder.program("wrapper", 'exec "./${1:-mine}"')
    formulas = "generate: {family: pigeonhole, holes: 1}"
    return folder.write(name, f"{formulas}\nsolver:\n{''.join(solvers)}")


def collect(folder, *manifests):
    overrides = Overrides(folder.path)
    with closing(overrides.builder):
        return [case for path in manifests for case in Suite(path, overrides).cases()]


CONFLICTS = {
    "one program": ([solver("a", "cp wrong mine"), solver("b", "cp right mine")], CHANGES),
    "one script": (
        [solver("a", "cp wrong mine", "sh mine"), solver("b", "cp right mine", "sh mine -q")],
        CHANGES,
    ),
    "a program that is removed": (
        [solver("a", "cp wrong mine"), solver("b", "rm mine", "./right")],
        CHANGES,
    ),
    "a file in depends": (
        [
            solver("a", "cp wrong mine", "./wrapper", "depends: mine"),
            solver("b", "cp right mine", "./right"),
        ],
        CHANGES,
    ),
    "a build that fails half way": (
        [solver("a", "cp wrong mine"), solver("b", "cp right mine; false")],
        CHANGES,
    ),
    "a solver that is listed late": (
        [
            solver("first", "cp wrong mine", "./right"),
            solver("b", "cp right mine", "./wrapper"),
            solver("a", "cp wrong mine"),
        ],
        "the build of b .* changes",
    ),
    "a second build that finds it up to date": (
        [
            solver("a", f"{IF_MISSING} wrong mine"),
            solver("b", f"{IF_MISSING} right mine", "./mine -q"),
        ],
        SHARES,
    ),
    "a second build with other flags": (
        [
            solver("a", f"{IF_MISSING} right mine", more="env: {CFLAGS: -O0}"),
            solver("b", f"{IF_MISSING} right mine", more="env: {CFLAGS: -O3}"),
        ],
        SHARES,
    ),
    "a program behind a wrapper": (
        [solver("a", "cp wrong mine", "./wrapper"), solver("b", "cp right mine", "./wrapper")],
        SHARES,
    ),
}


@pytest.mark.parametrize(("solvers", "message"), CONFLICTS.values(), ids=CONFLICTS)
def test_builds_that_conflict(bench, solvers, message):
    with pytest.raises(UserError, match=message):
        collect(bench, write_suite(bench, *solvers))


NO_CONFLICTS = {
    "one build": [solver("a", "cp right mine"), solver("b", "cp right mine")],
    "an option in a variable": [
        solver("a", f"{IF_MISSING} right mine", more="env: {ELIM: 0}"),
        solver("b", f"{IF_MISSING} right mine", more="env: {ELIM: 1}"),
    ],
    "the same bytes": [solver("a", "cp right mine"), solver("b", "cp -f right mine")],
    "two programs": [solver("a", "cp wrong x", "./x"), solver("b", "cp right y", "./y")],
    "one interpreter": [solver("a", "cp wrong x", "sh x"), solver("b", "cp right y", "sh y")],
    "one wrapper": [
        solver("a", "cp wrong x", "./wrapper --debug"),
        solver("b", "cp right y", "./wrapper --release"),
    ],
}


@pytest.mark.parametrize("solvers", NO_CONFLICTS.values(), ids=NO_CONFLICTS)
def test_builds_that_do_not_conflict(bench, solvers):
    assert len(collect(bench, write_suite(bench, *solvers))) == 2


def test_one_build_may_be_named_from_two_folders(bench):
    bench.program("build", f"cd {bench.path}; {IF_MISSING} right mine")
    here = write_suite(bench, solver("a", "./build"))
    below = write_suite(bench, solver("a", "../build", "../mine"), name="sub/my.suite.yaml")
    assert len(collect(bench, here, below)) == 2


@pytest.mark.parametrize("options", [[], ["-n2"]], ids=["serial", "xdist"])
def test_a_conflict_between_manifests_fails_the_run(project, options):
    write_suite(project, solver("a", "cp wrong mine"), name="a.suite.yaml")
    write_suite(project, solver("b", "cp right mine"), name="b.suite.yaml")
    result = project.run(*options)
    assert result.ret != 0
    result.stdout.fnmatch_lines(["b.suite.yaml, line 3: *changes*mine*"])
    result.stdout.no_fnmatch_line("*Different tests were collected*")
