"""A record is reused only if nothing that the solver is declared to consist of has changed."""

import json
import re
import shutil
import subprocess

import pytest

from pytest_sscover.suite.overrides import Overrides
from pytest_sscover.suite.solver_entry import SolverEntry
from pytest_sscover.suite.solvers import resolve

YES, NO = "def solve(c, m): return [1, -2]\n", "def solve(c, m): return None\n"
SAYS = {YES: "echo s SATISFIABLE; echo v 1 -2 0\n", NO: "echo s UNSATISFIABLE\n"}
FUNCTION = "python: 'mine:solve', depends: []"


def resume(project):
    printed = project.run("--sscover-resume").stdout.str()
    return int(re.search(r"\((\d+) records? reused\)", printed)[1]), project.faults()["right.cnf"]


def command(*words, depends=()):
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
)
def test_which_solvers_resume(project, monkeypatch, entry, resumable):
    shutil.copy(shutil.which("true"), project.path / "compiled")
    for name in ("script", "picosat"):
        project.write(name, "#!/bin/sh\n").chmod(0o755)
    monkeypatch.setenv("PATH", str(project.path))
    entry = SolverEntry.model_validate({"name": "mine"} | entry)
    assert resolve(entry, Overrides(project.path).context()).resumable == resumable


WAYS = {
    "module": (FUNCTION, "mine.py", {}),
    "package": (FUNCTION, "mine/core.py", {"mine/__init__.py": "from .core import solve"}),
    "program": (command("./run"), "run", {}),
    "argument": (command("sh", "a b.sh"), "a b.sh", {}),
    "option": (command("sh", "-c", '. "${1#*=}"', "sh", "--with=./real"), "real", {}),
    "short option": (command("sh", "-c", '. "./${1#-f}"', "sh", "-freal"), "real", {}),
    "depends": (command("sh", "-c", ". lib/a", depends=["lib/*"]), "lib/a", {}),
    "folder": (command("sh", "-c", ". lib/a/b", depends=["lib"]), "lib/a/b", {}),
}


@pytest.mark.parametrize(("entry", "changing", "others"), WAYS.values(), ids=WAYS)
def test_a_change_to_what_is_declared_is_noticed(project, entry, changing, others):
    def make_it_say(code):
        text = code if changing.endswith(".py") else f"#!/bin/sh\n{SAYS[code]}"
        project.write(changing, text).chmod(0o755)

    for name, text in others.items():
        project.write(name, text)
    make_it_say(YES)
    project.suite("right", settings=f"solver: {{name: mine, {entry}}}")
    assert [resume(project), resume(project)] == [(0, []), (1, [])]
    make_it_say(NO)
    assert resume(project) == (0, ["false-unsat"])


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize(
    ("entry", "search"),
    [
        ("command: [../bin/mine]", "-Wl,-rpath,$ORIGIN"),
        ("command: [../link]", "-Wl,-rpath,$ORIGIN"),
        ("command: [../bin/mine]", "-Wl,-rpath,../bin"),
        (command("sh", "-c", "../bin/mine", depends=["bin/mine"]), "-Wl,-rpath,$ORIGIN"),
    ],
    ids=["beside it", "through a link", "from its folder", "behind a script"],
)
def test_a_change_to_a_shared_library_is_noticed(project, entry, search):
    def build(source, *options):
        folder = project.write("bin/source.c", source).parent
        subprocess.run(["cc", "source.c", *options], cwd=folder, check=True)

    def make_it_say(words):
        source = f'#include <stdio.h>\nvoid solve(void) {{ puts("{words}"); }}'
        build(source, "-shared", "-fPIC", "-olibcore.so")

    make_it_say(r"s SATISFIABLE\nv 1 -2 0")
    build("void solve(void); int main(void) { solve(); }", "-L.", "-lcore", search, "-omine")
    (project.path / "link").symlink_to("bin/mine")
    (project.path / "work").mkdir()
    project.suite("right", settings=f"solver: {{name: mine, folder: work, {entry}}}")
    assert resume(project) == (0, [])
    assert resume(project) == (1, [])
    make_it_say("s UNSATISFIABLE")
    assert resume(project) == (0, ["false-unsat"])


def test_a_program_whose_libraries_cannot_be_listed_runs_again(project, monkeypatch):
    project.suite("right", settings=f"solver: {{name: a, {command('sh', '-c', SAYS[YES])}}}")
    project.write("bin/ldd", "#!/bin/sh\nexit 1").chmod(0o755)
    monkeypatch.setenv("PATH", str(project.path / "bin"), prepend=":")
    project.run()
    assert resume(project) == (0, [])


def test_an_undeclared_solver_runs_again_and_declaring_it_keeps_the_records(project):
    project.write("mine.py", YES)
    project.suite("right", settings="solver: {name: mine, python: 'mine:solve'}")
    assert [resume(project), resume(project)] == [(0, []), (0, [])]
    project.suite("right", settings=f"solver: {{name: mine, {FUNCTION}}}")
    assert resume(project) == (1, [])


def test_an_edit_during_the_run_is_noticed(project):
    project.write(
        "mine.py", f"def solve(c, m):\n    open(__file__, 'w').write({NO!r})\n    return [1, -2]"
    )
    project.suite("right", settings=f"solver: {{name: mine, {FUNCTION}}}")
    assert [resume(project), resume(project)] == [(0, []), (0, ["false-unsat"])]


def test_a_comment_matters_to_a_solver_that_reads_the_original(project):
    script = f"if grep -q note {{cnf}}; then {SAYS[NO]} else {SAYS[YES]} fi"
    project.suite(
        "right", settings=f"solver: {{name: a, input: original, {command('sh', '-c', script)}}}"
    )
    project.run()
    project.write("right.cnf", "c note\n" + (project.path / "right.cnf").read_text())
    assert resume(project) == (0, ["false-unsat"])


def test_unverified_is_never_reused(project):
    project.write(
        "my.suite.yaml", "generate: {family: pigeonhole, holes: 14}\nreference_timeout: 0.2"
    )
    project.run()
    assert "(0 records reused)" in project.run("--sscover-resume").stdout.str()


def test_a_timeout_whose_reference_was_undecided_is_finished(project):
    project.write(
        "my.suite.yaml",
        "generate: {family: pigeonhole, holes: 14}\ntimeout: 0.1\nallow: timeout\n"
        f"solver: {{name: a, {command('sleep', '60')}}}",
    )
    project.run("--sscover-require-verified").assert_outcomes(skipped=1)
    assert project.faults_by_solver() == {"a": ["timeout"]}
    assert "(1 record reused)" in project.run("--sscover-resume").stdout.str()


def test_what_is_allowed_is_decided_anew(project):
    entry = f"solver: {{name: a, {command('echo', 's UNKNOWN')}}}"
    project.suite("right", settings=f"{entry}\nallow: unknown")
    assert project.run().ret == 0
    project.suite("right", settings=entry)
    result = project.run("--sscover-resume")
    assert (result.ret, "(1 record reused)" in result.stdout.str()) == (1, True)
