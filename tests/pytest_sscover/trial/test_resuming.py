"""A record is reused only if nothing that the solver is declared to consist of has changed."""

import json
import shutil
import subprocess
from dataclasses import replace
from typing import NamedTuple

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.storage.results import parse_record
from pytest_sscover.suite.expansion import Suite
from pytest_sscover.suite.manifests.solver_entry import SolverEntry
from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.suite.solvers import resolve
from pytest_sscover.trial.runner import Trial

YES = "def solve(c, m): return [1, -2]\n"
NO = "def solve(c, m): return None\n"
ECHO_YES = "echo s SATISFIABLE; echo v 1 -2 0\n"
ECHO_NO = "echo s UNSATISFIABLE\n"
HARD = "generate: {family: pigeonhole, holes: 14}\nreference_timeout: 0.05\n"
FUNCTION = "python: 'mine:solve', depends: []"


def resume(trial, folder, earlier=None):
    """Try the one case in the folder, and return the `CaseResult`.

    The judge may reuse the record of the `earlier` result, which it gets as a results file has it.
    A judge hashes each file once, and trusts none that is younger than itself. So the shared one
    serves only where the solver has no files of its own.
    """
    [case] = Suite(folder / "my.suite.yaml", Overrides(folder)).cases()
    stored = [parse_record(earlier.record.to_json())] if earlier else []
    return trial.run_or_reuse(case, stored)


def command(*words, depends=()):
    """The keys of a solver that is this command, and declares all that it depends on."""
    return f"command: {json.dumps(words)}, depends: {json.dumps(depends)}"


@pytest.mark.parametrize(
    ("entry", "resumable"),
    [
        ({"name": "ssc"}, True),
        ({"name": "glucose4"}, True),
        ({"name": "picosat"}, True),
        ({"command": "./compiled -q --seed=1 -n 2.5 --in={cnf} {proof}"}, True),
        ({"command": "./compiled run"}, False),
        ({"command": "./compiled -I. -Mmine"}, False),
        ({"command": "./compiled --script=script"}, False),
        ({"command": "./compiled -c './script {cnf}'"}, False),
        ({"command": "./compiled run", "depends": []}, True),
        ({"command": "./script {cnf}"}, False),
        ({"command": "./script {cnf}", "depends": []}, True),
        ({"python": "json:loads"}, False),
        ({"python": "json:loads", "depends": ["script"]}, True),
    ],
    ids=str,
)
def test_which_solvers_resume(project, monkeypatch, entry, resumable):
    shutil.copy(shutil.which("true"), project.path / "compiled")
    for name in ("script", "picosat"):
        project.program(name, "")
    monkeypatch.setenv("PATH", str(project.path))
    entry = SolverEntry.model_validate({"name": "mine"} | entry)
    assert resolve(entry, Overrides(project.path).context()).resumable == resumable


class Declaration(NamedTuple):
    """A solver's keys in its manifest, and the file that decides its answer."""

    entry: str
    deciding_file: str


def write(path, text):
    """Write a file that can be run, and the folders that it lacks."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


def results_around_a_change(folder, entries, make_it_say):
    """Run each solver, resume it, make it wrong, and resume it again.

    `entries` holds the solvers' keys by name, and each solver has a folder of that name.
    `make_it_say(name, satisfiable)` writes its files. Returns the three results, by name.
    """
    for name, entry in entries.items():
        write(folder / name / "right.cnf", "p cnf 2 2\n1 2 0\n-1 -2 0\n")
        write(folder / name / "my.suite.yaml", f"files: right.cnf\nsolver: {{name: a, {entry}}}")
        make_it_say(name, satisfiable=True)
    with Trial() as trial:
        first = {name: resume(trial, folder / name) for name in entries}
    with Trial() as trial:
        unchanged = {name: resume(trial, folder / name, first[name]) for name in entries}
    for name in entries:
        make_it_say(name, satisfiable=False)
    with Trial() as trial:
        changed = {name: resume(trial, folder / name, unchanged[name]) for name in entries}
    return {name: (first[name], unchanged[name], changed[name]) for name in entries}


def assert_only_the_change_was_run(first, unchanged, changed):
    """Check the three results that `results_around_a_change` gives for one solver."""
    assert not first.reused
    assert first.record.faults == ()
    assert unchanged.reused
    assert unchanged.record.faults == ()
    assert not changed.reused
    assert changed.record.faults == ("false-unsat",)


DECLARATIONS = {
    "module": Declaration(FUNCTION, "mine.py"),
    "package": Declaration(FUNCTION, "mine/core.py"),
    "program": Declaration(command("./run"), "run"),
    "argument": Declaration(command("sh", "a b.sh"), "a b.sh"),
    "option": Declaration(command("sh", "-c", '. "${1#*=}"', "sh", "--with=./real"), "real"),
    "short option": Declaration(command("sh", "-c", '. "./${1#-f}"', "sh", "-freal"), "real"),
    "depends": Declaration(command("sh", "-c", ". lib/a", depends=["lib/*"]), "lib/a"),
    "folder": Declaration(command("sh", "-c", ". lib/a/b", depends=["lib"]), "lib/a/b"),
}


@pytest.fixture(scope="module")
def results_by_declaration(tmp_path_factory):
    """The results around a change to the deciding file of each of `DECLARATIONS`."""
    folder = tmp_path_factory.mktemp("declarations")

    def make_it_say(name, satisfiable):
        path = folder / name / DECLARATIONS[name].deciding_file
        if path.suffix == ".py":
            write(path, YES if satisfiable else NO)
        else:
            write(path, "#!/bin/sh\n" + (ECHO_YES if satisfiable else ECHO_NO))

    write(folder / "package/mine/__init__.py", "from .core import solve")
    entries = {name: declaration.entry for name, declaration in DECLARATIONS.items()}
    return results_around_a_change(folder, entries, make_it_say)


@pytest.mark.parametrize("declaration", DECLARATIONS)
def test_a_change_to_what_is_declared_is_noticed(results_by_declaration, declaration):
    assert_only_the_change_was_run(*results_by_declaration[declaration])


# For each way to reach a program: its keys, and where it looks for its library.
LINKINGS = {
    "beside it": ("command: [../bin/mine]", "$ORIGIN"),
    "through a link": ("command: [../link]", "$ORIGIN"),
    "from its folder": ("command: [../bin/mine]", "../bin"),
    "behind a script": (command("sh", "-c", "../bin/mine", depends=["bin/mine"]), "$ORIGIN"),
}


@pytest.fixture(scope="module")
def results_by_linking(tmp_path_factory):
    """The results around a change to the shared library of each of `LINKINGS`."""
    folder = tmp_path_factory.mktemp("linkings")

    def build(name, source, *options):
        write(folder / name / "bin/source.c", source)
        subprocess.run(["cc", "source.c", *options], cwd=folder / name / "bin", check=True)

    def make_it_say(name, satisfiable):
        words = r"s SATISFIABLE\nv 1 -2 0" if satisfiable else "s UNSATISFIABLE"
        source = f'#include <stdio.h>\nvoid solve(void) {{ puts("{words}"); }}'
        build(name, source, "-shared", "-fPIC", "-olibcore.so")

    main = "void solve(void); int main(void) { solve(); }"
    for name, (_, search_path) in LINKINGS.items():
        make_it_say(name, satisfiable=True)
        build(name, main, "-L.", "-lcore", f"-Wl,-rpath,{search_path}", "-omine")
        (folder / name / "link").symlink_to("bin/mine")
        (folder / name / "work").mkdir()
    entries = {name: f"folder: work, {entry}" for name, (entry, _) in LINKINGS.items()}
    return results_around_a_change(folder, entries, make_it_say)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize("linking", LINKINGS)
def test_a_change_to_a_shared_library_is_noticed(results_by_linking, linking):
    assert_only_the_change_was_run(*results_by_linking[linking])


def test_a_program_whose_libraries_cannot_be_listed_runs_again(project, monkeypatch):
    project.suite("right", settings=f"solver: {{name: a, {command('sh', '-c', ECHO_YES)}}}")
    project.program("bin/ldd", "exit 1")
    monkeypatch.setenv("PATH", str(project.path / "bin"), prepend=":")
    with Trial() as trial:
        first = resume(trial, project.path)
        second = resume(trial, project.path, first)
    assert not second.reused
    assert second.record.faults == ()


def test_an_undeclared_solver_runs_again_and_declaring_it_keeps_the_records(project):
    project.write("mine.py", YES)
    project.suite("right", settings="solver: {name: mine, python: 'mine:solve'}")
    with Trial() as trial:
        first = resume(trial, project.path)
        undeclared = resume(trial, project.path, first)
        project.suite("right", settings=f"solver: {{name: mine, {FUNCTION}}}")
        declared = resume(trial, project.path, undeclared)
    assert not first.reused
    assert first.record.faults == ()
    assert not undeclared.reused
    assert undeclared.record.faults == ()
    assert declared.reused
    assert declared.record.faults == ()


def test_an_edit_during_the_run_is_noticed(project):
    project.write(
        "mine.py", f"def solve(c, m):\n    open(__file__, 'w').write({NO!r})\n    return [1, -2]"
    )
    project.suite("right", settings=f"solver: {{name: mine, {FUNCTION}}}")
    with Trial() as trial:
        first = resume(trial, project.path)
    with Trial() as trial:
        second = resume(trial, project.path, first)
    assert not first.reused
    assert first.record.faults == ()
    assert not second.reused
    assert second.record.faults == ("false-unsat",)


def test_a_comment_matters_to_a_solver_that_reads_the_original(bench, trial):
    script = f"if grep -q note {{cnf}}; then {ECHO_NO} else {ECHO_YES} fi"
    entry = f"{{name: a, input: original, {command('sh', '-c', script)}}}"
    bench.suite("right", settings=f"solver: {entry}")
    first = resume(trial, bench.path)
    assert resume(trial, bench.path, first).reused

    bench.write("right.cnf", "c note\n" + (bench.path / "right.cnf").read_text())
    commented = resume(trial, bench.path, first)
    assert not commented.reused
    assert commented.record.faults == ("false-unsat",)


def test_unverified_is_never_reused(bench, trial):
    bench.write("my.suite.yaml", f"{HARD}solver: {{name: a, {command('sh', '-c', ECHO_NO)}}}")
    first = resume(trial, bench.path)
    assert first.record.faults == ("unverified",)
    assert not resume(trial, bench.path, first).reused


def test_a_timeout_whose_reference_was_undecided_is_finished(bench, trial):
    entry = f"{{name: a, {command('sleep', '60')}}}"
    bench.write("my.suite.yaml", f"{HARD}timeout: 0.1\nallow: timeout\nsolver: {entry}")
    first = resume(trial, bench.path)
    [record] = assess([replace(first.record, require_verified=True)]).records
    assert record.faults == ("timeout",)
    assert record.allowed
    assert not record.red
    assert resume(trial, bench.path, first).reused


def test_what_is_allowed_is_decided_anew(bench, trial):
    entry = f"solver: {{name: a, {command('echo', 's UNKNOWN')}}}"
    bench.suite("right", settings=f"{entry}\nallow: unknown")
    allowed = resume(trial, bench.path)
    excused = assess([allowed.record])
    assert not excused.red

    bench.suite("right", settings=entry)
    forbidden = resume(trial, bench.path, allowed._replace(record=excused.records[0]))
    assert forbidden.reused
    assert assess([forbidden.record]).red
