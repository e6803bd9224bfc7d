"""Sequences in the lab: drawn, shrunk and saved."""

import io
import shutil
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pytest_sscover.lab.formulas import CALL, frozen, is_call
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.fuzzing.generators import SEQUENCE_GENERATORS
from pytest_sscover.lab.shrinking.formula_shrinker import FormulaShrinker
from pytest_sscover.utils.bundled import solver

literals = st.lists(st.sampled_from([1, -1, 2, -7]), max_size=3)


@given(st.lists(st.one_of(literals, literals.map(lambda assumed: [CALL, *assumed]))))
def test_lines_and_text_say_the_same(lines):
    lines = frozen([*lines, [CALL]])
    fuzz_input = FuzzInput(()).with_lines(lines)
    read = solver.dimacs.reader.read_sequence(io.StringIO(fuzz_input.text()))
    assert fuzz_input.lines == lines
    assert read == fuzz_input.sequence()


@pytest.mark.parametrize("generator", SEQUENCE_GENERATORS, ids=lambda generator: generator.name)
@pytest.mark.parametrize("seed", range(3))
def test_each_generator_repeats_and_ends_with_a_call(generator, seed):
    for size in generator.sizes[:3]:
        lines = frozen(generator.build(Random(seed), size))
        assert lines == frozen(generator.build(Random(seed), size))
        assert is_call(lines[-1])
        assert [line for line in lines if 0 in line[1:]] == []


def test_calls_clauses_and_assumptions_are_all_shrunk():
    def assumes_what_a_clause_then_holds(lines):
        return is_call(lines[-1]) and any(
            is_call(call) and not is_call(later) and set(call) & set(later)
            for index, call in enumerate(lines)
            for later in lines[index:]
        )

    lines = (4, 5), (CALL, 1), (CALL, 7, 8, -9), (2, 3), (6, 8, 1), (CALL, 2, 3), (1,), (CALL,)
    shrinker = FormulaShrinker(lines, lambda c: bool(c) and assumes_what_a_clause_then_holds(c))
    assert shrinker.run() == ((CALL, 1), (1,), (CALL,))


@pytest.mark.usefixtures("counted_draws")
def test_a_find_is_small_and_is_a_suite(project, sscover, tiny_library):
    shutil.copy(tiny_library("KEEPS_ASSUMPTIONS"), project.path)
    options = "--solver=./libtiny.so", "--variables=8", "--finds=1", "--seconds=100000"
    result = sscover("fuzz", "--incremental", *options)
    assert result.status == 1
    assert "2 calls" in result.output
    [find] = (project.path / "fuzz").glob("*.icnf")
    assert find.with_suffix(".c").is_file()
    project.run("fuzz").assert_outcomes(failed=1)
    shutil.copy(tiny_library(), project.path)
    project.run("fuzz").assert_outcomes(passed=1)


def test_a_sound_solver_gives_no_find(fuzz, counted_draws):
    counted_draws.most = 60
    result = fuzz("--incremental", "--solver=glucose4")
    assert result.status == 0
    assert " sequences in " in result.output


def test_shrink_takes_a_sequence(bench, quick_sscover, data):
    shutil.copy(data / "incremental" / "scripted.py", bench.path)
    options = "--solver=scripted:KeepsAssumptions", "--out=small.icnf"
    bench.write("big.icnf", "p inccnf\n1 2 3 0\na 4 -5 0\n-1 6 0\na 2 0\na 5 3 0\n7 0\na 0\n")
    result = quick_sscover("shrink", "big.icnf", *options)
    assert result.status == 0
    assert "to 2 literals (2 calls, 0 clauses, 1 variable)" in result.output
    assert (bench.path / "small.icnf").read_text().endswith("p inccnf\na -1 0\na 1 0\n")
    assert (bench.path / "small-replay.py").is_file()


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ((), "ssc is not incremental"),
        (("--solver=kissat404",), "kissat404 is not incremental"),
        (("--command=true",), "true is not incremental"),
        (("--solver=glucose4", "--no-reference"), "a sequence needs the reference"),
        (("--solver=glucose4", "--exhaustive=3"), "--exhaustive is for plain formulas"),
    ],
    ids=["ssc", "kissat", "a command", "no reference", "exhaustive"],
)
def test_what_cannot_be_fuzzed_is_refused(bench, fuzz, options, error):
    result = fuzz("--incremental", *options)
    assert result.status == 2
    assert error in result.errors
    assert not (bench.path / "out").exists()
