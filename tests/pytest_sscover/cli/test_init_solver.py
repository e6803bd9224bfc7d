"""`sscover init` with a solver of the user's."""

import pytest
import yaml

# Each stands for a solver: it knows init's two formulas by their headers.
IS_SAT = "grep -q 'p cnf 4 8'"
STANDARD = "{ echo s SATISFIABLE; echo v 1 -2 3 -4 0; } || echo s UNSATISFIABLE"


def init(project, sscover, script, command="./mine"):
    project.write("mine", f"#!/bin/sh\n{script}\n").chmod(0o755)
    status, printed, errors = sscover("init", "trial", "--command", command)
    manifest = project.path / "trial/trial.suite.yaml"
    entry = yaml.safe_load(manifest.read_text())["solver"] if manifest.exists() else None
    assert status == (entry is None)
    return entry, printed + errors


@pytest.mark.parametrize(
    ("script", "keys", "said"),
    [
        (f'{IS_SAT} "$1" && {STANDARD}', {"command": ["./mine", "{cnf}"]}, "It reads a file."),
        (f"{IS_SAT} && {STANDARD}", {"command": ["./mine"]}, "It reads standard input."),
        (
            f'sed "s/^/read: /; s/ 0$//" "$1" | sed -n 2p; {IS_SAT} "$1" && exit 10; exit 20',
            {"command": ["./mine", "{cnf}"], "model": False},
            "It prints no model",
        ),
        (
            f'{IS_SAT} "$1" || exit 20; echo SAT 1 -2 3 -4 0 > "${{2:-/dev/null}}"; exit 10',
            {"command": ["./mine", "{cnf}", "{result}"]},
            "as MiniSat does",
        ),
        (
            f'echo A SAT solver; {IS_SAT} "$1" && echo "Sat: [1, -2, 3, -4]" || echo Not sat',
            {
                "command": ["./mine", "{cnf}"],
                "answer": {
                    "sat": r"^Sat\b",
                    "unsat": r"^Not sat\b",
                    "model": r"^Sat: \[([-\d, ]*)",
                },
            },
            "a form of its own",
        ),
    ],
    ids=["file", "standard input", "an echo is no model", "result file", "own form"],
)
def test_it_finds_out_how_a_program_reads_and_answers(project, sscover, script, keys, said):
    entry, printed = init(project, sscover, script)
    assert entry == {"name": "mine", "folder": "..", **keys}
    assert said in printed


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("echo no licence >&2; exit 3", "both formulas, it exited with status 3\n  | no lic"),
        (
            f"{IS_SAT} && echo yes || kill -SEGV $$",
            "unsatisfiable formula, it was killed by SIGSEGV",
        ),
        ("exit 10", "on the unsatisfiable formula, it answered sat"),
        ("echo s SATISFIABLE; echo v 1 2 3 0", "does not satisfy clause"),
        ("echo yes", "  answer:"),
    ],
)
def test_where_it_cannot_it_says_what_it_saw(project, sscover, script, said):
    entry, printed = init(project, sscover, script)
    assert entry is None
    assert said in printed


def test_a_script_keeps_its_placeholders_and_gives_its_name(project, sscover):
    entry, _ = init(project, sscover, f'{IS_SAT} "$1" && {STANDARD}', "/bin/sh mine {cnf} -q")
    assert entry["name"] == "mine"
    assert entry["command"] == ["/bin/sh", "mine", "{cnf}", "-q"]


@pytest.mark.parametrize("solver", ["glucose4", "mine:solve"])
def test_a_name_or_a_function_gets_a_manifest_that_runs(project, sscover, solver):
    project.write("mine.py", "def solve(clauses, meter): pass")
    project.write("trial/unsat.cnf", "p cnf 1 2\n1 0\n-1 0\n")
    assert "SSC" not in sscover("init", "trial", "--solver", solver)[1]
    project.run("trial").assert_outcomes(passed=1)


def test_with_no_solver_it_says_that_it_chose_ssc(sscover):
    assert "we chose SSC. For yours, give --solver" in sscover("init", "trial")[1]
