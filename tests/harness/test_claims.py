from dataclasses import replace

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.paper import claims

PASS = Record(
    suite="s",
    instance="i",
    digest="d",
    solver="mine",
    size=10,
    verdict="sat",
    reference="sat",
    operations=100,
    bound=1000,
    faults=(),
)


@pytest.mark.parametrize("claim", claims.CLAIMS, ids=lambda claim: f"{claim.name} {claim.bound}")
def test_each_claim_can_hold_and_can_be_refuted(claim):
    def record(name, value):
        peaks = dict.fromkeys(
            (
                "edges",
                "main_vertices",
                "growth",
                "removal",
                "cleaning",
                "search",
                "compatibility",
                "cells",
            ),
            value,
        )
        return replace(
            PASS,
            solver="ssc",
            instance=name,
            rows=2,
            columns=2,
            operations=value,
            peaks=peaks,
            optimum=value,
            satisfied=1,
        )

    def row(*records):
        [table] = claims.claim_tables(records)
        return next(row for row in table.rows if row[:2] == [claim.name, claim.bound])

    assert row(record("cheap", 1))[2:4] == ["held", "0/1"]
    refuted = row(record("cheap", 1), record("dear", 10**9))
    assert (refuted[2:4], refuted[5]) == (["refuted", "1/2"], "s: dear")


def test_the_papers_claims_are_not_put_to_other_solvers():
    assert claims.claim_tables([PASS]) == []
