"""The ranking of solvers: who solved what, at which score, and what is left out."""

from dataclasses import replace

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.analysis.changes import CompareLimits, compare
from pytest_sscover.analysis.ranking import rankings
from pytest_sscover.analysis.significance import Ratio
from pytest_sscover.core.record import Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.comparison import comparison_text
from pytest_sscover.report.parts.ranking_tables import ranking_table
from pytest_sscover.storage.migration import migrated

COLUMNS = "Solver", "Solved", "Sat", "Unsat", "Wrong", "PAR-2", "Alone"
TIMED_OUT = {"verdict": None, "faults": ("timeout",), "seconds": 100}
UNVERIFIED = {"reference": None, "faults": ("unverified",)}


def run(solver, formula, seconds=1, **changes):
    """The record of a solver that is right on a formula, but for the changes."""
    fields = {"suite": "s", "instance": formula, "digest": formula, "timeout": 100, "faults": ()}
    fields |= {"verdict": "sat", "reference": "sat", "seconds": seconds}
    return Record(solver=solver, **fields | changes)


UNSAT = {"verdict": "unsat", "reference": "unsat"}
RACE = [
    run("a", "f", 10), run("b", "f", 30),
    run("a", "g", 80, **UNSAT), run("b", "g", 20, **UNSAT),
    run("a", "h", **TIMED_OUT), run("b", "h", 70),
    run("a", "i", **TIMED_OUT), run("b", "i", **TIMED_OUT),
]  # fmt: skip


def tables(*records):
    """The table of each ranking that the records give."""
    assessed = assess(map(migrated, records)).records
    return [ranking_table(ranking) for ranking in rankings(assessed, SSC)]


def figures(table):
    """Each row by its columns, with the zeros of any column that the table leaves out."""
    shown = (dict(zip(table.header, row, strict=True)) for row in table.rows)
    return [{column: row.get(column, "0") for column in COLUMNS} for row in shown]


def rows(*records):
    """The rows of the records' only ranking, each as a line of its `COLUMNS`."""
    [table] = tables(*records)
    return [" ".join(row.values()) for row in figures(table)]


def test_the_figures_of_a_race():
    # b: (30 + 20 + 70 + 200) / 4. a: (10 + 80 + 200 + 200) / 4. Best: (10 + 20 + 70 + 200) / 4.
    assert rows(*RACE) == ["b 3 2 1 0 80.0 1", "a 2 1 1 0 122.5 0", "virtual best 3 2 1 0 75.0 -"]


@pytest.mark.parametrize(
    "written",
    [
        lambda r: replace(r, digest=None),
        lambda r: replace(r, digest="the same for all", reference=None),
        lambda r: replace(r, suite=r.solver),
        lambda r: replace(r, instance=r.solver + r.instance),
        lambda r: replace(r, verdict=None, reference=None, faults=()),
        lambda r: replace(r, verdict=r.reference, faults=(), seconds=200) if r.faults else r,
    ],
    ids=[
        "no digests",
        "one digest",
        "a suite for each solver",
        "other names",
        "no verdicts",
        "late answers",
    ],
)
def test_records_made_from_another_table_give_the_same_scores(written):
    [table] = tables(*map(written, RACE))
    assert [row["Solved"] for row in figures(table)] == ["3", "2", "3"]
    assert [row["PAR-2"] for row in figures(table)] == ["80.0", "122.5", "75.0"]


@pytest.mark.parametrize(("seconds", "shown"), [(0.00123, "0.00123"), (2788.14, "2788.1")])
def test_a_score_has_the_digits_that_its_size_needs(seconds, shown):
    [table] = tables(*(run(solver, "f", seconds, timeout=5000) for solver in "ab"))
    assert figures(table)[0]["PAR-2"] == shown


def test_a_wrong_answer_is_unsolved_and_marked():
    wrong = run("a", "f", 0.1, verdict="unsat", faults=("false-unsat",))
    assert rows(wrong, run("b", "f", 50))[:2] == ["b 1 1 0 0 50.0 1", "a * 0 0 0 1 200.0 0"]


@pytest.mark.parametrize("fault", ["no-model", "bad-proof", "timeout"])
def test_half_an_answer_is_unsolved_but_not_wrong(fault):
    assert rows(run("a", "f", faults=(fault,)), run("b", "f", 50))[1] == "a 0 0 0 0 200.0 0"


@pytest.mark.parametrize(
    "evidence",
    [
        {"reference": None, "certificate": "model"},
        {"suite": "another", "instance": "renamed"},
        {**UNVERIFIED, "timeout": None, "fingerprint": "as stored before certificates"},
    ],
    ids=["a certificate", "another suite", "an older record"],
)
def test_an_unverified_no_is_wrong_where_another_case_holds_a_model(evidence):
    no = run("a", "f", verdict="unsat", **UNVERIFIED)
    assert rows(no, run("b", "f", **evidence))[1].startswith("a * 0 0 0 1")


def test_two_unverified_answers_convict_neither():
    [table] = tables(run("a", "f", verdict="unsat", **UNVERIFIED), run("b", "f", **UNVERIFIED))
    assert "Wrong" not in table.header
    assert "2 unverified answers" in table.note


@pytest.mark.parametrize(
    ("odd", "left_out"),
    [
        ([run("a", "x")], "1 formula"),
        ([run("a", "x"), run("b", "x", digest="changed")], "2 formulas"),
        ([run("a", "x"), run("b", "x", digest=None, faults=("interrupted",))], "1 formula"),
        (
            [run(s, "x", digest=None, verdict=None, faults=("bad-input",)) for s in "ab"],
            "1 formula",
        ),
    ],
    ids=["one ran it", "it changed", "interrupted", "unreadable"],
)
def test_only_what_all_ran_is_compared(odd, left_out):
    [table] = tables(*RACE, *odd)
    assert [" ".join(row.values()) for row in figures(table)] == rows(*RACE)
    assert "the 4 formulas" in table.title
    assert table.note.endswith(f"not all ran them: {left_out}.")


def test_a_formula_in_several_suites_counts_once_and_at_its_worst():
    again = [replace(record, suite="t", instance=f"copy-{record.instance}") for record in RACE]
    assert rows(*RACE, *again) == rows(*RACE)
    wrong = run("a", "f", suite="t", timeout=1, faults=("bad-model",))
    assert rows(*RACE, wrong)[1].startswith("a * 1 0 1 1")


def test_each_set_of_solvers_has_its_own_ranking():
    race = [run(solver, f"a{number}") for solver in "ab" for number in range(10)]
    others = [run(solver, f"x{number}", suite="t") for solver in "bcd" for number in range(6)]
    assert [table.title for table in tables(*race, *others, run("e", "y", suite="u"))] == [
        "Ranking on the 10 formulas that both solvers ran",
        "Ranking on the 6 formulas that all 3 solvers ran",
    ]


@pytest.mark.parametrize(("counted", "shown"), [("reported", 1), ("instructions", 2)])
def test_a_lesser_ranking_is_left_out_if_it_can_show_nothing(counted, shown):
    others = [run(solver, "x", suite="t", counted=counted, operations=9) for solver in "bcd"]
    assert len(tables(*RACE, *others)) == shown


@pytest.mark.parametrize("timeout", [None, 500, float("inf")])
def test_no_score_is_invented_without_a_common_timeout(timeout):
    [table] = tables(*(replace(r, timeout=timeout) if r.solver == "a" else r for r in RACE))
    solvers = figures(table)[:2]
    assert [row["Solver"] for row in solvers] == ["b", "a"]
    assert [row["PAR-2"] for row in solvers] == ["-", "-"]
    assert table.note.startswith("No PAR-2")


def test_each_formula_may_have_its_own_timeout():
    longer = (replace(r, timeout=300) if r.instance == "i" else r for r in RACE)
    assert rows(*longer)[0] == "b 3 2 1 0 180.0 1"


@pytest.mark.parametrize(
    ("faults", "gap"),
    [
        (["crash"] * 6, "crashed on 6"),
        (["bad-model", "bad-model", "memory", None, None, None], "wrong on 2, out of memory on 1"),
        (["timeout"] * 6, "slower, 200x (200-200)"),
    ],
    ids=["crashes", "mixed faults", "timeouts"],
)
def test_only_a_solver_that_took_longer_is_slower(faults, gap):
    quick = [
        run("b", f"f{number}", 0.1, faults=(fault,) if fault else ())
        for number, fault in enumerate(faults)
    ]
    [table] = tables(*quick, *(run("a", f"f{i}") for i in range(6)))
    assert table.rows[1][-1] == gap
    assert ("the ratio" in table.note) == ("slower" in gap)


@pytest.mark.parametrize(
    ("ratio", "text"),
    [
        (Ratio(288.4, 65.64, 1234), "290x (66-1200)"),
        (Ratio(1.98, 0.0123, 9.97), "2.0x (0.012-10)"),
        (Ratio(1.04, 1.011, 1.13), "1.04x (1.01-1.1)"),
        (Ratio(0.5, 0, float("inf")), "0.50x"),
    ],
    ids=["large", "wide", "close to one", "unbounded"],
)
def test_a_ratio_has_two_digits_unless_they_would_hide_it(ratio, text):
    assert str(ratio) == text


def test_compare_calls_no_crash_slower_and_no_mend_faster():
    sound = [run("a", f"f{i}") for i in range(6)]
    crashed = [replace(record, verdict=None, faults=("crash",), seconds=0.1) for record in sound]
    worse = comparison_text(compare(sound, crashed, CompareLimits()), CompareLimits(), [])
    better = comparison_text(compare(crashed, sound, CompareLimits()), CompareLimits(), [])
    assert "a: crashed on 6, so its PAR-2 is 200x" in worse
    assert "a: before, crashed on 6, so its PAR-2 is now 0.0050x" in better
