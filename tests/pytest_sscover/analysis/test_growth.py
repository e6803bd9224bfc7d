"""No constant hides or invents growth, and a limit that is not checked is no quiet pass."""

import math
import random
from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess, with_failures_recorded
from pytest_sscover.analysis.growth import fit
from pytest_sscover.core.record import KnownFailure, Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.report.terminal import render

SIZES = (10, 20, 40, 80, 160)
# Debian's CaDiCaL 1.5.3, on 2 to 7 holes.
PIGEONHOLES = {18: 35079, 48: 110763, 100: 438939, 180: 2175033, 294: 19740743, 448: 192898248}
CASE = Record(
    suite="s", manifest="s.suite.yaml", instance="", solver="a", verdict="sat", reference="sat",
    sweep="w", max_exponent=2, counted="instructions", faults=(),
)  # fmt: skip


def sweep(count, sizes=SIZES, **fields):
    """A record for each size, whose operations the function `count` gives."""
    return [
        replace(CASE, instance=f"f{n}", digest=f"d{n}", size=n, operations=count(n), **fields)
        for n in sizes
    ]


def reasons(records):
    """The reasons for which the growth of the records is red."""
    return [reason for growth in assess(records).growth for reason in growth.why_red]


def shown(records):
    """The summary of the records, on one line."""
    return " ".join(render(Summary(assess(records), SSC), width=200, colour=False).split())


@pytest.mark.parametrize("counted", ["instructions", "reported"])
@pytest.mark.parametrize("constant", [0, -9000, 10**6, 10**12])
@pytest.mark.parametrize("power", [1, 1.5, 3, 7])
def test_a_power_is_found_under_any_constant(power, constant, counted):
    fitted = fit(sweep(lambda n: round(1000 * n**power) + constant, counted=counted))
    assert fitted.exponent == power
    assert not fitted.bends_upward


@pytest.mark.parametrize("seed", range(10))
def test_a_constant_changes_nothing_on_scattered_counts(seed):
    rng = random.Random(seed)
    counts = {n: round(1000 * n * n * rng.lognormvariate(0, 0.2)) for n in SIZES}
    plain = fit(sweep(counts.get))
    raised = fit(sweep(lambda n: counts[n] + 10**9))
    assert plain.exponent == raised.exponent
    assert plain.bounds == raised.bounds
    low, high = plain.bounds
    assert low <= plain.exponent <= high


@pytest.mark.parametrize(
    ("count", "exponent"),
    [(lambda n: 500, 0), (lambda n: 500 - n, 0), (lambda n: round(1000 * n * math.log(n)), 1.2)],
    ids=["constant", "falling", "n log n"],
)
def test_other_shapes(count, exponent):
    assert fit(sweep(count)).exponent == pytest.approx(exponent, abs=0.02)


def test_sizes_that_scatter_do_not_bend_an_exact_power():
    assert fit(sweep(lambda n: n**3 + 10**5, sizes=range(10, 99))).exponent == 3


def test_an_engines_own_count_keeps_the_slope_of_the_line():
    fitted = fit(sweep(lambda n: n**3 + 10**6, solver="ssc", counted="reported"))
    assert fitted.exponent == fitted.slope
    assert fitted.slope < 1


@pytest.mark.parametrize("constant", [0, 10**10])
def test_exponential_growth_breaks_its_limit_and_is_said_to_bend(constant):
    records = sweep(lambda n: PIGEONHOLES[n] + constant, PIGEONHOLES, max_exponent=4)
    [growth] = assess(records).red
    assert "the curve bends upward" in growth.why_red["over-budget"]
    assert "5.01 bends up" in shown(records)


def all_pairs(n):
    return n * (n - 1) // 2


@pytest.mark.parametrize("constant", [0, 10**9])
@pytest.mark.parametrize(
    ("count", "sizes", "limit", "expected"),
    [
        (all_pairs, SIZES, 2, []),
        (all_pairs, (4, 8, 16, 32), 2, []),
        (lambda n: round(n**2.2), SIZES, 2, ["over-budget"]),
        (lambda n: round(n * math.log(n)), (10**3, 10**4, 10**5, 10**6), 1, ["over-budget"]),
        (PIGEONHOLES.get, PIGEONHOLES, 5, ["over-budget"]),
    ],
    ids=["all pairs", "few pairs", "N^2.2", "N log N", "exponential, fitted as N^5.01"],
)
def test_only_lower_order_terms_are_allowed_for(count, sizes, limit, expected, constant):
    assert reasons(sweep(lambda n: count(n) + constant, sizes, max_exponent=limit)) == expected


def test_three_sizes_are_judged_and_said_to_be_few():
    assert reasons(sweep(lambda n: n**3 + 10**6, SIZES[:3])) == ["over-budget"]
    assert "use four sizes or more" in shown(sweep(lambda n: n, SIZES[:3]))


@pytest.mark.parametrize("solver", ["a", "ssc"], ids=["curve", "line"])
@pytest.mark.parametrize(("sizes", "says_so"), [(SIZES[:3], True), (SIZES[:4], False)])
def test_a_failure_says_if_it_rests_on_three_sizes(solver, sizes, says_so):
    [growth] = assess(sweep(lambda n: n**3, sizes, solver=solver, counted="reported")).red
    assert ("only three sizes" in growth.why_red["over-budget"]) == says_so


def uncounted_at(size, **fields):
    """A linear sweep, and one more case of this size that has no count."""
    *counted, last = sweep(lambda n: n, (*SIZES, size))
    return [*counted, replace(last, **{"operations": None} | fields)]


def with_no_counter(**fields):
    """The sweep of a solver that reports no count."""
    return sweep(lambda n: None, counted="reported", **fields)


TIMEOUT = {"verdict": None, "faults": ("timeout",)}
KNOWN_TIMEOUT = KnownFailure(digest="d320", faults=("timeout",))
UNCHECKED = {
    "too few sizes": (sweep(lambda n: n, SIZES[:2]), True),
    "every count is 0": (sweep(lambda n: 0), True),
    "every reported count is 0": (sweep(lambda n: 0, counted="reported"), True),
    "one count is 0": (uncounted_at(320, operations=0), True),
    "an allowed timeout": (uncounted_at(320, **TIMEOUT, allow=("timeout",)), True),
    "a known timeout": (uncounted_at(320, **TIMEOUT, known_failure=KNOWN_TIMEOUT), False),
    "known growth": (sweep(lambda n: 0, known_growth=KNOWN_TIMEOUT), False),
    "no counter": (with_no_counter(), True),
    "no counter, beside one": (with_no_counter() + sweep(lambda n: n, solver="b"), False),
    "no counter, beside one whose known failure is of the whole family": (
        with_no_counter(sweep="w-part") + sweep(lambda n: n, solver="b"),
        False,
    ),
    "no counter, as a guest": (with_no_counter(overrides=("solver",)), False),
    "within the spread": (sweep(lambda n: round(n**2.1), count_spread=0.2), False),
}


@pytest.mark.parametrize(("records", "is_red"), UNCHECKED.values(), ids=UNCHECKED)
def test_a_limit_that_could_not_be_checked(records, is_red):
    assert reasons(records) == ["unchecked"] * is_red
    assert "1 growth limit of a could not be checked" in shown(records)


def test_a_spread_excuses_no_more_than_itself():
    assert reasons(sweep(lambda n: n**3, count_spread=0.2)) == ["over-budget"]


def known_by_its_line(count, now=None):
    """A sweep with the known failure that a straight line through `count` would have recorded.

    Its own counts are those of `now`, if that is given.
    """
    [digest] = (growth.digest for growth in assess(sweep(count)).growth)
    slope = round(fit(sweep(count)).slope, 2)
    entry = KnownFailure(digest=digest, faults=("over-budget",), exponent=slope)
    return sweep(now or count, known_growth=entry)


@pytest.mark.parametrize(
    "count",
    [lambda n: n**4 + 10**5, lambda n: 1000 * n - 9999],
    ids=["the curve is steeper", "the curve passes"],
)
def test_a_known_failure_of_the_line_stays_green(count):
    assert reasons(sweep(count, solver="ssc", counted="reported")) == ["over-budget"]
    assert reasons(known_by_its_line(count)) == []


def test_a_known_failure_of_the_line_excuses_nothing_steeper():
    records = known_by_its_line(lambda n: n**4 + 10**5, now=lambda n: n**5 + 10**5)
    assert reasons(records) == ["over-budget", "out-of-date"]


def test_a_known_failure_of_the_curve_is_not_held_against_the_line():
    recorded = with_failures_recorded(assess(sweep(lambda n: n**4 + 10**5)))
    entry = recorded.records[0].known_growth
    assert recorded.red == []
    assert entry.fit == "curve"
    assert "out-of-date" in reasons(sweep(lambda n: n**5 + 10**7, known_growth=entry))


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (all_pairs, []),
        (lambda n: n, ["out-of-date"]),
        (lambda n: n**3, ["over-budget", "out-of-date"]),
    ],
    ids=["unchanged", "mended", "steeper"],
)
def test_a_known_failure_that_lies_within_the_allowance(count, expected):
    [growth] = assess(sweep(all_pairs)).growth
    entry = KnownFailure(digest=growth.digest, faults=("over-budget",), exponent=2.01, fit="curve")
    assert reasons(sweep(count, known_growth=entry)) == expected


def test_the_table_names_each_kind_of_count():
    mixed = sweep(lambda n: n) + sweep(lambda n: n, solver="b", counted="reported")
    assert "Growth of instructions with N" in shown(sweep(lambda n: n))
    assert "N^2 instructions" in shown(mixed)
    assert "N^2 reported" in shown(mixed)
