import json
from dataclasses import replace

import pytest

from pytest_sscover.core.bundled import solver
from pytest_sscover.core.record import Record
from pytest_sscover.paper.claims import claim_tables, folded_claim_tables
from pytest_sscover.paper.statements import CLAIMS
from pytest_sscover.storage.results import parse_record, read_results

WRONG_NO = {"verdict": "unsat", "faults": ("false-unsat",)}


def record(name, cost=1, **changes):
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


def rows(*records):
    [table] = claim_tables(records)
    return {row[0]: row[2:] for row in table.rows}


def differences(*records):
    return [row[:3] for table in folded_claim_tables(records)[1:] for row in table.rows]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: f"{claim.name} {claim.bound}")
def test_each_claim_can_hold_and_can_be_refuted(claim):
    verdict = "sat" if "yes" in claim.name else "unsat"

    def run(name, broken):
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
        return next(row for row in table.rows if row[:2] == [claim.name, claim.bound])

    assert row(run("good", False))[2:4] == ["held", "0/1"]
    refuted = row(run("good", False), run("bad", True))
    assert (refuted[2:4], refuted[5]) == (["refuted", "1/2"], "s: bad")
    assert row(Record(suite="s", instance="i", solver="ssc", faults=("crash",)))[2] == "not run"


def test_the_claims_are_measured_from_a_real_run(project):
    project.write("both-sides.cnf", "-1 2 0 1 -2 0")
    project.write("no-choice.cnf", "3 0 1 -2 -3 0 2 4 0 1 -4 0 -4 0")
    project.suite("wrong", "unsat")
    project.run("--sscover-claims")
    found = rows(*read_results(project.path / "results.jsonl")[0])
    assert "not run" not in {row[0] for row in found.values()}
    assert found["Rem 4.3, no model"][:2] == ["refuted", "1/2"]
    assert found["Prop 7.2, size"][:2] == found["Cor 4.9.2, arrays"][:2] == ["held", "0/4"]
    assert found["7 (ii), no model"][:2] == ["refuted", "2/2"]
    assert found["7 (ii), one swap"] == ["refuted", "1/2", "-", "my: no-choice.cnf"]


def test_records_of_the_release_bear_on_what_they_can(data):
    records, _ = read_results(data / "format-1" / "stored.jsonl")
    found = rows(*(record for record in records if record.label == "ssc"))
    assert found["Cor 4.9.1, graph"][0] == "held"
    assert found["7 (ii), no model"][0] == "refuted"
    for name in ("Rem 4.3, no model", "Cor 4.9.2, arrays", "Prop 7.2, size", "7 (ii), one swap"):
        assert found[name][0] == "not run"


def test_a_verdict_is_judged_by_the_truth_and_not_by_the_manifests_word():
    certified = record("a", reference=None, certificate="model")
    expected_only = record("b", reference=None, **WRONG_NO)
    found = rows(certified, expected_only)
    assert (found['A "yes" is right'][0], found['A "no" is right'][0]) == ("held", "not run")
    bad = record("c", reference=None, faults=("bad-model", "unverified"))
    assert rows(bad)['A "yes" is right'][0] == "refuted"


def test_the_corollaries_are_not_held_against_a_graph_that_is_built_again():
    revived = record("a", 10**9, options={"revive": True})
    assert rows(revived)["Cor 4.9.1, graph"][0] == "not run"


def test_the_papers_claims_are_not_put_to_other_solvers():
    theirs = [record("a", solver="mine")]
    assert claim_tables(theirs) == folded_claim_tables(theirs) == []


def test_folding_shows_a_variant_only_where_it_differs():
    wrong, right = record("wrong", **WRONG_NO), record("right")
    unsat = record("unsat", verdict="unsat", reference="unsat")
    ssc, no = (wrong, right, unsat), 'A "no" is right'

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
    assert table.rows[1][5] == "s: a/f.cnf"
