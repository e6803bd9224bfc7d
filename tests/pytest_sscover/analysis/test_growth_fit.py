"""The fit of a sweep's counts: its exponent and interval, and when there is none."""

import random
from dataclasses import replace

import pytest
from samples import sweep

from pytest_sscover.analysis import growth


def test_an_engines_count_gets_a_line_and_its_interval():
    # log2 of the counts is 1, 4, 5, 8: slope 2.2, standard error √0.08, and t = 4.303.
    counts = sweep({2: 2, 4: 16, 8: 32, 16: 256})
    fit = growth.fit([replace(record, solver="ssc") for record in counts])
    margin = 4.303 * 0.08**0.5
    assert fit.exponent == pytest.approx(2.2)
    assert fit.bounds == pytest.approx((2.2 - margin, 2.2 + margin))


@pytest.mark.parametrize(
    ("sizes", "why"),
    [([10, 1000], "too few"), ([100, 101, 1000, 1001], "too few"), ([100, 130, 170], "too close")],
    ids=["two sizes", "two pairs of sizes", "a narrow range"],
)
def test_the_fit_is_declined(sizes, why):
    with pytest.raises(growth.DeclinedError, match=why):
        growth.fit(sweep({size: size**2 for size in sizes}))


def scattered_fits(sizes, seeds, scatter):
    """The fits of 100 sweeps that grow as N^2, with scatter in proportion to the count."""
    rng = random.Random(0)
    for _ in range(100):
        records = []
        for seed in range(seeds):
            doubling = (10 * 2**step for step in range(sizes))
            counts = {n: round(100 * n * n * rng.lognormvariate(0, scatter)) for n in doubling}
            records += [replace(case, instance=f"{case.size}-{seed}") for case in sweep(counts)]
        yield growth.fit(records)


@pytest.mark.parametrize(
    ("sizes", "seeds", "scatter"), [(6, 3, 0.1), (4, 3, 0.35), (8, 3, 0.35), (5, 1, 0.2)]
)
def test_the_interval_of_the_curve_covers_the_true_exponent(sizes, seeds, scatter):
    intervals = [fit.bounds for fit in scattered_fits(sizes, seeds, scatter)]
    assert sum(low <= 2 <= high for low, high in intervals) >= 90


def test_the_interval_of_the_curve_is_narrow_enough_to_tell_something():
    intervals = [fit.bounds for fit in scattered_fits(sizes=6, seeds=3, scatter=0.1)]
    assert sum(high < 2.3 for _, high in intervals) >= 90


@pytest.mark.parametrize("power", [1, 3, 12])
def test_an_exact_power_has_no_error(power):
    fit = growth.fit(sweep({size: size**power + 500 for size in (10, 100, 1000, 10000)}))
    assert fit.bounds == pytest.approx((power, power), abs=1e-3)


def test_the_interval_stays_among_the_exponents_that_are_tried():
    fit = growth.fit(sweep({size: 2**size for size in (3, 10, 30, 100, 200)}))
    _, high = fit.bounds
    assert high == 30
