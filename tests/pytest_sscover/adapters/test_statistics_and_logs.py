"""Statistics and logs: what ran, and what it printed."""

import csv
import json
import re
import shutil
from datetime import UTC, datetime

import pytest

from pytest_sscover.adapters.catalogue import PROGRAMS
from pytest_sscover.core.printed_statistics import statistics_in
from pytest_sscover.process.output import OutputLog


def test_the_last_match_is_taken_if_it_is_a_number():
    patterns = [(name, rf"^{name} (\S+)") for name in "abcde"]
    output = "a 1\na 1,234\nb 0.5\nc 3\nc nan\nd many\n"
    assert statistics_in(output, patterns) == {"a": 1234, "b": 0.5}


def test_a_flood_keeps_its_start_and_its_end():
    log = OutputLog()
    for chunk in (b"first\n", *[b"x" * 99_999 + b"\n"] * 300, b"last\n"):
        log.add(chunk)
    assert re.fullmatch(r"first\n[x\n]+\[about [\d,]+ bytes are left out]\n[x\n]+last\n", str(log))
    assert len(str(log)) < 8_001_000


def test_statistics_and_logs_of_solvers_that_time_out(project, sscover):
    script = "trap 'echo n 7; echo s UNSATISFIABLE; exit' INT; echo n 1 >&2; sleep 60 & wait"
    project.write("mine.py", "import time\ndef solve(c, m): print('n 3'); time.sleep(60)")
    project.suite(
        "right",
        settings=f"""
        timeout: 0.5
        statistics: {{steps: 'n (\\d+)'}}
        solver:
          - {{name: a, command: [sh, -c, {json.dumps(script)}]}}
          - {{name: b, python: 'mine:solve'}}
        """,
    )
    printed = project.run("--sscover-logs=logs", "--sscover-html=r.html").stdout.str()
    a, b = project.records()
    assert [(r["faults"], r["statistics"]) for r in (a, b)] == [
        (["timeout"], {"steps": steps}) for steps in (7, 3)
    ]
    assert f"Its log: {b['log']}" in printed
    assert (project.path / b["log"]).read_text().endswith("\nn 3\n")
    assert "<button>steps</button>" in (project.path / "r.html").read_text()
    sscover("report", "results.jsonl", "--csv=r.csv")
    rows = csv.DictReader((project.path / "r.csv").read_text().splitlines())
    assert [row["steps"] for row in rows] == ["7", "3"]


def test_a_log_replaces_only_a_log(project):
    project.suite("right")
    assert [project.run("--sscover-logs=logs").ret for _ in range(2)] == [0, 0]
    [log] = (project.path / "logs").iterdir()
    log.write_text("my notes")
    assert "would be lost" in project.run("--sscover-logs=logs").stdout.str()
    assert "cannot write" in project.run("--sscover-logs=right.cnf").stderr.str()


def test_a_record_says_what_ran_when_and_on_what(project):
    project.suite("right", settings="solver: {name: a, command: 'cat {cnf}', args: '-s{seed}'}")
    before = datetime.now(UTC).replace(microsecond=0)
    project.run()
    [record] = project.records()
    assert record["command"] == ["cat", "-s{seed}", "{cnf}"]
    assert before <= datetime.fromisoformat(record["started"]) <= datetime.now(UTC)
    assert re.fullmatch(r".+, \d+ cores, \d+ GiB", record["machine"])


@pytest.mark.parametrize("name", [*PROGRAMS, "glucose4"])
def test_a_known_solver_comes_with_statistics(project, name):
    if name in PROGRAMS and not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    project.write("my.suite.yaml", f"solver: {name}\ngenerate: {{family: pigeonhole, holes: 6}}")
    project.run().assert_outcomes(passed=1)
    statistics = project.records()[0]["statistics"]
    assert min(statistics["conflicts"], statistics["decisions"]) > 0
