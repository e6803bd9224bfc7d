"""A family from outside: a package's function, or a program that prints DIMACS."""

from importlib.util import find_spec

import pytest

from pytest_sscover.host.pool import HostPool
from pytest_sscover.process.output import Printout
from pytest_sscover.process.program import Run
from pytest_sscover.process.stops import out_of_time
from pytest_sscover.suite.case import GeneratedSource
from pytest_sscover.suite.manifests.family_program import program_family_name
from pytest_sscover.suite.manifests.programs import command_at
from pytest_sscover.trial.judge import loading
from pytest_sscover.utils.errors import UserError


def generating(bench, entry, settings="solver: cadical195"):
    bench.write("my.suite.yaml", f"generate: {entry}\n{settings}")


@pytest.mark.skipif(not find_spec("cnfgen"), reason="needs CNFgen")
def test_a_function_of_cnfgen_is_a_family_as_it_is(bench):
    generating(bench, '{family: "cnfgen:OrderingPrinciple", size: [3, 4], expect: unsat}')
    small, large = bench.records()
    assert small.right
    assert large.right
    assert large.variables == 12


def test_a_program_prints_a_formula_for_each_combination(bench):
    bench.program("gen", 'echo "a remark" >&2; echo "p cnf $1 1"; echo "$1 -$(($2 + 1)) 0"')
    generating(bench, "{family: [./gen, '{n}', '{seed}'], n: [5, 6], seeds: 2}")
    records = bench.records()
    assert records[0].instance == "gen-n5-seed0"
    assert records[0].family_command == ("./gen", "{n}", "{seed}")
    assert [record.variables for record in records] == [5, 5, 6, 6]
    assert len({record.digest for record in records}) == 4
    assert all(record.right for record in records)


def test_a_program_gets_each_value_as_one_word_with_no_shell(bench):
    bench.program("gen", 'printf "%s|" "$@" > got; echo "p cnf 1 0"')
    command = "[./gen, '{options}', '--odd={odd}', '{seed}']"
    generating(bench, f"{{family: {command}, options: 'a b; $c', odd: true}}")
    assert bench.record().right
    assert (bench.path / "got").read_text() == "a b; $c|--odd=true|0|"


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("echo p cnf 1 0; echo too small >&2; exit 3", "it exited with status 3"),
        ("echo p cnf 1 0; echo too small >&2; kill -SEGV $$", "it was killed by SIGSEGV"),
        ("echo too small", "the output of gen, line 1: "),
        ("echo too small >&2", "the output of gen: the file is empty"),
        ("echo c too small; echo p cnf 1 2; echo 1 0", "the output of gen, line 2: the header"),
    ],
    ids=["status", "signal", "not DIMACS", "nothing", "cut short"],
)
def test_a_program_that_fails_is_bad_input_with_its_last_lines(bench, script, said):
    bench.program("gen", script)
    generating(bench, "{family: ./gen}")
    record = bench.record()
    assert record.faults == ("bad-input",)
    assert record.details["bad-input"].startswith(f"the family gen failed: {said}")
    assert "too small" in record.output


def test_a_program_may_not_print_a_sequence(bench):
    generating(bench, r"{family: [printf, 'p inccnf\n1 0\na 1 0\n']}")
    assert "it printed iCNF" in bench.record().details["bad-input"]


def test_a_program_is_stopped_at_the_limit_of_a_function(bench, monkeypatch):
    def never_ends(arguments, folder, listener, limits):
        return Run(out_of_time(limits.seconds), None, Printout())

    monkeypatch.setattr(loading, "run_program", never_ends)
    source = GeneratedSource("gen", {}, command_at(["true"], bench.path))
    with pytest.raises(UserError, match="the family gen failed: no answer within 12 s"):
        loading.load(source, HostPool(bench.path), seconds=12)


def test_generate_shows_the_last_lines_of_a_program_that_fails(bench, quick_sscover):
    bench.program("gen", "echo too small >&2; exit 3")
    result = quick_sscover("generate", "./gen {n}", "n=1")
    assert result.status == 2
    assert result.errors.startswith("too small\nsscover: error: the family gen failed")


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{family: [./nope]}", "family: the program './nope' was not found"),
        ("{family: [echo, {n}], n: 1}", "family: .*quoted placeholders"),
        ("{family: 'echo | cat'}", "family: this runs with no shell"),
        ("{family: [echo, '{n}']}", 'family: "{n}" has no value'),
        ("{family: [echo], n: [1, 2]}", 'n: the command does not use this; put "{n}"'),
        ("{family: [echo], seeds: 2}", 'seeds: the command does not use this; put "{seed}"'),
        ("[{family: [echo, 1]}, {family: [echo, -1]}]", "family: .* also goes by 'echo-1'"),
    ],
)
def test_a_mistake_in_a_programs_command_is_refused_at_once(bench, entry, message):
    generating(bench, entry)
    with pytest.raises(UserError, match=f"line 1: generate.{message}"):
        bench.records()


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("./tools/gen {n} {seed}", "gen"),
        ("cnfgen -q --seed {seed} randkcnf 3 {n} {m}", "cnfgen-q-randkcnf-3"),
        ("python3 gen.py --unsat --n={n}", "python3-gen.py-unsat"),
        ("./queens {n}", "queens-program"),
    ],
)
def test_a_programs_family_is_named_after_its_command(command, name):
    assert program_family_name(command.split()) == name
