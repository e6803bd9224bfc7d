"""A solver that gets no twin is named, and fails a limit if its code may be the user's own."""

import shutil
import sys

import pytest

from pytest_sscover.utils.errors import UserError

SCRIPT = "#!/bin/sh\ncost=100\necho c operations $cost; exit 20\n"


@pytest.fixture
def outside(repository):
    """A folder with a plain script, a console script, and a script in another repository."""
    folder = repository.outside
    for name in ("mine.sh", "env/bin/mysat", "other/mine.sh"):
        repository.write(folder / name, SCRIPT).chmod(0o755)
    repository.write(folder / "env/pyvenv.cfg", "")
    repository.write(folder / "module.py", "def solve(clauses, meter): pass")
    repository.commit(folder / "other")
    repository.write("options.txt", "")
    repository.commit()
    return folder


MAYBE_OWN = {
    "a program": ("command: OUT/mine.sh", "mine.sh is not in the repository"),
    "a console script": ("command: OUT/env/bin/mysat", "mysat is a console script"),
    "a script": ("command: sh OUT/mine.sh", "it runs without the repository"),
    "a script in a word": ("command: [sh, -c, '. OUT/mine.sh']", "it runs without the repository"),
    "another repository": ("command: sh OUT/other/mine.sh options.txt", "in another repository"),
    "a function": ("python: 'module:solve', folder: OUT", "module.py is not in the repository"),
}


@pytest.mark.parametrize(("keys", "reason"), MAYBE_OWN.values(), ids=MAYBE_OWN)
def test_a_solver_that_may_be_the_users_own_fails_a_limit(repository, outside, keys, reason):
    repository.solver(keys.replace("OUT", str(outside)))
    assessment = repository.run()
    [record] = assessment.records
    [gate] = assessment.red
    assert reason in gate.why_red["unchecked"]
    report = " ".join(repository.bench.report(record).split())
    assert "mine against mine@HEAD: FAILED. It could not be checked: it has no twin: " in report


def test_with_no_limit_it_is_only_named(repository, outside):
    repository.solver(f"command: {outside}/mine.sh")
    assert repository.run(max_slowdown=None).red == []


@pytest.mark.usefixtures("outside")
@pytest.mark.parametrize("solver", ["ssc", "glucose4", "picosat", "{name: a, command: picosat -v}"])
def test_an_installed_solver_is_named_and_passes(repository, solver):
    if "picosat" in solver and not shutil.which("picosat"):
        pytest.skip("needs PicoSAT")
    repository.bench.suite("unsat", settings=f"solver: {solver}")
    assessment = repository.run()
    assert assessment.red == []
    assert [gate.settings.no_twin for gate in assessment.gates] == ["it is an installed solver"]


def test_a_baseline_needs_no_twin(repository, outside):
    solvers = f"[{{name: old, command: {outside}/mine.sh}}, {{name: new, command: sh mine.sh}}]"
    repository.write("mine.sh", SCRIPT)
    repository.commit()
    repository.bench.suite("unsat", settings=f"baseline: old\nsolver: {solvers}")
    assert repository.run().red == []


def test_a_command_that_names_no_file_gets_a_twin_if_it_needs_the_repository(repository):
    module = "cost = 100\nprint('c operations', cost)\nraise SystemExit(20)"
    repository.doubled({"mysat.py": module}, f"command: {sys.executable} -m mysat")
    assert repository.counts() == [200, 100]


def test_a_folder_in_another_repository_has_that_repositorys_revision(repository, outside):
    repository.write(outside / "other/mine.sh", SCRIPT.replace("100", "200"))
    repository.solver(f"command: ./mine.sh, folder: {outside}/other")
    assert repository.counts() == [200, 100]


@pytest.mark.parametrize(
    ("shares", "message"),
    [("tables", "line 2: solver.shares: there is no 'tables'"), (".", "the whole working tree")],
)
def test_what_cannot_be_shared(repository, shares, message):
    repository.doubled({"mine.sh": SCRIPT}, f"command: ./mine.sh, shares: {shares}")
    with pytest.raises(UserError, match=message):
        repository.run()
