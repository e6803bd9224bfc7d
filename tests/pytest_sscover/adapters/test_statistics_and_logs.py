"""What is kept of a run: the solver's statistics, its log, and what ran when and where."""

import csv
import json
import re
import shutil
from datetime import UTC, datetime

import pytest

from pytest_sscover.adapters.catalogue import PROGRAMS
from pytest_sscover.adapters.printed_statistics import statistics_in
from pytest_sscover.process.output import OutputLog


def test_the_last_match_is_taken_if_it_is_a_number():
    patterns = [(name, rf"^{name} (\S+)") for name in "abcde"]
    output = "a 1\na 1,234\nb 0.5\nc 3\nc nan\nd many\n"
    assert statistics_in(output, patterns) == {"a": 1234, "b": 0.5}


def test_a_flood_keeps_its_start_and_its_end():
    log = OutputLog()
    for chunk in (b"first\n", *[b"x" * 99_999 + b"\n"] * 300, b"last\n"):
        log.add(chunk)
    kept = str(log)
    assert re.fullmatch(r"first\n[x\n]+\[about [\d,]+ bytes are left out]\n[x\n]+last\n", kept)
    assert len(kept) < 8_001_000


def test_statistics_and_logs_of_solvers_that_time_out(project, sscover):
    script = "trap 'echo n 7; echo s UNSATISFIABLE; exit' INT; echo n 1 >&2; sleep 60 & wait"
    project.write("mine.py", "import time\ndef solve(c, m): print('n 3'); time.sleep(60)")
    project.suite(
        "right",
        settings=f"""
        timeout: 1
        reference_timeout: 60
        statistics: {{steps: 'n (\\d+)'}}
        solver:
          - {{name: a, command: [sh, -c, {json.dumps(script)}]}}
          - {{name: b, python: 'mine:solve'}}
        """,
    )
    printed = project.run("--sscover-logs=logs", "--sscover-html=r.html").stdout.str()
    command, function = project.records()
    assert command["faults"] == ["timeout"]
    assert command["statistics"] == {"steps": 7}
    assert function["faults"] == ["timeout"]
    assert function["statistics"] == {"steps": 3}
    assert f"Its log: {function['log']}" in printed
    assert (project.path / function["log"]).read_text().endswith("\nn 3\n")
    assert "<button>steps</button>" in (project.path / "r.html").read_text()

    sscover("report", "results.jsonl", "--csv=r.csv")
    rows = csv.DictReader((project.path / "r.csv").read_text().splitlines())
    assert [row["steps"] for row in rows] == ["7", "3"]


def test_a_log_replaces_only_a_log(project):
    project.suite("right")
    assert project.run("--sscover-logs=logs").ret == pytest.ExitCode.OK
    assert project.run("--sscover-logs=logs").ret == pytest.ExitCode.OK

    [log] = (project.path / "logs").iterdir()
    log.write_text("my notes")
    assert "would be lost" in project.run("--sscover-logs=logs").stdout.str()


def test_a_file_is_no_folder_for_logs(project):
    project.suite("right")
    assert "cannot write" in project.run("--sscover-logs=right.cnf").stderr.str()


def test_a_record_says_what_ran_when_and_on_what(bench):
    bench.suite("right", settings="solver: {name: a, command: 'cat {cnf}', args: '-s{seed}'}")
    before = datetime.now(UTC).replace(microsecond=0)
    record = bench.record()
    after = datetime.now(UTC)
    assert record.command == ("cat", "-s{seed}", "{cnf}")
    assert before <= datetime.fromisoformat(record.started) <= after
    assert re.fullmatch(r".+, \d+ cores, \d+ GiB", record.machine)


@pytest.mark.parametrize("name", [*PROGRAMS, "glucose4"])
def test_a_known_solver_comes_with_statistics(bench, name):
    if name in PROGRAMS and not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    bench.write("my.suite.yaml", f"solver: {name}\ngenerate: {{family: pigeonhole, holes: 6}}")
    record = bench.record()
    assert record.faults == (), bench.report(record)
    for statistic in ("conflicts", "decisions"):
        assert statistic in record.statistics, f"check `statistics` in the catalogue for {name}"
        assert record.statistics[statistic] > 0
