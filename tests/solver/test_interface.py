"""The public interface of `solver`: what it takes, what it refuses, and what it gives."""

import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from formulas import EVERY_SETTING, SEVEN_LITERALS, random_formulas
from pysat.formula import (
    CNF,
    ITE,
    PYSAT_FALSE,
    PYSAT_TRUE,
    WCNF,
    And,
    Atom,
    CNFPlus,
    Implies,
    Or,
    XOr,
)
from pysat.formula import Formula as Expression

import solver
from solver import DecompositionError, Formula, TooLargeError, find_covering, solve
from solver.ssc import coverage


class WithMethods:
    """A formula in the shape that CNFgen gives, with a variable that no clause has."""

    def clauses(self):
        return iter([[1, 2], [-1, -2]])

    def variables(self):
        return range(1, 4)

    def number_of_variables(self):
        return 3


def test_a_formula_may_give_its_clauses_and_variables_by_methods():
    assert solve(WithMethods()).model == [-1, 2, -3]


def test_clauses_that_are_data_keep_their_count_of_variables():
    source = SimpleNamespace(clauses=[[1]], number_of_variables=lambda: 3)
    assert solve(source).model == [1]


def test_the_public_names():
    assert " ".join(solver.__all__) == (
        "Covering DecompositionError DimacsError DimacsWarning Formula Operations Reason Result "
        "TooLargeError find_covering read_dimacs solve trace write_dimacs"
    )


def test_it_knows_nothing_of_the_harness():
    code = "import solver, sys; solver.solve([[1]]); "
    code += "print({'pytest', 'pysat', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(
    "formula",
    [[[1, 2], [-1, -2]], CNF(from_clauses=[[1, 2], [-1, -2]]), np.array([[1, 2], [-1, -2]])],
    ids=["lists", "pysat", "numpy"],
)
def test_inputs(formula):
    assert solve(formula).model == [-1, 2]


@pytest.mark.parametrize("alpha", [0, 1])
def test_the_model_covers_declared_variables_and_those_with_no_row_are_false(alpha):
    result = solve(Formula(((2, 2), (1, -1)), variables=4), alpha=alpha)
    assert result.model == [-1, 2, -3, -4]
    assert result.size == 1


def test_memory_does_not_follow_the_variable_number():
    assert solve([[2**31 - 1], [1 - 2**31, 5]]).true_variables == {5, 2**31 - 1}


def with_cardinality():
    formula = CNFPlus()
    formula.append([[1, 2], 1], is_atmost=True)
    return formula


@pytest.mark.parametrize(
    ("formula", "options", "error", "message"),
    [
        ([[1, 0]], {}, ValueError, "clause 1 holds 0"),
        ([[1], [1.5]], {}, TypeError, "clause 2 is not a list of integers"),
        ([1, 2], {}, TypeError, "clause 1"),
        ("f.cnf", {}, TypeError, "read_dimacs"),
        ([[2**31]], {}, ValueError, "past the limit"),
        (with_cardinality(), {}, ValueError, "cardinality"),
        (WCNF(from_string="h 1 0\n2 -1 0"), {}, TypeError, "weighted"),
        ([[1], PYSAT_TRUE], {}, TypeError, "clause 2 is not a list of integers"),
        ([[1]], {"engine": "dpll"}, ValueError, "ssc-literal"),
        ([[1]], {"order": "random"}, ValueError, "ascending"),
        ([[1]], {"alpha": 2}, ValueError, "0 or 1"),
        ([[1]], {"revive": "no"}, ValueError, "True or False"),
    ],
    ids=[
        "zero",
        "a fraction",
        "no clauses but numbers",
        "a path",
        "too large",
        "cardinality",
        "weighted",
        "a constant",
        "engine",
        "order",
        "alpha",
        "revive",
    ],
)
def test_bad_arguments(formula, options, error, message):
    with pytest.raises(error, match=message):
        solve(formula, **options)


@pytest.fixture
def atoms():
    yield Atom("x"), Atom("y")
    Expression.cleanup()


@pytest.mark.parametrize("clausified", [False, True])
@pytest.mark.parametrize(
    "contradiction",
    [
        lambda x, y: (x | y) & ~x & ~y,
        lambda x, y: ~Implies(x & y, x),
        lambda x, y: XOr(x & y, y & x),
        lambda x, y: ITE(x, ~x & y, x & y),
        lambda x, y: Or(x & ~x, CNF(from_clauses=[[9], [-9]])),
        lambda x, y: x & PYSAT_FALSE,
        lambda x, y: PYSAT_FALSE,
    ],
    ids=["or", "implies", "xor", "if-then-else", "nested CNF", "and false", "false"],
)
def test_an_expression_is_never_read_as_a_part_of_itself(atoms, contradiction, clausified):
    expression = contradiction(*atoms)
    if clausified:
        expression.clausify()
    with pytest.raises(TypeError, match=r"an expression, not CNF: pass list\(expression\)"):
        solve(expression)
    assert not solve(list(expression), "ssc-backtrack").satisfiable


def test_an_expression_that_holds_all_its_clauses_is_read(atoms):
    expression = And(atoms[0], ~atoms[1])
    expression.clausify()
    assert solve(expression).model == [1, -2]


def test_a_cnf_keeps_its_meaning_after_use_in_an_expression(atoms):
    empty, contradiction = CNF(), CNF(from_clauses=[[9], [-9]])
    Or(*atoms, empty, contradiction).clausify()
    assert solve(empty).model == []
    assert solve(contradiction).satisfiable is False


def test_the_literal_engine_refuses_what_would_not_fit():
    with pytest.raises(TooLargeError, match="engine 'ssc'"):
        solve([[v] for v in range(1, 50_001)], "ssc-literal")


def test_counting_true_literals_anew_changes_nothing(monkeypatch):
    def results():
        return [
            solve(clauses, engine, **options)
            for seed, options in enumerate(EVERY_SETTING)
            for clauses in random_formulas(seed, count=10)
            for engine in ("ssc", "ssc-backtrack")
        ]

    expected = results()
    monkeypatch.setattr(coverage, "_MIN_ROWS_TO_RECOUNT", 0)
    assert results() == expected


def test_a_result_is_as_true_as_its_verdict():
    assert solve([[1]])
    assert solve([])
    assert not solve([[1], [-1]])
    assert not solve(SEVEN_LITERALS)


def test_a_covering_is_true_if_it_was_found():
    assert find_covering("ab", [({"a", "b"}, set())])
    assert not find_covering("ab", [({"a"}, {"b"})])


def test_a_trace_tells_the_run_on_seven_literals():
    _, events = solver.trace.traced(SEVEN_LITERALS)
    assert events[-5:] == [
        solver.trace.SetFound(clause=3, vertices=[1, 2]),
        solver.trace.Removed(vertex=1, ancestors=[], generations=[]),
        solver.trace.SetFound(clause=4, vertices=[2, 3]),
        solver.trace.Refused(vertex=2, goal_clause=2),
        solver.trace.Refused(vertex=3, goal_clause=1),
    ]


def test_a_trace_takes_the_options_of_solve():
    assert solver.trace.traced.__kwdefaults__ == solve.__kwdefaults__


def test_tracing_changes_nothing():
    for clauses in random_formulas(seed=7, count=200):
        result, _ = solver.trace.traced(clauses)
        assert result == solve(clauses)


def test_a_covering_takes_one_component_of_each_pair():
    covering = find_covering(set("abc"), [({"a"}, {"b", "c"}), ({"b"}, {"a"})])
    assert covering.found is True
    assert covering.choices == (1, 1)
    assert covering.subsets == ({"b", "c"}, {"a"})


def test_a_covering_is_missed_just_as_a_model_is():
    def holding(literal):
        return [j for j, clause in enumerate(SEVEN_LITERALS) if literal in clause]

    covering = find_covering(range(4), [(holding(-v), holding(v)) for v in (1, 2, 3)])
    assert covering.found is False
    assert covering.proved is False
    assert covering.subsets is None
    assert covering.operations == solve(SEVEN_LITERALS).operations


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([("ab", "a")], "2.1.1"),
        ([("a", "b"), ("", "")], "pair 2.*2.1.2"),
        ([("a", "")], "'b'.*2.1.3"),
        ([("a", "bz")], "'z'.*2.1.3"),
        ([("a", "b", "")], "3 components"),
    ],
    ids=["overlap", "empty pair", "uncovered", "foreign element", "three components"],
)
def test_a_decomposition_is_checked(pairs, message):
    with pytest.raises(DecompositionError, match=message):
        find_covering("ab", pairs)


@pytest.mark.parametrize("literal", [0, 2, -(2**31), 2**31, 2**32 + 1, 2**64 + 1])
def test_a_formula_built_by_hand_is_checked(literal):
    with pytest.raises(ValueError, match="outside the variables 1 to 1"):
        solve(solver.Formula(((1, literal),), variables=1))
