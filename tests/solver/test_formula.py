"""A `Formula` is the same immutable value, whether it is made of tuples or of arrays."""

import copy
import dataclasses
import io
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Formula, flat, read_dimacs, solve, write_dimacs
from solver.dimacs.writer import dimacs_chunks
from solver.engines import size_of

CLAUSES = ((1, -2), (), (3,))
# Formula(CLAUSES, 4), as version 0.1 pickled it.
STORED_PICKLE = (
    b"\x80\x02csolver.formula\nFormula\nq\x00)\x81q\x01]q\x02(K\x01J\xfe\xff\xff"
    b"\xff\x86q\x03)K\x03\x85q\x04\x87q\x05K\x04eb."
)


@pytest.fixture(params=["tuples", "arrays"])
def formula(request):
    if request.param == "tuples":
        return Formula(clauses=CLAUSES, variables=4)
    return Formula.from_arrays([1, -2, 3], [0, 2, 2, 3], 4)


def test_both_forms_tell_the_same(formula):
    assert repr(formula) == "<Formula: 4 variables, 3 clauses>"
    assert [formula.clause(index) for index in (0, 1, 2, -1)] == [*CLAUSES, (3,)]
    with pytest.raises(IndexError):
        formula.clause(3)
    assert formula.literals.tolist() == [1, -2, 3]
    assert formula.literals.dtype == np.int32
    assert formula.offsets.tolist() == [0, 2, 2, 3]
    assert repr(formula.clauses) == repr(CLAUSES)


def test_it_is_a_value(formula):
    assert formula == Formula.from_arrays([1, -2, 3], [0, 2, 2, 3], 4)
    assert formula != Formula.from_arrays([1, -2, 3], [0, 1, 2, 3], 4)
    assert formula != Formula.from_arrays([1, 2, 3], [0, 2, 2, 3], 4)
    assert formula != Formula(CLAUSES, 5)
    assert formula != CLAUSES
    assert len({formula, Formula(CLAUSES, 4)}) == 1


def test_it_is_a_dataclass_of_two_fields(formula):
    assert dataclasses.asdict(formula) == {"clauses": CLAUSES, "variables": 4}
    assert dataclasses.replace(formula, variables=9) == Formula(CLAUSES, 9)
    assert dataclasses.replace(formula, clauses=((4,),)).literals.tolist() == [4]
    assert Formula.__match_args__ == ("clauses", "variables")


@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))],
    ids=["copy", "deepcopy", "pickle"],
)
def test_neither_it_nor_a_copy_can_be_changed(formula, duplicate):
    for each in (formula, duplicate(formula)):
        assert each == formula
        for name in ("clauses", "variables", "literals"):
            with pytest.raises(dataclasses.FrozenInstanceError):
                setattr(each, name, ())
        assert each.literals.flags.writeable is False
        assert each.offsets.flags.writeable is False


def test_a_stored_pickle_loads(formula):
    assert pickle.loads(STORED_PICKLE) == formula


def test_no_tuples_are_built_unless_asked_for(monkeypatch):
    monkeypatch.delattr(flat.Flat, "tuples")
    formula = read_dimacs(io.StringIO("p cnf 2 2\n1 2 0\n-1 0\n"))
    write_dimacs(formula, io.StringIO())
    assert solve(formula).model == [-1, 2]
    assert size_of(formula) == 3
    assert formula.clause(1) == (-1,)
    assert pickle.loads(pickle.dumps(formula)) == formula


def test_numpy_is_not_imported_until_it_is_needed():
    code = "import solver, sys; solver.Formula(((1,),), 1); print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


@pytest.mark.parametrize(
    ("literals", "offsets", "error", "message"),
    [
        ([2**32 + 1], [0, 1], ValueError, "32 bits"),
        ([1.5], [0, 1], TypeError, "integers"),
        ([[1]], [0, 1], TypeError, "one-dimensional"),
        *(([1, 2], bad, ValueError, "rise") for bad in ([], [1, 2], [0, 1], [0, 2, 1, 2])),
    ],
    ids=["too large", "a fraction", "nested", "no offsets", "late start", "early end", "falling"],
)
def test_arrays_are_checked(literals, offsets, error, message):
    with pytest.raises(error, match=message):
        Formula.from_arrays(literals, offsets, 2)


_ROUND = [sign * (10**power + step) for sign in (1, -1) for power in range(10) for step in (-1, 0)]
_LITERALS = st.integers(-9, 9) | st.sampled_from(_ROUND) | st.integers(1 - 2**31, 2**31 - 1)


@given(st.lists(st.lists(_LITERALS.filter(bool), max_size=15), max_size=12), st.integers(1, 40))
def test_the_text_size_and_tuples_are_right_for_any_block_size(clauses, block):
    formula = Formula(clauses, 7)
    lines = [f"p cnf 7 {len(clauses)}", *(" ".join(map(str, [*each, 0])) for each in clauses)]
    kept = [set(each) for each in clauses if not any(-literal in each for literal in each)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flat, "_BLOCK", block)
        assert b"".join(dimacs_chunks(formula)).decode() == "\n".join(lines) + "\n"
        assert size_of(formula) == sum(map(len, kept))
        assert formula.flat.tuples() == tuple(map(tuple, clauses))
