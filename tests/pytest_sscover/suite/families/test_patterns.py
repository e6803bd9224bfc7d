"""A pattern's text gives the clauses that it spells, and a mistake in it is named by its place."""

import pytest

from pytest_sscover.report.parts.next_commands import write_out_steps
from pytest_sscover.suite.families.base import ParameterError
from pytest_sscover.suite.families.patterns import clause_pattern, parse_pattern, pattern_text
from pytest_sscover.utils.bundled import solver
from pytest_sscover.utils.errors import UserError

MANIFEST = """\
    generate:
      - family: clause-pattern
        k: 4
        text: |
          (a[1])
          each i: (-a[i] {})
    """


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("(a[1] -a[k])", [[1, -3]]),
        ("each i: (-a[i] a[i+1])", [[-1, 2], [-2, 3]]),
        ("each i: (a[i]) (b[i])", [[1], [4], [2], [5]]),
        ("each i: (a[i]); each i: (b[i])", [[1], [2], [4], [5]]),
        ("(z[1] ¬c[1])", [[4, -1]]),
        ("(-a[1..k])", [[-1, -2, -3]]),
        ("each i: (a[i+1..k])", [[2, 3], [3]]),
        ("each i: (a[1..i])", [[1], [1, 2]]),
        ("each i: (a[1])", [[1], [1]]),
        ("each i: (a[1] a[i])", [[1], [1, 2]]),
        ("each i: (-a[1] a[i])", [[-1, 2]]),
    ],
)
def test_a_pattern_gives_its_clauses(text, clauses):
    assert list(clause_pattern(text, k=3).clauses) == clauses


def test_every_literal_counts_toward_n():
    generated = clause_pattern("each i: (a[1..k] -a[i]) (b[i] b[1..k]) (-b[i] a[i+1..k])", k=9)
    formula = solver.formula.as_formula(generated)
    assert solver.engines.size_of(formula) == formula.literals.size


def test_the_number_of_literals_is_known_before_they_are_built():
    generated = clause_pattern("(c[1..k]); each i: (a[1..i] b[i+1..k]) (a[i])", k=9)
    assert generated.literals == sum(map(len, generated.clauses))


def test_any_spacing_has_one_standard_text():
    pattern = parse_pattern("\n (a[1])(¬b[ k ]);\n\neach  i :( a[i + 1 .. k] )\n")
    assert pattern_text(pattern) == "(a[1]) (-b[k]); each i: (a[i+1..k])"


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("a[1]", "line 1, column 1", "expected a clause in round brackets, found 'a[1]'"),
        ("(a[1])\n(a[2])", "line 2, column 2", "expected a literal such as"),
        ("(a[1]", "line 1, column 6", "found the end of the line"),
        ("()", "line 1, column 2", "expected a literal such as"),
        ("(a[1]) x", "line 1, column 8", "found 'x'"),
        ("each i:", "line 1, column 8", "expected a clause"),
        ("(a[1] b[i])", "line 1, column 7", "b[i] uses i, so its block must start with 'each i:'"),
        ("(a[k..1])", "line 1, column 2", "the range of a[k..1] runs backwards"),
        (" ; ", "the pattern", "has no clause"),
    ],
)
def test_a_mistake_is_named_by_its_place(text, place, cause):
    with pytest.raises(ParameterError) as raised:
        parse_pattern(text)
    assert str(raised.value).startswith(place)
    assert cause in str(raised.value)


def test_a_huge_formula_is_refused_unbuilt():
    with pytest.raises(ParameterError, match="limit"):
        clause_pattern("each i: (a[1..k])", k=10**30)


def test_a_mistake_in_a_manifest_names_the_file_too(bench):
    bench.write("my.suite.yaml", MANIFEST.format("a[i+2]"))
    with pytest.raises(UserError, match=r"my.suite.yaml, line 4: .*line 2, column 16 of the pat"):
        bench.records()


def test_a_case_is_named_by_a_hash_of_the_standard_text(bench):
    bench.write("my.suite.yaml", MANIFEST.format("a[ i + 1 ]"))
    record = bench.record()
    assert record.instance == "clause-pattern-0b955eb5-k4"
    assert record.sweep == "clause-pattern-0b955eb5"


def test_the_command_that_writes_a_case_out_has_the_text_on_one_line(bench):
    bench.write("my.suite.yaml", MANIFEST.format("a[i+1]"))
    [step] = write_out_steps(bench.record())
    assert "clause-pattern 'text=(a[1]); each i: (-a[i] a[i+1])' k=4" in step.command
