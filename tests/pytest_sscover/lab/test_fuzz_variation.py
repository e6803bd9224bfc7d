import re
import shutil

import pytest

import solver
from pytest_sscover.lab.help_options import options_in

needs_cadical = pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")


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
