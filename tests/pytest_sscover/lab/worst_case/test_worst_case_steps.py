"""The pure steps of the search for the worst case: breeding, and the rules that compare curves."""

from random import Random

import pytest

from pytest_sscover.lab.worst_case.breeding import (
    Breeder,
    is_mostly_dropped,
    smaller_patterns,
    with_first_letters,
)
from pytest_sscover.lab.worst_case.measuring import Candidate, Curve, Point
from pytest_sscover.lab.worst_case.search import keeps_growth, outgrows
from pytest_sscover.lab.worst_case.suite import sizes_to_judge
from pytest_sscover.suite.families.patterns import clause_pattern, parse_pattern, pattern_text


def curve(cost, sizes=(100, 200, 400, 800)):
    """Return the curve of a family whose parameter is N itself."""
    return Curve(Candidate("horn"), tuple(Point(n, n, cost(n), "sat") for n in sizes))


def test_every_bred_pattern_is_small_and_can_be_read_back():
    breeder = Breeder(Random(0))
    pattern = breeder.new()
    for _ in range(500):
        pattern = breeder.mutated(breeder.crossed(pattern, breeder.new()))
        assert parse_pattern(pattern_text(pattern)) == pattern
        assert len(pattern) <= 4
        assert max(len(block.clauses) for block in pattern) <= 5


def test_each_block_clause_and_term_is_left_out_in_turn():
    pattern = parse_pattern("(a[1]); each i: (a[i] b[i]) (c[i])")
    assert [pattern_text(smaller) for smaller in smaller_patterns(pattern)] == [
        "each i: (a[i] b[i]) (c[i])",
        "(a[1])",
        "(a[1]); (a[1] b[1]) (c[1])",
        "(a[1]); each i: (c[i])",
        "(a[1]); each i: (b[i]) (c[i])",
        "(a[1]); each i: (a[i]) (c[i])",
        "(a[1]); each i: (a[i] b[i])",
    ]


@pytest.mark.parametrize(("sign", "dropped"), [("-", True), ("", False)])
def test_a_pattern_of_wide_tautologies_is_not_worth_a_try(sign, dropped):
    pattern = parse_pattern(f"each i: ({sign}a[i] a[1..k]) (b[i])")
    assert is_mostly_dropped(pattern) == dropped


def test_new_letters_give_the_same_formula():
    text = "each i: (e[i] -b[i+1])"
    renamed = pattern_text(with_first_letters(parse_pattern(text)))
    assert renamed == "each i: (b[i] -a[i+1])"
    assert list(clause_pattern(renamed, 4).clauses) == list(clause_pattern(text, 4).clauses)


def test_a_single_jump_is_no_growth():
    jumping = curve(lambda n: n * (100 if n == 800 else 1))
    assert jumping.exponent == pytest.approx(1)


def test_a_lower_order_term_hardly_raises_the_exponent():
    shifted = curve(lambda n: (n - 20) ** 2)
    assert shifted.slopes[0] > 2.07
    assert shifted.exponent == pytest.approx(2, abs=0.02)


def test_padding_does_not_make_a_pattern_steeper():
    padded = Candidate.of(parse_pattern(f"{'(b[1])' * 50}; each i: (a[i])"))
    measured = curve(lambda n: (n - 50) ** 2, sizes=(100, 200))._replace(candidate=padded)
    assert measured.exponent == pytest.approx(2)


def test_a_steep_cheap_curve_outscores_a_flat_costly_one():
    assert curve(lambda n: n**3).score > curve(lambda n: 2000 * n**2).score


@pytest.mark.parametrize(
    ("cost", "max_exponent", "keeps"),
    [
        (lambda n: n**3, 3, True),
        (lambda n: n**3 / 2, 3, False),
        (lambda n: n**3 / 2, 2, True),
        (lambda n: 10**6 * n**2.5, 2, False),
    ],
    ids=["alike", "cheaper within the limit", "cheaper past the limit", "flatter"],
)
def test_what_a_smaller_pattern_must_keep(cost, max_exponent, keeps):
    original = curve(lambda n: n**3)
    assert keeps_growth(curve(cost), original, max_exponent, by_time=False) == keeps


def test_a_smaller_pattern_that_could_not_be_measured_is_refused():
    assert not keeps_growth(curve(lambda n: n, sizes=()), curve(lambda n: n), 1, by_time=False)


@pytest.mark.parametrize(
    ("cost", "outgrown"),
    [(lambda n: n**2, True), (lambda n: n**2 / 100, False), (lambda n: 1000 * n, False)],
    ids=["steeper and costlier", "only steeper", "only costlier"],
)
def test_when_a_family_outgrows_the_pattern(cost, outgrown):
    assert outgrows(curve(cost), curve(lambda n: 10 * n)) == outgrown


def test_the_suite_gets_the_largest_sizes_that_lie_apart():
    measured = curve(lambda n: n, sizes=(12, 18, 24, 36, 48, 72, 96, 144, 192))
    assert sizes_to_judge(measured) == [24, 48, 96, 192]
