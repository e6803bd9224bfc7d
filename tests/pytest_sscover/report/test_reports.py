"""The page, the spreadsheet and the Markdown that `sscover report` writes."""

import csv
import html
import re
from dataclasses import replace

import pytest
from samples import PASS, sweep

from pytest_sscover.core.record import Record
from pytest_sscover.report.csv import csv_text

HOSTILE = '=1+1|[red]x[/red]<img src=x onerror="alert(1)">$\\frac$\x1b[2J\n*a*_b_'


def test_a_hostile_name_stays_text_everywhere(project, sscover):
    record = replace(
        PASS,
        suite=HOSTILE,
        instance=HOSTILE,
        solver=HOSTILE,
        faults=("bad-model",),
        warning=HOSTILE,
    )
    results = project.results("r.jsonl", record, PASS)
    result = sscover("report", results, "--html=r.html", "--csv=r.csv", "--markdown=r.md")
    page = (project.path / "r.html").read_text()
    markdown = (project.path / "r.md").read_text()
    shown = HOSTILE.replace("\x1b", r"\x1b").replace("\n", r"\n")
    assert result.status == 0
    assert "\x1b" not in result.output
    assert shown in result.output
    for text in (page, markdown):
        assert "\x1b" not in text
        assert "<img" not in text
    assert shown in html.unescape(page)
    assert r"=1+1\|\[red\]" in markdown
    with (project.path / "r.csv").open(newline="") as file:
        assert [row["instance"] for row in csv.DictReader(file)] == [f"'{shown}", "i"]


def test_a_hostile_file_name_stays_text_in_pytest(project):
    [wrong] = project.formulas("wrong")
    wrong.rename(project.path / "\x1b[2J[bold]$(x).cnf")
    project.suite()
    output = project.run("-v").stdout.str()
    assert "\x1b" not in output
    assert r"sscover explain '\x1b[2J[bold]$(x).cnf'" in output


def test_the_page_has_its_parts_in_order_and_needs_no_network(project, sscover):
    wrong = replace(PASS, instance="10", solver="other", verdict="unsat", faults=("false-unsat",))
    results = project.results("r.jsonl", wrong, *sweep({10: 100, 20: 400, 40: 1600, 80: 6400}))
    sscover("report", results, "--html=r.html")
    page = (project.path / "r.html").read_text()
    assert re.findall("<h2>(.*?)</h2>", page) == [
        "Finding", "Ranking on the 1 formula that both solvers ran", "Solvers",
        "Operations against N", "Accuracy by family", "Suites", "Growth of operations with N",
        "Cases",
    ]  # fmt: skip
    assert "wrong verdict" in page
    assert "bound, 1·N³" in page
    assert "2.00 to 2.00" in page
    assert "<title>sscover report</title>" in page[:1000]
    assert not re.search(r'(src|href)="(?!#|data:)', page)


def test_a_record_with_nothing_measured_can_be_reported(project, sscover):
    results = project.results(
        "r.jsonl",
        *(Record(suite="s", instance="i", solver=name, faults=("bad-input",)) for name in "ab"),
    )
    result = sscover(
        "report", results, "--claims", "--html=r.html", "--csv=r.csv", "--markdown=r.md"
    )
    assert result.status == 0
    assert "Correctness: not checked" in result.output
    assert "held" not in result.output


def test_the_csv_has_its_later_columns_last(project, sscover):
    record = replace(PASS, timeout=9.5, solver_version="=1", by_phase={"extension": 4})
    sscover("report", project.results("r.jsonl", record), "--csv=r.csv")
    header, row = csv.reader((project.path / "r.csv").read_text().splitlines())
    assert header[:4] == ["suite", "instance", "digest", "solver"]
    assert list(zip(header, row, strict=True))[23:33] == [
        ("operations_extension", "4"), ("cpu_seconds", ""), ("peak_memory", ""),
        ("timeout", "9.5"), ("degree", "3.0"), ("certificate", ""), ("own_proof", ""),
        ("allowed", "False"), ("crash", ""), ("solver_version", "'=1"),
    ]  # fmt: skip


def test_the_csv_ends_with_the_family_and_its_parameters():
    generated = replace(PASS, instance="g", family="f", parameters={"size": -4, "tag": "=x"})
    header, with_family, without = csv.reader(csv_text([generated, PASS], ()).splitlines())
    assert header[-3:] == ["family", "parameters.size", "parameters.tag"]
    assert with_family[-3:] == ["f", "-4", "'=x"]
    assert without[-3:] == ["", "", ""]


PIGEONHOLES = (48, 100, 180, 294, 448, 648)


@pytest.mark.parametrize(
    ("counts", "slope"),
    [
        (
            dict(zip(PIGEONHOLES, (2_000, 2_400, 4_100, 22_000, 195_000, 1_578_000), strict=True)),
            5.7,
        ),
        ({n: 2**n for n in (8, 12, 16, 20, 24)}, 15.2),
        ({n: round(1.02**n * 100) for n in (50, 100, 200, 400, 800)}, 11.4),
        ({n: 2**n for n in (10, 20, 40)}, None),
        *(
            ({n: polynomial(n) for n in PIGEONHOLES}, None)
            for polynomial in (
                lambda n: n**7,
                lambda n: n**2 + 1000 * n + 10**5,
                lambda n: n**3 + 10**7,
                lambda n: n**3 - 40 * n**2,
                lambda n: n**4 + 100 * n**3 + 10**4 * n**2 + 10**6 * n + 10**8,
                lambda n: n**5 + 10**9 * n,
                lambda n: n**6 + 10**13,
            )
        ),
    ],
    ids=[
        "pigeonholes",
        "2^n",
        "1.02^n",
        "too few sizes",
        "n^7",
        "n^2 and lower terms",
        "n^3 and a constant",
        "n^3 less a square",
        "n^4 and lower terms",
        "n^5 and a steep line",
        "n^6 and a constant",
    ],
)
def test_growth_that_is_not_a_power(project, sscover, counts, slope):
    results = project.results("r.jsonl", *sweep(counts))
    text = " ".join(sscover("report", "-v", results).output.split())
    remark = re.search(r"no single power fits.* to (\S+) at the largest", text)
    last_slope = float(remark[1]) if remark else None
    assert last_slope == slope
