"""`sscover init` with a solver of the user's."""

import sys

import pytest
import yaml

from pytest_sscover.adapters.printed_statistics import statistics_in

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
                    "model": r"^Sat: \[([-\d, ]*(?:\n\s*-?\d[-\d, ]*(?=\W*$))*)",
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
        (
            f'{IS_SAT} "$1" || exit 20; echo SAT 1 2 3 4 0 > "${{2:-/dev/null}}"; exit 10',
            "does not satisfy clause",
        ),
    ],
    ids=[
        "exit status",
        "signal",
        "wrong verdict",
        "bad model",
        "unknown form",
        "bad model in a file",
    ],
)
def test_where_it_cannot_it_says_what_it_saw(init, script, said):
    entry, printed = init(script)
    assert entry is None
    assert said in printed


@pytest.mark.parametrize(
    ("line", "conflicts"),
    [
        ("c conflicts:    1234    7.5 per second", 1234),
        ("c 30 decisions, 1,234 conflicts", 1234),
        ("c decisions=30 conflicts=0", 0),
        ("c max conflicts: 1000", None),
    ],
)
def test_it_adds_the_conflicts_that_a_program_prints(init, line, conflicts):
    entry, _ = init(f'echo "{line}"; {IS_SAT} "$1" && {STANDARD}')
    patterns = entry.get("statistics", {}).items()
    assert statistics_in(line, patterns).get("conflicts") == conflicts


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


OWN_FORM = """
import pprint, sys, textwrap
import pysolvers
inner = pysolvers.minisat22_new()
for line in open(sys.argv[1]):
    if line[0] not in "pc":
        pysolvers.minisat22_add_cl(inner, [int(word) for word in line.split()[:-1]])
sat = pysolvers.minisat22_solve(inner, [], 0)
model = pysolvers.minisat22_model(inner) if sat else [1, 2, 3]
def words(literals):
    return " ".join(map(str, literals))
def wrapped(text, width):
    return textwrap.fill(text, width, subsequent_indent="  ", break_long_words=False)
print("Result: SAT" if sat else "Result: UNSAT")
if sat or ALWAYS:
    print("Model:", MODEL)
print("12 conflicts")
"""


@pytest.fixture
def own_form(bench, init):
    """Runs `init` on a real solver that prints its model by the given Python expression."""

    def run(model, always=False):
        bench.write("mine.py", OWN_FORM.replace("MODEL", model).replace("ALWAYS", str(always)))
        bench.write("trial/units.cnf", "p cnf 90 90\n" + "".join(f"-{v} 0\n" for v in range(1, 91)))
        return init(f'exec {sys.executable} mine.py "$1"', "./mine {cnf}")

    return run


@pytest.mark.parametrize(
    "model",
    [
        "wrapped(words(model), 80)",
        "wrapped(words(model), 5)",
        "pprint.pformat(model)",
        "wrapped(words(f'x{v}' if v > 0 else f'~x{-v}' for v in model), 80)",
    ],
    ids=["80 columns", "two to a line", "a list", "names"],
)
def test_a_model_that_wraps_is_read_whole(bench, own_form, model):
    _, printed = own_form(model)
    [record] = bench.records("trial/trial.suite.yaml")
    assert "It prints a model." in printed
    assert record.certificate == "model"


def test_a_model_that_does_not_wrap_gets_the_plain_pattern(own_form):
    entry, _ = own_form("words(model)")
    assert entry["answer"]["model"] == r"^Model: ([-\d, ]*)"


@pytest.mark.parametrize(
    ("model", "always", "variables"),
    [
        ("words(-v for v in model)", False, 4),
        ("words(-v for v in model)", True, 4),
        ("words(model[:2])", False, 4),
        ("words(model[:50])", False, 300),
    ],
    ids=["negated", "also after unsat", "cut short", "cut short only if large"],
)
def test_a_wrong_model_stays_checked(bench, own_form, model, always, variables):
    entry, printed = own_form(model, always)
    [record] = bench.records("trial/trial.suite.yaml")
    assert "model" not in entry
    assert f"On a satisfiable formula of {variables} variables, the model" in printed
    assert record.faults == ("bad-model",)
