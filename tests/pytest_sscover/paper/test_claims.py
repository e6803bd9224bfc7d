"""Each of the paper's claims holds or is refuted by what SSC's records show."""

import json
from dataclasses import replace
from typing import NamedTuple

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.paper.claims import claim_tables, folded_claim_tables
from pytest_sscover.paper.statements import CLAIMS
from pytest_sscover.storage.results import parse_record, read_results
from pytest_sscover.utils.bundled import solver

WRONG_NO = {"verdict": "unsat", "faults": ("false-unsat",)}


def record(name, cost=1, **changes):
    """SSC's right answer on the named formula, with `cost` as each count, but for the changes."""
    fields = {
        "suite": "s",
        "instance": name,
        "digest": name,
        "solver": "ssc",
        "size": 10,
        "rows": 2,
        "columns": 2,
        "verdict": "sat",
        "reference": "sat",
        "faults": (),
        "operations": cost,
        "peaks": {peak.value: cost for peak in solver.meter.Peak},
        "by_phase": {phase.value: cost for phase in solver.meter.Phase},
    }
    return parse_record(json.dumps(fields | changes))


class Row(NamedTuple):
    """What a table of claims says of one claim."""

    result: str
    broken_on: str
    worst_ratio: str
    instance: str


def rows(*records):
    """The row of each claim, by its name, in the one table that the records give."""
    [table] = claim_tables(records)
    return {name: Row(*cells) for name, _bound, *cells in table.rows}


def differences(*records):
    """The variant, claim and result of each row in which a variant differs from SSC."""
    return [row[:3] for table in folded_claim_tables(records)[1:] for row in table.rows]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: f"{claim.name} {claim.bound}")
def test_each_claim_can_hold_and_can_be_refuted(claim):
    verdict = "sat" if "yes" in claim.name else "unsat"

    def run(name, *, broken):
        cost = 10**9 if broken else 1
        facts = {"ones": 10 + broken, "array_operations": cost, "free_swap": broken}
        return record(
            name,
            cost,
            verdict=verdict,
            reference="sat" if (verdict == "sat") != broken else "unsat",
            faults=(f"false-{verdict}",) if broken else (),
            reason="compatibility (Alg 4): ...",
            facts=facts | {"single_on_both_sides": 1},
            optimum=cost,
            satisfied=1,
        )

    def row(*records):
        [table] = claim_tables(records)
        return next(Row(*row[2:]) for row in table.rows if row[:2] == [claim.name, claim.bound])

    held = row(run("good", broken=False))
    assert held.result == "held"
    assert held.broken_on == "0/1"
    refuted = row(run("good", broken=False), run("bad", broken=True))
    assert refuted.result == "refuted"
    assert refuted.broken_on == "1/2"
    assert refuted.instance == "s: bad"
    crashed = row(Record(suite="s", instance="i", solver="ssc", faults=("crash",)))
    assert crashed.result == "not run"


def test_the_claims_are_measured_from_a_real_run(project):
    project.write("both-sides.cnf", "-1 2 0 1 -2 0")
    project.write("no-choice.cnf", "3 0 1 -2 -3 0 2 4 0 1 -4 0 -4 0")
    project.suite("wrong", "unsat")
    project.run("--sscover-claims")
    claims = rows(*read_results(project.path / "results.jsonl").records)
    assert "not run" not in {row.result for row in claims.values()}
    for name, result, broken_on in (
        ("Rem 4.3, no model", "refuted", "1/2"),
        ("Prop 7.2, size", "held", "0/4"),
        ("Cor 4.9.2, arrays", "held", "0/4"),
        ("7 (ii), no model", "refuted", "2/2"),
    ):
        assert claims[name].result == result, name
        assert claims[name].broken_on == broken_on, name
    assert claims["7 (ii), one swap"] == Row("refuted", "1/2", "-", "my: no-choice.cnf")


def test_records_of_the_release_bear_on_what_they_can(data):
    records = read_results(data / "format-1" / "stored.jsonl").records
    claims = rows(*(record for record in records if record.label == "ssc"))
    assert claims["Cor 4.9.1, graph"].result == "held"
    assert claims["7 (ii), no model"].result == "refuted"
    for name in ("Rem 4.3, no model", "Cor 4.9.2, arrays", "Prop 7.2, size", "7 (ii), one swap"):
        assert claims[name].result == "not run"


def test_a_verdict_is_judged_by_the_truth_and_not_by_the_manifests_word():
    certified = record("a", reference=None, certificate="model")
    expected_only = record("b", reference=None, **WRONG_NO)
    claims = rows(certified, expected_only)
    assert claims['A "yes" is right'].result == "held"
    assert claims['A "no" is right'].result == "not run"
    bad = record("c", reference=None, faults=("bad-model", "unverified"))
    assert rows(bad)['A "yes" is right'].result == "refuted"


def test_the_corollaries_are_not_held_against_a_graph_that_is_built_again():
    revived = record("a", 10**9, options={"revive": True})
    assert rows(revived)["Cor 4.9.1, graph"].result == "not run"


def test_the_papers_claims_are_not_put_to_other_solvers():
    theirs = [record("a", solver="mine")]
    assert claim_tables(theirs) == []
    assert folded_claim_tables(theirs) == []


def test_folding_shows_a_variant_only_where_it_differs():
    wrong = record("wrong", **WRONG_NO)
    right = record("right")
    unsat = record("unsat", verdict="unsat", reference="unsat")
    ssc = wrong, right, unsat
    no = 'A "no" is right'

    def variant(*records):
        return [replace(record, options={"alpha": 1}) for record in records]

    assert differences(*ssc, *variant(*ssc)) == []
    assert differences(*ssc, *variant(unsat)) == []
    assert differences(*ssc, *variant(record("wrong"), unsat)) == [["ssc+alpha1", no, "held"]]
    assert differences(*ssc, *variant(wrong, record("right", **WRONG_NO))) == [
        ["ssc+alpha1", no, "refuted"]
    ]
    assert differences(*ssc, *variant(record("unseen", peaks={"removal": 10**9}))) == [
        ["ssc+alpha1", "Prop 5.3, RP", "refuted"]
    ]


def test_folding_falls_back_on_the_nearest_variant_to_ssc():
    records = [record("a", solver="ssc-backtrack"), record("a", options={"rescan": True})]
    assert [table.title for table in folded_claim_tables(records)] == [
        "The paper's claims: ssc+rescan"
    ]


def test_two_formulas_of_one_name_are_told_apart():
    [table] = folded_claim_tables([record("a/f.cnf", **WRONG_NO), record("b/f.cnf")])
    assert Row(*table.rows[1][2:]).instance == "s: a/f.cnf"
