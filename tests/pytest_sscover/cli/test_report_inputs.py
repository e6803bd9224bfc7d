"""`sscover report` refuses damaged results, reads old ones, and writes over none."""

import json
import re

import pytest
from samples import PASS

from pytest_sscover.storage.results import read_results


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no records"),
        ("{\n" + PASS.to_json(), "line 1: not a JSON record"),
        ("[1]", "line 1: not a record"),
        (json.dumps({"version": 2}), "line 1: format version 2 .*upgrade"),
        (PASS.to_json().replace('"sat"', '"maybe"'), "line 1: verdict"),
        (PASS.to_json().replace('"size": 10', '"size": -4'), "line 1: size"),
    ],
    ids=["empty", "not JSON", "no record", "newer format", "bad verdict", "negative size"],
)
def test_a_damaged_results_file(project, sscover, content, message):
    project.write("r.jsonl", content)
    result = sscover("report", "r.jsonl")
    assert result.status == 2
    assert re.search(message, result.errors)


def test_a_report_never_overwrites_its_results(project, sscover):
    assert sscover("report", project.results("r.jsonl", PASS), "--csv=r.jsonl").status == 2
    assert sscover("report", "--csv", "r.jsonl", project.results("s.jsonl", PASS)).status == 2
    stored = read_results(project.path / "r.jsonl")
    assert stored.records == [PASS]
    assert not stored.torn


def test_stored_files_of_format_1_open_whole(project, data):
    for path in (data / "format-1").iterdir():
        project.write(path.name, path.read_text())
    stored = project.records("stored.jsonl")
    records = read_results(project.path / "stored.jsonl").records
    for old_fields, record in zip(stored, records, strict=True):
        assert old_fields.items() <= json.loads(record.to_json()).items()
    project.run().assert_outcomes(passed=4, xfailed=4)
