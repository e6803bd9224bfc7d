"""Each assertion in the tests states one fact, so that a failure says which fact is false."""

import ast

import pytest


def packs_facts(assertion):
    """Return whether an assertion builds a tuple or a list just to compare several facts."""
    condition = assertion.test
    if not (isinstance(condition, ast.Compare) and isinstance(condition.ops[0], ast.Eq)):
        return False
    return isinstance(condition.left, ast.Tuple | ast.List) and len(condition.left.elts) > 1


def lines_that_pack_facts(code):
    """Return the number of each line of the code on which such an assertion starts."""
    assertions = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Assert))
    return [assertion.lineno for assertion in assertions if packs_facts(assertion)]


@pytest.mark.parametrize(
    ("code", "lines"),
    [
        ("assert (status, 'no' in text) == (1, True)", [1]),
        ("assert [first, second] == [1, 2]", [1]),
        ("assert record.faults == ('crash', 'timeout')", []),
    ],
    ids=["tuple", "list", "one value"],
)
def test_an_assertion_of_several_facts_is_recognised(code, lines):
    assert lines_that_pack_facts(code) == lines


def test_no_test_asserts_several_facts_at_once(root):
    places = [
        f"{path.name}:{line}"
        for path in (root / "tests").rglob("*.py")
        for line in lines_that_pack_facts(path.read_text())
    ]
    assert places == []
