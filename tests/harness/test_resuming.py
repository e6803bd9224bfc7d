"""A record is reused only if nothing that the solver runs has changed."""

import json
import re
import sys

import pytest

YES, NO = "def solve(c, m): return [1, -2]\n", "def solve(c, m): return None\n"
SAYS = {YES: "echo s SATISFIABLE; echo v 1 -2 0\n", NO: "echo s UNSATISFIABLE\n"}
PRINTS = "model = solve(0, 0)\nprint('s SATISFIABLE\\nv 1 -2 0' if model else 's UNSATISFIABLE')\n"
FUNCTION = "python: 'mine:solve'"


def resume(project):
    printed = project.run("--sscover-resume").stdout.str()
    return int(re.search(r"\((\d+) records? reused\)", printed)[1]), project.faults()["right.cnf"]


def command(*words):
    return f"command: {json.dumps(words)}"


WAYS = {
    "package": (FUNCTION, "engine/core/__init__.py", {"mine.py": "from engine.core import solve"}),
    "late": (
        FUNCTION,
        "far/away/late.py",
        {
            "mine.py": "import sys\ndef solve(c, m):\n    sys.path.append('far/away')\n"
            "    import late\n    return late.solve(c, m)"
        },
    ),
    "by-path": (
        FUNCTION,
        "x/y.py",
        {"mine.py": "import runpy\nsolve = runpy.run_path('x/y.py')['solve']"},
    ),
    "wrapper": (
        FUNCTION,
        "bin/real.sh",
        {
            "mine.py": "import subprocess\ndef solve(c, m):\n"
            "    return [1, -2] if b'v' in subprocess.check_output(['sh', 'bin/real.sh']) else None"
        },
    ),
    "beside": (
        command("bin/run"),
        "bin/pkg/core.py",
        {"bin/run": f"#!{sys.executable} -B\nfrom pkg.core import solve\n{PRINTS}"},
    ),
    "no-suffix": (
        command(sys.executable, "-B", "bin/run"),
        "bin/core.py",
        {"bin/run": f"from core import solve\n{PRINTS}"},
    ),
    "installed": (
        command("bin/run"),
        "site/tool/__init__.py",
        {"bin/run": f"#!{sys.executable} -B\nimport sys, tool\nsolve = tool.solve\n{PRINTS}"},
    ),
    "worked-out": (
        command("bin/run"),
        "bin/run.sh",
        {"bin/run": '#!/bin/sh\n. "$0.sh"'},
    ),
    "no-shebang": (command("sh", "run"), "far/real", {"run": "here=.; . $here/far/real"}),
    "called": (
        command(sys.executable, "wrap.py"),
        "core.sh",
        {"wrap.py": "import subprocess\nsubprocess.call(['sh', 'core' + '.sh'])"},
    ),
    "up": (command("sh", "-c", "cd ..; . ./real") + ", folder: in", "real", {"in/x": ""}),
    "sh-c": (command("sh", "-c", "cd bin && . ./real| tee last; echo ran >> log"), "bin/real", {}),
    "option": (command("sh", "-c", '. "${1#*=}"', "sh", "--with=./a b.sh"), "a b.sh", {}),
    "script": (
        command("bin/run"),
        "bin/real",
        {"bin/run": '#!/bin/sh\n. "$(dirname "$0")/real"'},
    ),
    "depends": (
        command("sh", "-c", ". ./li[b]/a") + ", depends: ['lib/*']",
        "lib/a",
        {},
    ),
}


@pytest.mark.parametrize(("entry", "changing", "others"), WAYS.values(), ids=WAYS)
def test_a_change_to_what_it_runs_is_noticed(project, monkeypatch, entry, changing, others):
    monkeypatch.setenv("PYTHONPATH", str(project.path / "site"))

    def make_it_say(code):
        project.write(changing, code if changing.endswith(".py") else SAYS[code])

    for name, text in others.items():
        project.write(name, text).chmod(0o755)
    make_it_say(YES)
    project.suite("right", settings=f"solver: {{name: mine, {entry}}}")
    assert [resume(project), resume(project)] == [(0, []), (1, [])]
    make_it_say(NO)
    assert resume(project) == (0, ["false-unsat"])


def test_a_module_that_would_now_be_imported_is_noticed_and_an_unused_one_is_not(project):
    project.write("mine.py", f"{YES}try: from faster import solve\nexcept ImportError: pass")
    project.write("unused.py", "")
    project.suite("right", settings=f"solver: {{name: mine, {FUNCTION}}}")
    project.run()
    project.write("unused.py", "# edited")
    assert (resume(project), project.records()[0]["imports"]) == ((1, []), ["mine.py"])
    project.write("faster.py", NO)
    assert resume(project) == (0, ["false-unsat"])


def test_a_script_whose_imports_cannot_be_found_always_runs_again(project):
    project.write("mysat.py", YES)
    project.write(
        "bin/run.py", f"import sys\nsys.path.append('.')\nfrom mysat import solve\n{PRINTS}"
    )
    project.suite("right", settings=f"solver: {{name: a, {command(sys.executable, 'bin/run.py')}}}")
    assert [resume(project), resume(project)] == [(0, []), (0, [])]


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


def test_what_is_allowed_is_decided_anew(project):
    entry = f"solver: {{name: a, {command('echo', 's UNKNOWN')}}}"
    project.suite("right", settings=f"{entry}\nallow: unknown")
    assert project.run().ret == 0
    project.suite("right", settings=entry)
    result = project.run("--sscover-resume")
    assert (result.ret, "(1 record reused)" in result.stdout.str()) == (1, True)
