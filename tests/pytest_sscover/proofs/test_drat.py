"""The built-in checker of DRAT and its relatives, both in native code and in Python."""

from itertools import product

import pytest

from pytest_sscover.proofs import drat
from pytest_sscover.utils.bundled import solver

# CUBE has every clause over three variables. HALF lacks one, and so has a model.
CUBE = solver.formula.as_formula(product((1, -1), (2, -2), (300, -300)))
HALF = solver.formula.as_formula(CUBE.clauses[:-1])
GOOD = "1 2 0\n1 0\n2 0\n0\n"


@pytest.fixture(params=["native", "python"])
def flaw(request, tmp_path, monkeypatch):
    """A function that checks a proof of a formula, and returns its flaw or None."""
    if request.param == "python":
        monkeypatch.setattr(drat.dratify.proof, "_registered_native", None)
    elif not drat.dratify.native_available():
        pytest.skip("cdclkit-native is not installed")

    def check(formula, proof):
        path = tmp_path / "proof"
        path.write_bytes(proof.encode("latin-1"))
        return drat.flaw_in_proof(formula, path)

    return check


@pytest.mark.parametrize(
    "proof",
    [
        GOOD,
        "c note\n1\n2 0 d 1 2 300 0 1 0\r\n2 0",
        "%RUPD32 3 8      \n" + GOOD,
        "o proof DRUP\n" + GOOD,
        "a\x02\x04\0d\x02\x04\xd8\x04\0a\x02\0a\x04\0a\0",
        "o 1 1 2 300 0\na 9 1 2 0 l 1 2 0\nd 1 300 2 1 0\nr 9 20 0\na 10 1 0\na 11 2 0\nf 10 1 0\n",
        "2000000000 -1 0\nd 1 2 3 0\n1 2 0\nd 1 2 300 0\n1 0\n2 0\n",
    ],
    ids=["drat", "loose", "rup", "header", "binary", "frat", "rat"],
)
def test_each_format_is_checked(flaw, proof):
    assert flaw(CUBE, proof) is None
    assert flaw(HALF, proof)


@pytest.mark.parametrize(
    ("proof", "said"),
    [
        pytest.param("", "does not lead to the empty clause", id="empty"),
        pytest.param("0\n", "does not lead to the empty clause", id="bare empty clause"),
        pytest.param("1 2 0\n1", "cut short", id="torn text"),
        pytest.param("a\x02\x04\0a\x02", "cut short", id="torn binary"),
        pytest.param("a\x02\x84\0", "not binary DRAT", id="bad binary"),
        pytest.param("1 2 0\none 0", "line 2 holds 'one'", id="word"),
        pytest.param(
            "o 1 1 0\no 2 -1 0\na 3 0\n",
            "does not lead to the empty clause",
            id="frat with other clauses",
        ),
    ],
)
def test_what_is_wrong_with_a_proof(flaw, proof, said):
    assert said in flaw(CUBE, proof)


def test_deleting_a_reason_does_not_buy_a_refutation(flaw):
    formula = solver.Formula(((1,), (-1, 2)), 2)
    assert "(-2), does not follow" in flaw(formula, "d -1 2 0\n-2 0\n0\n")
