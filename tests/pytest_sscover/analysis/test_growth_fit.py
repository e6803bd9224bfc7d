"""The line through a sweep's counts: its slope and interval, and when there is none."""

from dataclasses import replace

import pytest
from samples import sweep

from pytest_sscover.analysis import growth
from pytest_sscover.core.classify import classify_growth


def test_an_engines_count_gets_a_line_and_its_interval():
    # log2 of the counts is 1, 4, 5, 8: slope 2.2, standard error √0.08, and t = 4.303.
    counts = sweep({2: 2, 4: 16, 8: 32, 16: 256})
    fit = growth.fit([replace(record, solver="ssc") for record in counts])
    margin = 4.303 * 0.08**0.5
    assert fit.exponent == pytest.approx(2.2)
    assert fit.bounds == pytest.approx((2.2 - margin, 2.2 + margin))
    assert classify_growth(fit.exponent, fit.interval, 2.19)
    assert not classify_growth(fit.exponent, fit.interval, 2.2)


@pytest.mark.parametrize(
    ("sizes", "why"),
    [([10, 1000], "too few"), ([100, 101, 1000, 1001], "too few"), ([100, 130, 170], "too close")],
    ids=["two sizes", "two pairs of sizes", "a narrow range"],
)
def test_the_fit_is_declined(sizes, why):
    with pytest.raises(growth.DeclinedError, match=why):
        growth.fit(sweep({size: size**2 for size in sizes}))
