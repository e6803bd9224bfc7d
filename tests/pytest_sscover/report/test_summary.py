"""What the summary says of a run, and how its finding puts that, in each format."""

import html
import json
import re
import shlex
from dataclasses import replace
from typing import NamedTuple

import pytest

from pytest_sscover.analysis.assessment import assess
from pytest_sscover.core.record import KnownFailure, Record
from pytest_sscover.paper.background import SSC
from pytest_sscover.report.html import html_page
from pytest_sscover.report.markdown import markdown_lines
from pytest_sscover.report.parts.suite_table import suite_table
from pytest_sscover.report.parts.summary import Summary
from pytest_sscover.report.terminal import render
from pytest_sscover.storage.migration import migrated

RIGHT = Record(
    suite="s", instance="i", digest="d", solver="mine", size=10, verdict="sat", reference="sat",
    operations=100, bound=1000, seconds=1, timeout=10, faults=(),
)  # fmt: skip
WRONG = {"verdict": "unsat", "faults": ("false-unsat",)}
UNCOUNTED = {"operations": None}


def case(name="other", **changes):
    """A right answer's record on the named formula, but for the changes."""
    return replace(RIGHT, instance=name, digest=name, **changes)


def summary_of(records, **options):
    return Summary(assess(map(migrated, records)), SSC, **options)


def shown(*records, **options):
    """The summary of the records, as a terminal of 80 columns shows it."""
    return render(summary_of(records, **options), width=80, colour=False)


def page_of(records):
    return html_page(summary_of(records))


class Said(NamedTuple):
    """A whole summary and its finding, each as one line."""

    text: str
    finding: str


def said(*records, **options):
    """What the summary of the records says, whatever its line breaks."""
    text = " ".join(shown(*records, **options).split())
    return Said(text, finding=text.partition("Finding: ")[2])


def sweep(power, **changes):
    """The records of a sweep whose count grows as that power of N, and is limited to 2."""
    fields = {"sweep": "w", "max_exponent": 2, "bound": 10**9} | changes
    return [
        case(f"{fields['sweep']}{n}", size=n, operations=n**power, **fields) for n in (4, 8, 16)
    ]


def long_run():
    """The records of thirty suites of SSC, eight variants and two other engines."""
    ssc = {"solver": "ssc", "known": True, "manifest": "m.suite.yaml", **WRONG}
    records = [case(f"{n}.cnf", suite=f"suite{n}", **ssc, size=20 + n) for n in range(30)]
    records += [case("v.cnf", options={"alpha": n}, **ssc, size=3) for n in range(8)]
    records += [case("v.cnf", solver=name) for name in ("ssc-literal", "ssc-backtrack")]
    return records + [r for name in "abcdef" for r in sweep(2, solver="ssc", sweep=name)]


def test_a_small_run_has_the_phrases_that_people_search_for():
    text = said(RIGHT, case(**UNCOUNTED)).text
    assert "held on 2 of 2 formulas Bound: held on 1 of 1 formula (c = 1); not checked on 1" in text
    assert "Correctness: refuted, 1 of 2 satisfiable formulas called" in shown(RIGHT, case(**WRONG))


@pytest.mark.parametrize(
    "fault", ["crash", "timeout", "memory", "unknown", "no-model", "bad-proof", "bad-input"]
)
def test_a_case_that_was_not_judged_is_neither_an_all_clear_nor_a_refutation(fault):
    text, finding = said(RIGHT, case(faults=(fault,)))
    assert "1 more not judged" in text
    assert f"Other faults: 1 {fault} New failures: 1 case" in text
    assert finding == f"1 case of mine failed: {fault}. mine was right in the other 1 case."
    assert "refuted" not in text
    assert "held on" in text


def test_an_interrupted_case_is_red_and_is_not_called_failed():
    summary = summary_of([RIGHT, case(verdict=None, faults=("interrupted",))], failed=True)
    assert summary.assessment.red
    assert summary.finding[0] == "1 case of mine was interrupted."
    for text in (render(summary, width=80, colour=False), "".join(markdown_lines(summary))):
        assert "1 more not judged" in text
        assert "Other faults: 1 interrupted" in text
        assert not re.search("(?i)fail|held on|refuted", text)


def test_the_finding_tells_each_thing_once_on_a_line_of_its_own():
    records = RIGHT, case("a", **WRONG), case("b", verdict=None, faults=("crash",))
    assert shown(*records).partition("Finding: ")[2].splitlines()[:3] == [
        "mine is refuted: 1 of 2 satisfiable formulas called unsatisfiable.",
        "  1 case of mine failed: crash.",
        "The smallest formula that refutes mine is a, N = 10.",
    ]
    assert "<p>1 case of mine failed: crash.</p>" in page_of(records)


def test_an_excess_does_not_hide_that_a_case_was_not_judged():
    finding = said(RIGHT, case(reference=None, faults=("over-budget", "unverified"))).finding
    assert "1 of 2 cases could not be judged" in finding


def test_a_new_wrong_answer_is_told_from_the_known_ones():
    finding = said(case("a", known=True, **WRONG), case("b", **WRONG)).finding
    assert "Not recorded as known: 1 failure of mine." in finding


def test_no_sentence_of_the_page_has_raw_backticks():
    doubtful = case(verdict="unsat", reference=None, faults=("false-unsat",))
    waiting = [case(f"f{i}", solver=s, cpu_seconds=0) for i in range(6) for s in "ab"]
    page = page_of([doubtful, *waiting]).partition("<script>")[0]
    assert "wall time is well above" in page
    assert "`" not in page


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"reference": None, "faults": ("unverified",)}, "unverified"),
        ({"verdict": None, "faults": ("timeout",), "allowed": True}, "timeout (allowed)"),
        ({"verdict": None, "faults": ("crash",), "known": True}, "crash"),
    ],
    ids=["unverified", "allowed", "known"],
)
def test_a_green_run_says_what_it_could_not_judge(changes, cause):
    text, finding = said(RIGHT, case(**changes))
    assert finding.startswith(f"1 of 2 cases could not be judged: {cause}.")
    assert "failed" not in text
    assert "New failures" not in text


def test_a_certificate_stands_for_the_reference():
    proved = case(verdict="unsat", reference=None, certificate="proof", own_proof="checked")
    text = said(proved, case("bad", own_proof="rejected", faults=("bad-proof",))).text
    assert "held on 1 of 1 formula; 1 more" in text
    assert "Proofs: 1 of 2 of the solvers' own checked, 1 rejected" in text


def test_the_manifests_word_refutes_nobody():
    text, finding = said(RIGHT, case(verdict="unsat", reference=None, faults=("false-unsat",)))
    assert finding.startswith("The manifest's expectation contradicts 1 verdict of mine")
    assert not re.search("refute|Correctness: held", text)


@pytest.mark.parametrize(
    ("detail", "present", "absent"),
    [
        ("it printed no model; the 'v' lines are missing", "1 no-model", "refuted"),
        ("clause 1 is false", "refuted", "1 no-model"),
    ],
    ids=["missing", "bad"],
)
def test_a_missing_model_stored_as_a_bad_one_refutes_nobody(detail, present, absent):
    text = said(migrated(case(faults=("bad-model",), details={"bad-model": detail}))).text
    assert present in text
    assert absent not in text


def test_another_cases_model_refutes_an_unverified_no():
    no = case(verdict="unsat", reference=None, faults=("unverified",))
    finding = said(no, case(solver="yours", reference=None, certificate="model")).finding
    assert finding.startswith("mine is refuted: 1 of 1 satisfiable formula called unsat")


def test_ssc_is_never_cleared_nor_blamed_for_a_variant():
    assert said(case(solver="ssc")).finding.endswith("SSC is wrong on other formulas.")
    finding = said(
        case(solver="ssc"), case(solver="ssc", options={"early_exit": True}, **WRONG)
    ).finding
    assert finding.startswith("ssc+early_exit is refuted")


def test_right_answers_are_counted_apart_for_each_true_verdict():
    unsat = case("u", verdict="unsat", reference="unsat")
    unsettled = case("t", verdict=None, reference=None, faults=("timeout",))
    table = suite_table(summary_of([RIGHT, case(**WRONG), unsat, unsettled]).rows, verbose=False)
    row = dict(zip(table.header, *table.rows, strict=True))
    assert row["Cases"] == "4"
    assert row["Right on sat"] == "1/2"
    assert row["Right on unsat"] == "1/1"


def test_each_row_shows_the_c_that_its_counts_were_held_to():
    records = [RIGHT, case(suite="t", bound=761_000), case(suite="u", **UNCOUNTED)]
    table = suite_table(summary_of(records).rows, verbose=False)
    assert [row[table.header.index("c")] for row in table.rows] == ["1", "761", "-"]


def test_the_degree_is_heeded():
    square = case(degree=2, bound=500)
    text = said(square).text
    assert "ops/N^2" in text
    assert " 10 5 1 1.00s" in text
    assert "held on 1 of 1 formula (5*N^2)" in text
    assert "(5*N^2 on 1, 1*N^3 on 1)" in shown(square, RIGHT)
    assert "bound, 5·N²" in page_of([square])


def test_real_solvers_get_a_ranking_and_no_noise_about_counts():
    records = [
        case(solver=s, solver_version=f"{n}.0", seconds=n, **UNCOUNTED)
        for n, s in enumerate("ab", 1)
    ]
    text, finding = said(*records)
    assert text.count("Bound") == 0
    assert "ops" not in text
    assert "b, version 2.0" in text
    assert finding.startswith("There is no clear winner: for a and b, 1 formula is too few to tell")
    assert "| virtual best | 1 | 1 | 1.00 | - |" in "".join(markdown_lines(summary_of(records)))


def test_a_long_run_is_folded_and_ends_with_plain_sscs_smallest_formula():
    lines = shown(*long_run()).splitlines()
    assert len(lines) <= 39
    assert max(map(len, lines)) <= 80
    assert lines[-1] == "  sscover explain 0.cnf"
    text, finding = said(*long_run())
    assert finding.startswith("SSC does not decide SAT. ssc is refuted: 30 of 48 satisfiable")
    assert "ssc, 8 variants: each is refuted" in text
    assert "6 sweeps" in text


def test_verbose_folds_nothing():
    text = said(*long_run(), *sweep(1, max_exponent=None, sweep="free"), verbose=True).text
    for number in range(30):
        assert f"suite{number} " in text
    assert "ssc+alpha7 Correctness" in text
    assert "s free mine 1.00" in text
    assert "Ranking" in text
    assert "free" not in shown(*sweep(1, max_exponent=None, sweep="free"))


def test_nothing_new_is_folded_away():
    crash = case(suite="quiet", solver="ssc", verdict=None, faults=("crash",))
    variant = case("w", solver="ssc", options={"revive": True}, **WRONG)
    text, finding = said(*long_run(), crash, variant)
    assert re.search(r"quiet ssc 1 0/1 0 0 1 .* s ssc\+revive 1 0/1 0 1 0 ", text)
    assert finding.startswith("ssc+revive is refuted")
    assert "No failure is new" not in finding


@pytest.mark.parametrize("held", [3, 1], ids=["whole", "in a shard"])
def test_a_growth_limit_that_failed_is_shown(held):
    whole = assess(sweep(3))
    summary = Summary(replace(whole, records=whole.records[:held]), SSC, failed=True)
    text = " ".join(render(summary, width=80, colour=False).split())
    finding = text.partition("Finding: ")[2]
    assert "2 broken (new)" in text
    assert "New failures: 1 growth limit" in text
    assert finding.startswith("The count grows faster than a suite allows for mine. mine was")


def test_a_known_failure_that_passes_is_no_all_clear():
    known_failure = KnownFailure(digest="other", faults=("false-unsat",))
    finding = said(case(known_failure=known_failure)).finding
    assert finding.startswith("1 case of mine failed: out-of-date.")


def test_the_last_lines_work_as_printed(bench, quick_sscover):
    bench.write("mine.py", "def solve(clauses, meter): return None")
    bench.write(
        "my.suite.yaml",
        "solver: {name: mine, python: 'mine:solve'}\ngenerate: [{family: queens, size: [5, 4]}]",
    )
    caption, generate, shrink = shown(*bench.records()).splitlines()[-3:]
    assert caption.startswith("The smallest formula that refutes mine is queens-size4")
    assert quick_sscover(*shlex.split(generate)[1:]).status == 0
    assert quick_sscover(*shlex.split(shrink)[1:]).status == 0
    assert (bench.path / "small.cnf").exists()


def test_the_page_has_a_card_for_each_solver_with_only_quiet_variants_behind_its_fold():
    new = case("w", solver="ssc", options={"revive": True}, **WRONG)
    cards = re.findall("<section>(.*?)</section>", page_of([*long_run(), new]), re.DOTALL)
    assert len(cards) == 3
    open_part, fold = cards[0].split("<details>")
    assert re.findall("<h3>(.*?)</h3>", open_part) == ["ssc", "ssc+revive"]
    assert len(re.findall("<h3>(.*?)</h3>", fold)) == 8


def test_the_scatter_plot_is_logarithmic_with_the_unsolved_on_its_edge():
    records = [case(f"f{n}", solver="a", seconds=10**n / 10) for n in range(3)]
    records += [case("f0", solver="b", **WRONG), case("f1", solver="b", faults=("timeout",))]
    page = page_of([*records, case("f2", solver="b", seconds=1), case("f3", solver="b")])
    axes = json.loads(html.unescape(re.search("data-axes='(.*?)'", page)[1]))
    assert axes == [["a", [0, 190, 380], []], ["b", [400, 400, 190], [0]]]
    assert "formulas solved, of 3" in page


def test_the_page_of_an_empty_shard_is_no_all_clear():
    page = page_of([])
    assert "No case ran." in page
    assert '"finding good"' not in page


@pytest.mark.parametrize(
    "quick",
    [[case(solver="ssc")], [case(), case("x", **WRONG)]],
    ids=["ssc", "refuted in this run"],
)
def test_a_solver_that_is_wrong_elsewhere_is_not_named_the_winner(quick):
    text, finding = said(*quick, case(solver="slow", seconds=9))
    assert "Ranking" in text
    assert "ranks first" not in finding


def test_a_cause_is_not_given_to_a_case_that_lacks_it():
    finding = said(case("x", reference=None), case(faults=("timeout",), allowed=True)).finding
    assert finding.startswith("2 of 2 cases could not be judged: 1 timeout")


@pytest.mark.parametrize(
    ("solvers", "phrase"),
    [
        ("abcd", "a Correctness: held on 1 of 1 formula; 1 more not"),
        ("abcdef", "a: right on 1 of 1 formula; 1 more"),
    ],
    ids=["four solvers", "six solvers"],
)
def test_solvers_keep_their_paragraphs_while_those_fit(solvers, phrase):
    late = {"faults": ("timeout",), "allowed": True}
    records = [
        case(n, solver=s, **UNCOUNTED, **more)
        for s in solvers
        for n, more in (("x", {}), ("y", late))
    ]
    assert phrase in said(*records).text


def test_only_what_applies_is_shown():
    records = [case(name, **UNCOUNTED) for name in "xy"]
    text, finding = said(*records)
    assert finding == "mine was right in 2 of 2 cases."
    assert not re.search("Bound|[Ww]rong|[Nn]ew|failures", text)
    assert not re.search("Accuracy|<button>Faults", page_of(records))


def test_a_variant_that_was_spared_does_not_read_as_one_that_passed():
    variants = [{"solver": "ssc", "options": {name: True}} for name in ("a", "b", "c")]
    refuted = case(**variants[0], **WRONG, known=True)
    text = said(refuted, case(**variants[1]), case("easy", **variants[2])).text
    assert "1 of 3 are refuted by a wrong answer; right on the same formulas: ssc+b; " in text
    assert "not tried on all of those formulas: ssc+c" in text


@pytest.mark.parametrize(
    ("most", "derived"), [(761_000, "held on all 3"), (761_001, "failed on 1")]
)
def test_sscs_bound_is_told_once_and_worked_out_from_the_records(most, derived):
    over = {"solver": "ssc", "faults": ("over-budget",), "known": True}
    text, finding = said(
        case("a", solver="ssc"),
        case("b", operations=1001, **over),
        case("c", operations=most, **over),
    )
    assert (
        f"(c = 1) on 2 of 3 formulas, and the derived bound of 761*N^3 (c = 761) {derived}"
        in finding
    )
    assert text.count("c = 1") == 1
    assert "exceeded" not in text


def test_a_programs_path_is_relative_to_the_run_unless_that_is_longer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "mine, ./bin/mine\n" in shown(case(program=str(tmp_path / "bin/mine")))
    assert "\n./mine\n" in shown(case(solver="./mine", program=str(tmp_path / "mine")))
    assert "mine, /usr/bin/mine\n" in shown(case(program="/usr/bin/mine"))
