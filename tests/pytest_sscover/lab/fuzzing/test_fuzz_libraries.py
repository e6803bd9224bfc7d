"""The fuzzer varies the options of a library or a class, and asks about negative literals."""

import shutil
import subprocess
import sys

import yaml

BOTH_OPTIONS = "--vary=TINY_ELIM=0|TINY_ELIM=1", "--vary=TINY_FAST_PROBE=1"


def solver_entry(manifest):
    return yaml.safe_load(manifest.read_text())["solver"]


def test_a_find_keeps_the_variables_that_it_needs(bench, fuzz_library, faults_of_finds, replay):
    result = fuzz_library("HAS_OPTIONS", *BOTH_OPTIONS, "--vary=TINY_OTHER=1", "--finds=1")
    [manifest] = bench.path.glob("out/options-*/fuzz.suite.yaml")
    [program] = manifest.parent.glob("*.c")
    assert "with TINY_ELIM=1 TINY_FAST_PROBE=1:" in result.output
    assert solver_entry(manifest)["env"] == {"TINY_ELIM": "1", "TINY_FAST_PROBE": "1"}
    assert faults_of_finds() == [["false-unsat"]]
    assert replay(program) != 0


def test_vary_all_draws_variables_from_the_help_of_a_program(bench, fuzz_library):
    lines = (f"--{name}=bool  [false]\n" for name in ("elim", "fast-probe", "other"))
    bench.write("help", "".join(lines))
    options = "--vary-all", "--help-from=cat help", "--env-prefix=TINY_", "--finds=1"
    result = fuzz_library("HAS_OPTIONS", *options)
    assert "with TINY_ELIM=1 TINY_FAST_PROBE=1:" in result.output
    assert "warning" not in result.errors


def test_a_prefix_that_the_library_lacks_gets_a_warning(fuzz_library, counted_draws):
    counted_draws.most = 1
    options = "--vary-all", "--help-from=echo --elim=bool", "--env-prefix=TYNY_"
    assert "does not hold the text TYNY_" in fuzz_library("HAS_OPTIONS", *options).errors


def test_a_variable_holds_for_one_solver_alone(fuzz_library, counted_draws):
    counted_draws.most = 60
    assert fuzz_library("HAS_OPTIONS", "--vary=TINY_ELIM=1|TINY_FAST_PROBE=1").status == 0


def test_a_class_gets_the_variables_over_those_of_its_manifest(bench, fuzz, data, faults_of_finds):
    shutil.copy(data / "incremental" / "scripted.py", bench.path)
    bench.write(
        "mine.py",
        "import os, scripted\ndef Solver(): return getattr(scripted, os.environ['KIND'])()",
    )
    bench.write("m.yaml", "solver: {name: a, incremental: 'mine:Solver', env: {KIND: Sound, B: 1}}")
    fuzz("--incremental", "--manifest=m.yaml", "--vary=KIND=SaysNo", "--finds=1")
    [manifest] = bench.path.glob("out/options-*/fuzz.suite.yaml")
    [program] = manifest.parent.glob("*.py")
    replayed = subprocess.run([sys.executable, "-B", program], capture_output=True, text=True)
    assert solver_entry(manifest)["env"] == {"B": "1", "KIND": "SaysNo"}
    assert faults_of_finds() == [["false-unsat"]]
    assert "the verdict is wrong" in replayed.stderr


def test_a_fault_on_negative_literals_is_reported_once_and_hides_no_other(
    bench, fuzz_library, faults_of_finds, replay, tiny_library
):
    result = fuzz_library("VALUE_IF_NEGATIVE=literal HAS_OPTIONS", *BOTH_OPTIONS, "--finds=2")
    [program] = bench.path.glob("out/*.c")
    assert result.output.count("when ipasir_val is asked about negative literals: out/") == 2
    assert result.output.count("Smallest: bad-model") == 1
    assert faults_of_finds() == [["bad-model"], ["false-unsat"]]
    assert replay(program) != 0

    shutil.copy(tiny_library(), bench.path)
    assert replay(program) == 0


def test_a_fault_that_needs_an_earlier_solver_is_called_that(bench, fuzz_library):
    result = fuzz_library("REMEMBERS", "--finds=1")
    [earlier] = bench.path.glob("out/not-repeatable/*-earlier-*.icnf")
    assert result.status == 1
    assert "it needs an earlier solver in the same process" in result.output
    assert earlier.read_text().endswith("p inccnf\n0\na 0\n")
    assert list(bench.path.glob("out/**/*.yaml")) == []


def test_a_spoilt_host_costs_a_find_neither_its_option_nor_its_clause(
    bench, fuzz_library, faults_of_finds, replay
):
    result = fuzz_library("SPOILS", "--vary=TINY_ELIM=1", "--finds=1", "--variables=3")
    [program] = bench.path.glob("out/options-*/*.c")
    assert "2 literals, 1 call, with TINY_ELIM=1:" in result.output
    assert replay(program) != 0
