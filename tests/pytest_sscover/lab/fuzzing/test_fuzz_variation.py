"""The fuzzer varies a command's options and a file's spelling, and a find keeps what it needs."""

import re
import shutil
from collections import Counter
from random import Random

import pytest

from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.fuzzing.help_options import options_from_help
from pytest_sscover.lab.fuzzing.variation import ListedOption, Variation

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
needs_cadical = pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")


@needs_cadical
def test_a_find_keeps_the_options_that_it_needs(fuzz, shell_solver, faults_of_finds):
    mine = shell_solver("""
        case "$*" in *"--fast 2"*--risky*) echo s UNSATISFIABLE; exit 20;; esac
        for file; do :; done; exec cadical -q "$file"
    """)
    varied = "--vary=--fast 1|--fast 2", "--vary=--harmless", "--vary=--risky"
    assert "with --fast 2 --risky:" in fuzz(mine, *varied, "--finds=1").output
    assert faults_of_finds() == [["false-unsat"]]


def test_only_a_command_has_arguments_to_vary(fuzz):
    assert "is not one" in fuzz("--vary=-x").errors


@needs_cadical
def test_a_find_keeps_the_spelling_that_it_needs(
    bench, quick_sscover, fuzz, shell_solver, faults_of_finds
):
    script = 'grep -q "$(printf "\\t")" "$1" && exit 3; exec cadical -q "$1"'
    mine = shell_solver(script, "input: original")
    assert "written with tabs:" in fuzz(mine, "--finds=1").output
    assert faults_of_finds() == [["crash"]]

    with_a_tab = bench.write("f.cnf", "p cnf 3 2\n1 2 0\n3\t-1 0\n")
    assert quick_sscover("shrink", with_a_tab, mine, "--out=small.cnf").status == 0
    assert re.fullmatch(r"p cnf 1 1\n-?1\t0\n", (bench.path / "small.cnf").read_text())


@needs_cadical
def test_a_weak_parser_is_reported_once_and_hides_no_deeper_bug(
    bench, quick_sscover, fuzz, shell_solver, finds, faults_of_finds
):
    mine = shell_solver("""
        [ -n "$(tail -c 1 "$1")" ] && exit 3
        grep -Eq '^ *(-?[1-9][0-9]* +){5}' "$1" && exit 3
        exec cadical -q "$1"
    """)
    output = fuzz(mine, "--finds=2").output
    reports = re.findall("(?m)^crash, .*written with no final newline: out/spelling/", output)
    assert len(reports) == 1
    [[clause]] = finds()
    assert len(clause) == 5
    assert faults_of_finds() == [["crash"]] * 2
    [spelt] = bench.path.glob("out/spelling/*.cnf")
    assert quick_sscover("shrink", spelt, mine, "--out=small.cnf").status == 0


def test_the_options_in_a_help_text_and_the_ends_of_their_ranges_without_the_default():
    assert [sorted(set(option.values)) for option in options_from_help(HELP, ["--seed=3"])] == [
        ["--elim=false"],
        ["--rounds=0", "--rounds=1", "--rounds=16", "--rounds=4"],
        ["-no-luby"],
        ["-decay=0.001", "-decay=0.5", "-decay=0.999"],
    ]


def test_few_threads_are_asked_for():
    [option] = options_from_help("--threads=1..65536  number of threads (default '1')", [])
    assert option.values[-1] == "--threads=4"


def test_with_a_prefix_the_options_are_variables_and_none_asks_more_than_ipasir():
    stricter = "--factor=bool  add variables [false]\n--checkfrozen=bool  check [false]"
    listed = options_from_help(HELP + stricter, ["MY_SEED", "MY_ROUNDS=3", "--elim"], "MY_")
    assert [sorted(set(option.values)) for option in listed] == [
        ["MY_ELIM=0"],
        ["MY_LUBY=0"],
        ["MY_DECAY=0.001", "MY_DECAY=0.5", "MY_DECAY=0.999"],
    ]


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("--elimint=1..2e9  conflicts between two rounds [2e3]", {"1", "2", "4", "11"}),
        ("--wait=0...  initial delay (default '500')", {"0", "1", "3", "10"}),
        ("--probeeffort=1..500  per mille [20]", {"200", "500"}),
        ("--cover=bool  covered clauses [false]", {"0", "1"}),
        ("--ilb=0..2  lazy backtracking [0]", {"0", "1", "2"}),
        ("-asymm, -no-asymm  (default: off)", {"0", "1"}),
        ("--elim=bool  eliminate [true]", set()),
        ("--elimocclim=0..2e9  occurrence limit [1e2]", set()),
    ],
)
def test_the_values_that_make_a_technique_run_early_and_often(line, values):
    [option] = options_from_help(line, [], "")
    assert {variable.partition("=")[2] for variable in option.eager_values} == values


def test_some_inputs_get_no_option_however_many_are_listed():
    variation = Variation(listed=[ListedOption(["A=9"], eager_values=["A=1"])] * 300)
    drawn = [variation.applied(FuzzInput(()), Random(seed)).options for seed in range(300)]
    assert drawn.count(()) > 25


def test_many_inputs_get_an_eager_value_and_some_get_no_option():
    variation = Variation(listed=[ListedOption(["A=9"], eager_values=["A=1"])])
    drawn = Counter(variation.applied(FuzzInput(()), Random(seed)).options for seed in range(200))
    assert drawn["A=1",] > 85
    assert drawn["A=1",] > 2 * drawn["A=9",]
    assert drawn["A=9",] > 10
    assert drawn[()] > 10


@pytest.mark.parametrize(
    ("asked", "options"), [("-h", ()), ("--full", ("--help-from=sh s.sh --full",))]
)
def test_the_list_of_options_may_be_elsewhere(bench, fuzz, shell_solver, asked, options):
    bench.write("help", HELP)
    mine = shell_solver(f'[ "$*" = {asked} ] && exec cat help; echo s SATISFIABLE; echo v 0')
    result = fuzz(mine, "--vary-all", "--exhaustive=0", *options)
    assert "Varying 5 options, such as --elim=false." in result.output


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ("--solver=glucose4 --vary-all", "as in --help-from ./cadical --env-prefix CADICAL_"),
        ("--solver=glucose4 --vary-all --help-from=true", "--env-prefix CADICAL_"),
        ("--solver=glucose4 --env-prefix=A_", "are for --vary-all"),
        ("--command=true --vary-all --env-prefix=A_", "leave out --env-prefix"),
        ("--command=true --vary-all --help-from=./missing", "missing"),
    ],
)
def test_options_for_vary_all_that_do_not_fit_are_refused(fuzz, options, error):
    result = fuzz(*options.split())
    assert result.status == 2
    assert error in result.errors


@needs_cadical
def test_vary_all_finds_the_option_that_matters_and_blames_no_refusal(bench, fuzz, shell_solver):
    bench.write("help", HELP)
    mine = shell_solver("""
        case " $* " in
          *" --help "*) exec cat help;;
          *" -no-luby "*) echo unknown option; exit 1;;
          *" --seed=2147483647 "*) echo s UNKNOWN; exit 0;;
          *" --elim=false --rounds=16 "*) kill -SEGV $$;;
        esac
        for file; do :; done; exec cadical -q "$file"
    """)
    output = fuzz(mine, "--vary-all", "--exhaustive=3").output
    options_of_finds = re.findall(r"(?m)^[a-z-]+, \d+ literals?(.*?):", output)
    assert options_of_finds == [", with --elim=false --rounds=16"]
    assert "refused these options: -no-luby\n" in output


def test_vary_all_needs_a_help_text_that_lists_options(fuzz):
    assert "lists no option" in fuzz("--command=true", "--vary-all").errors


@needs_cadical
def test_vary_all_reads_the_help_of_the_real_cadical(fuzz):
    result = fuzz("--solver=cadical", "--vary-all", "--exhaustive=1")
    assert result.status == 0
    assert re.match(r"Varying \d{3} options", result.output)
