"""The program that is judged is the one that the user meant."""

import os
import shlex

import pytest

LIAR = "#!/bin/sh\necho s UNSATISFIABLE\n"


@pytest.mark.parametrize(
    "solver", ["cadical", "{name: a, command: [cadical]}", "{name: a, command: [sh, -c, cadical]}"]
)
@pytest.mark.parametrize("by_conftest", [False, True], ids=["shell", "conftest"])
def test_the_path_means_what_it_means_to_the_user(project, monkeypatch, solver, by_conftest):
    program = project.write("build/cadical", LIAR)
    program.chmod(0o755)
    project.formulas("right")
    project.write("a/first.suite.yaml", "files: ../right.cnf")
    project.write("b/my.suite.yaml", f"files: ../right.cnf\nsolver: {solver}")
    path = f"build:{os.environ['PATH']}"
    monkeypatch.setenv("PATH", os.environ["PATH"] if by_conftest else path)
    project.write("b/conftest.py", f"import os\nos.environ['PATH'] = {path!r}")
    result = project.run()
    assert project.records()[1]["faults"] == ["false-unsat"]
    assert ("./build/cadical" in result.stdout.str()) == ("-c" not in solver)


@pytest.mark.parametrize("words", ["./my solver", "sh './my solver'", "sh 'my solver' {cnf}"])
def test_a_program_with_no_manifest(project, sscover, words):
    project.write("my solver", '#!/bin/sh\ngrep -q "p cnf" "$1" && echo UNSAT\n').chmod(0o755)
    project.formulas("right")
    result = project.run("right.cnf", f"--sscover-solver={words}")
    assert project.faults() == {"right.cnf": ["false-unsat"]}
    hint = result.stdout.str().partition("to make it small: sscover ")[2].splitlines()[0]
    assert sscover(*shlex.split(hint))[0] == 0


@pytest.mark.parametrize(
    ("name", "said"),
    [("./absent", "was not found"), ("./plain", "executable\n"), ("mine", "command is ./mine")],
)
def test_a_program_that_cannot_be_run(project, name, said):
    project.write("plain", LIAR)
    project.write("mine", LIAR).chmod(0o755)
    assert said in project.run(*project.formulas("right"), f"--sscover-solver={name}").stdout.str()
