"""A find is the solver's fault, keeps its bug while it shrinks, and can be run again."""

import itertools
import re
import shutil
import sys
from types import SimpleNamespace

import pytest

import solver
from pytest_sscover.cli import fuzz as fuzz_command
from pytest_sscover.lab import input_shrinker
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.help_options import options_in
from pytest_sscover.lab.stream import Draw

SOUND = """
import time
from pysat.solvers import Minisat22
def sound(clauses, meter):
    with Minisat22(bootstrap_with=clauses) as inner:
        return inner.get_model() if inner.solve() else None
def wide(clauses, width):
    return any(len(set(map(abs, clause))) >= width for clause in clauses)
"""
needs_cadical = pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")


@pytest.fixture
def fuzz(project, sscover):
    """Fuzzes a function with this body, in which `sound` is a right solver."""

    def run(body, *options, command="fuzz"):
        project.write("mine.py", f"{SOUND}def solve(clauses, meter):\n    {body}\n")
        out = "--out=out" if command == "fuzz" else "--out=out/small.cnf"
        return sscover(command, "--solver=mine:solve", out, "--seconds=300", *options)

    return run


@pytest.fixture
def fuzz_one_wide_clause(fuzz, monkeypatch):
    """Like `fuzz`, on one given formula. What random draws reach depends on the machine's speed."""

    def run(body, width, *options, soft_timeout=None):
        clause = tuple(range(1, width + 1))
        draw = Draw(FuzzInput((clause,)), "a test", soft_timeout)
        monkeypatch.setattr(fuzz_command, "exhaustive", lambda *_: [draw])
        return fuzz(body, "--exhaustive=0", *options)

    return run


def formulas(project, pattern="*.cnf"):
    paths = (project.path / "out").glob(pattern)
    return sorted((solver.read_dimacs(path).clauses for path in paths), key=len)


def widths(clauses):
    return list(map(len, clauses))


def shell_solver(project, script, more=""):
    project.write("s.sh", script)
    entry = f'{{name: mine, command: [sh, s.sh, "{{cnf}}"], {more}}}'
    project.write("m.yaml", f"solver: {entry}")
    return "--manifest=m.yaml", "--out=out", "--seconds=300"


def test_a_trivial_failure_is_reported_once_and_hides_no_other(project, fuzz):
    body = "return None if not clauses or wide(clauses, 10) else sound(clauses, meter)"
    assert fuzz(body, "--finds=2")[0] == 1
    trivial, real = formulas(project)
    assert (trivial, widths(real)) == ((), [10])
    [as_found] = formulas(project, "as-found/*.cnf")
    assert len(as_found) > 1
    project.run("out").assert_outcomes(failed=2)


def test_shrink_does_not_slide_to_a_trivial_formula(project, fuzz):
    project.write("f.cnf", "1 2 0 3 4 5 6 7 0 -1 3 0")
    body = "return None if wide(clauses, 4) or 2 > min(map(len, clauses), default=0) else [1, 2, 3]"
    printed = fuzz(body, "f.cnf", command="shrink")[1]
    assert list(map(widths, formulas(project))) == [[4]]
    assert "trivial formula, with no clauses" in printed
    assert "trivial formula, with a unit clause" in printed


@pytest.mark.parametrize("other", ["1 / 0", "[][0]"], ids=["another type", "another line"])
def test_shrink_keeps_the_same_crash(project, fuzz, other):
    project.write("f.cnf", "1 2 0 3 4 5 6 7 0 -1 3 0")
    body = f"wide(clauses, 4) and [][0]\n    wide(clauses, 3) and {other}\n    return None"
    fuzz(body, "f.cnf", command="shrink")
    assert list(map(widths, formulas(project))) == [[4]]


def test_a_large_formula_shrinks_in_few_runs(project, sscover, fuzz):
    sscover("generate", "few-models", "variables=300", "ratio=3", "--out=big.cnf")
    wanted = solver.read_dimacs(project.path / "big.cnf").clauses[100::300]
    missed = f"set({wanted}) <= set(map(tuple, clauses))"
    body = f"open('runs', 'a').write('.'); return None if {missed} else []"
    fuzz(body, "big.cnf", command="shrink")
    assert formulas(project) == [wanted]
    assert len((project.path / "runs").read_text()) < 400


FLAKY = (
    "runs = open('runs', 'a'); runs.write('.'); n = runs.tell(); runs.close()\n"
    "    return None if n % 3 == 1 and clauses else sound(clauses, meter)"
)


def test_a_failure_that_does_not_repeat_is_called_that(project, fuzz):
    status, printed, _ = fuzz(FLAKY, "--finds=1")
    assert status == 1
    assert re.search(r"not repeatable \(failed [34] of 10 runs\)", printed)
    assert "changed the verdict" not in printed
    assert (len(formulas(project)), len(formulas(project, "not-repeatable/*.cnf"))) == (0, 1)


def test_shrink_refuses_a_failure_that_does_not_repeat(project, fuzz):
    status, _, errors = fuzz(FLAKY, *project.formulas("right"), command="shrink")
    assert (status, "not repeatable" in errors, formulas(project)) == (1, True, [])


def test_a_hang_on_an_easy_formula_is_a_find_even_if_that_is_not_tiny(project, fuzz):
    body = "wide(clauses, 13) and time.sleep(60); return sound(clauses, meter)"
    assert fuzz(body, "--finds=1", "--timeout=0.8")[1].startswith("timeout")
    assert list(map(widths, formulas(project))) == [[13]]


def test_a_hang_is_a_find_however_slow_the_machine(project, fuzz, monkeypatch):
    """To the shrinker, each look at the clock finds it a second later."""
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr(input_shrinker, "time", clock)
    body = "wide(clauses, 13) and time.sleep(60); return sound(clauses, meter)"
    assert fuzz(body, "--finds=1", "--timeout=0.8")[1].startswith("timeout")
    assert list(map(widths, formulas(project))) == [[13]]


def test_a_hang_on_a_tiny_formula_is_a_find(project, fuzz):
    body = "clauses or time.sleep(60); return sound(clauses, meter)"
    assert fuzz(body, "--finds=1", "--timeout=0.2")[1].startswith("timeout, 0 literals: ")


def test_a_slow_solver_is_not_blamed_for_what_is_hard_for_it(fuzz_one_wide_clause):
    size = "max((abs(x) for clause in clauses for x in clause), default=0)"
    body = f"time.sleep(min(2 ** min({size} - 24, 9), 60)); return sound(clauses, meter)"
    status, printed, _ = fuzz_one_wide_clause(body, 32, "--timeout=2", soft_timeout=0.1)
    assert status == 0
    assert "may be merely hard" in printed


def test_a_solver_may_run_out_of_stack_on_many_variables(fuzz_one_wide_clause):
    body = (
        "if any(abs(x) > 300 for clause in clauses for x in clause): raise RecursionError\n"
        "    return sound(clauses, meter)"
    )
    status, printed, _ = fuzz_one_wide_clause(body, 301)
    assert status == 0
    assert "On 1 of them it gave no answer" in printed


@pytest.mark.parametrize(("allow", "status"), [("", 1), ("allow: unknown", 0)])
def test_giving_up_on_a_tiny_formula_is_a_find_unless_allowed(project, sscover, allow, status):
    options = shell_solver(project, "echo s UNKNOWN", allow)
    assert sscover("fuzz", *options, "--exhaustive=0")[0] == status


@needs_cadical
def test_a_find_keeps_the_options_that_it_needs(project, sscover):
    script = """
        case "$*" in *"--fast 2"*--risky*) echo s UNSATISFIABLE; exit 20;; esac
        for file; do :; done; exec cadical -q "$file"
    """
    varied = "--vary=--fast 1|--fast 2", "--vary=--harmless", "--vary=--risky"
    printed = sscover("fuzz", *shell_solver(project, script), *varied, "--finds=1")[1]
    assert "with --fast 2 --risky:" in printed
    project.run("out").assert_outcomes(failed=1)
    assert "is not one" in sscover("fuzz", "--vary=-x")[2]


@needs_cadical
def test_a_find_keeps_the_spelling_that_it_needs(project, sscover):
    script = 'grep -q "$(printf "\\t")" "$1" && exit 3; exec cadical -q "$1"'
    options = shell_solver(project, script, "input: original")
    assert "written with tabs:" in sscover("fuzz", *options, "--finds=1")[1]
    project.run("out").assert_outcomes(failed=1)
    project.write("f.cnf", "p cnf 3 2\n1 2 0\n3\t-1 0\n")
    assert sscover("shrink", "f.cnf", options[0], "--out=small.cnf")[0] == 0
    assert re.fullmatch(r"p cnf 1 1\n-?1\t0\n", (project.path / "small.cnf").read_text())


@needs_cadical
def test_a_bad_proof_of_a_right_verdict_is_a_find(project, sscover):
    command = """sh -c 'echo 0 > "$1"; exec cadical -q "$0"' {cnf} {proof}"""
    sscover("fuzz", f"--command={command}", "--out=out", "--finds=1", "--variables=3")
    project.run("out")
    assert list(project.faults().values()) == [["bad-proof"]]


def test_the_manifest_of_the_finds_carries_the_settings(project, sscover):
    project.write("tools/check.py", "open('../checked', 'w'); print('s VERIFIED')")
    project.write(
        "tools/m.yaml",
        f"""
        solver: {{name: mine, command: [sh, -c, "exit 10", "{{proof}}"], model: false}}
        checker: [{sys.executable}, check.py, "{{cnf}}", "{{proof}}"]
        degree: 2
        allow: memory
        """,
    )
    sscover("fuzz", "--manifest=tools/m.yaml", "--out=out", "--finds=1")
    manifest = (project.path / "out" / "fuzz.suite.yaml").read_text()
    for line in ("model: false", "degree: 2", "- memory", f"- {project.path}/tools/check.py"):
        assert f"{line}\n" in manifest
    project.run("out")
    assert list(project.faults().values()) == [["false-sat"]]


def test_a_folder_of_finds_from_the_first_release_is_added_to(project, sscover):
    project.write(
        "out/fuzz.suite.yaml",
        """\
        description: Formulas on which sscover fuzz saw ssc fail
        solver: ssc
        timeout: 10
        reference: cadical195
        files: '*.cnf'
        """,
    )
    project.write("out/false-unsat-0.cnf", "3 0 1 2 0 -1 -2 0 -2 -3 0")
    assert sscover("fuzz", "--seed=1", "--out=out", "--finds=1", "--seconds=300")[0] == 1
    project.run("out").assert_outcomes(failed=2)


def test_one_bug_is_one_find_with_its_text_and_how_often_it_was_met(project, fuzz):
    body = (
        "assert len(clauses) != 2, clauses\n"
        "    assert not wide(clauses, 3), f'{len(clauses)} clauses'\n"
        "    return sound(clauses, meter)"
    )
    printed = fuzz(body, "--exhaustive=3")[1]
    assert len(formulas(project)) == 2
    met = re.findall(r"Met (\d+) times: AssertionError: (.*) \(.*mine.py:(\d+)\)", printed)
    assert [(times, line) for times, _, line in met] == [("92", "10"), ("8", "11")]
    assert met[1][1] == "1 clauses"


@needs_cadical
def test_a_weak_parser_is_reported_once_and_hides_no_deeper_bug(project, sscover):
    script = """
        [ -n "$(tail -c 1 "$1")" ] && exit 3
        grep -Eq '^ *(-?[1-9][0-9]* +){5}' "$1" && exit 3
        exec cadical -q "$1"
    """
    options = shell_solver(project, script)
    printed = sscover("fuzz", *options, "--finds=2")[1]
    assert (
        len(re.findall("(?m)^crash, .*written with no final newline: out/spelling/", printed)) == 1
    )
    assert list(map(widths, formulas(project))) == [[5]]
    project.run("out").assert_outcomes(failed=2)
    [spelt] = project.path.glob("out/spelling/*.cnf")
    assert sscover("shrink", spelt, options[0], "--out=small.cnf")[0] == 0


HELP = """
  --quiet=bool           disable all messages [false]
  --elim=<bool>          eliminate [true]
  --rounds=0..2^4        rounds [2]
  --seed=0...            seed [0]
  --conflicts=0..1e9     stop after so many [0]
  --trace=bool           print each step [false]
  -luby, -no-luby                         (default: on)
  -decay    = <double> (   0 ..    1) (default: 0.95)
  -cpu-lim  = <int32>  [   0 .. imax] (default: 2147483647)
"""


def test_the_options_in_a_help_text_and_the_ends_of_their_ranges():
    assert [sorted(set(ways)) for ways in options_in(HELP, ["--seed=3"])] == [
        ["--elim=false", "--elim=true"],
        ["--rounds=0", "--rounds=1", "--rounds=16", "--rounds=4"],
        ["-luby", "-no-luby"],
        ["-decay=0.001", "-decay=0.5", "-decay=0.999"],
    ]


@needs_cadical
def test_vary_all_finds_the_option_that_matters_and_blames_no_refusal(project, sscover):
    project.write("help", HELP)
    script = """
        case " $* " in
          *" --help "*) exec cat help;;
          *" -no-luby "*) echo unknown option; exit 1;;
          *" --seed=2147483647 "*) echo s UNKNOWN; exit 0;;
          *" --elim=false --rounds=16 "*) kill -SEGV $$;;
        esac
        for file; do :; done; exec cadical -q "$file"
    """
    options = shell_solver(project, script)
    printed = sscover("fuzz", *options, "--vary-all", "--exhaustive=3")[1]
    [find] = re.findall(r"(?m)^[a-z-]+, \d+ literals?(.*?):", printed)
    assert (find, "refused these options: -no-luby\n" in printed) == (
        ", with --elim=false --rounds=16",
        True,
    )
    assert "lists no option" in sscover("fuzz", "--command=true", "--vary-all")[2]


@needs_cadical
def test_vary_all_reads_the_help_of_the_real_cadical(sscover):
    status, printed, _ = sscover("fuzz", "--solver=cadical", "--vary-all", "--exhaustive=1")
    assert (status, bool(re.match(r"Varying \d{3} options", printed))) == (0, True)
