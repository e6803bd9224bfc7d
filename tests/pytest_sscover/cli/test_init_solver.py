"""`sscover init` with a solver of the user's."""

import pytest
import yaml

# Each stands for a solver: it knows init's two formulas by their headers.
IS_SAT = "grep -q 'p cnf 4 8'"
STANDARD = "{ echo s SATISFIABLE; echo v 1 -2 3 -4 0; } || echo s UNSATISFIABLE"


@pytest.fixture
def init(bench, quick_sscover):
    """Runs `init` on a shell script. Gives the manifest's solver, if any, and all that it said."""

    def run(script, command="./mine"):
        bench.write("mine", f"#!/bin/sh\n{script}\n").chmod(0o755)
        result = quick_sscover("init", "trial", "--command", command)
        manifest = bench.path / "trial/trial.suite.yaml"
        entry = yaml.safe_load(manifest.read_text())["solver"] if manifest.exists() else None
        assert result.status == (1 if entry is None else 0)
        return entry, result.output + result.errors

    return run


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
def test_it_finds_out_how_a_program_reads_and_answers(init, script, keys, said):
    entry, printed = init(script)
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
    ids=["exit status", "signal", "wrong verdict", "bad model", "unknown form"],
)
def test_where_it_cannot_it_says_what_it_saw(init, script, said):
    entry, printed = init(script)
    assert entry is None
    assert said in printed


def test_a_script_keeps_its_placeholders_and_gives_its_name(init):
    entry, _ = init(f'{IS_SAT} "$1" && {STANDARD}', "/bin/sh mine {cnf} -q")
    assert entry["name"] == "mine"
    assert entry["command"] == ["/bin/sh", "mine", "{cnf}", "-q"]


@pytest.mark.parametrize("solver", ["glucose4", "mine:solve"])
def test_a_name_or_a_function_gets_a_manifest_that_runs(bench, quick_sscover, solver):
    bench.write("mine.py", "def solve(clauses, meter): pass")
    bench.write("trial/unsat.cnf", "p cnf 1 2\n1 0\n-1 0\n")
    assert "SSC" not in quick_sscover("init", "trial", "--solver", solver).output
    [record] = bench.records("trial/trial.suite.yaml")
    assert record.verdict == "unsat"
    assert record.faults == ()


def test_with_no_solver_it_says_that_it_chose_ssc(sscover):
    assert "we chose SSC. For yours, give --solver" in sscover("init", "trial").output


def test_a_program_is_tried_out_by_a_judge_of_its_own(project, sscover):
    project.write("mine.sh", f'{IS_SAT} "$1" && {STANDARD}')
    result = sscover("init", "trial", "--command=sh mine.sh")
    assert result.status == 0
    assert "It reads a file." in result.output
