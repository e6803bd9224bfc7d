"""A shuffled copy is the same formula under other names, and never changes."""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from pytest_sscover.formulas.loaded import LoadedFormula
from pytest_sscover.formulas.shuffling import ShuffledCopy
from solver import Formula
from solver.formula import MAX_VARIABLE
from solver.sequence import Call

LITERALS = st.sampled_from([1, -1, 2, -2, 3, -5, 9, -MAX_VARIABLE])
CLAUSES = st.lists(st.lists(LITERALS, max_size=4).map(tuple), max_size=8).map(tuple)


@given(CLAUSES, st.integers(1, 999))
def test_a_copy_has_the_same_clauses_under_other_names(clauses, number):
    source = LoadedFormula(Formula(clauses, MAX_VARIABLE))
    copy = ShuffledCopy(source, number)
    assert Counter(map(copy.in_source, copy.formula.clauses)) == Counter(clauses)
    assert copy.fields == source.fields


@given(CLAUSES, CLAUSES, st.lists(LITERALS, max_size=3).map(tuple))
def test_each_call_of_a_sequence_asks_the_same_question(first, later, assumptions):
    calls = (Call(len(first), assumptions), Call(len(first + later)))
    copy = ShuffledCopy(LoadedFormula(Formula(first + later, MAX_VARIABLE), calls=calls), 1)
    assert copy.in_source(copy.calls[0].assumptions) == assumptions
    assert Counter(map(copy.in_source, copy.clauses_of(copy.calls[0]).clauses)) == Counter(first)


def test_the_copies_are_the_same_on_every_version():
    source = LoadedFormula(Formula(((1, -2), (3,), (-4, 5, 1), (2, 4), (-7,)), 8))
    assert ShuffledCopy(source, 1).formula.clauses == ((-1, 2, 3), (-5,), (3, -4), (7,), (4, 1))
    assert ShuffledCopy(source, 2).formula.clauses == ((1, -7), (-4,), (-3, 5, 1), (7, 3), (2,))
