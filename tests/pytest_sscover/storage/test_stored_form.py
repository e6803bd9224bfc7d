"""A results file holds each field of a record, in the released order."""

import json
from dataclasses import fields

import pytest

from pytest_sscover.core.record import Record
from pytest_sscover.storage.results import parse_record, read_results
from pytest_sscover.utils.errors import UserError

BARE = {"version": 1, "suite": "s", "instance": "i", "solver": "ssc", "faults": []}


def test_every_field_of_ssc_is_stored_beside_the_others():
    stored = json.loads(parse_record(json.dumps(BARE)).to_json())
    names = {field.name for field in fields(Record)}
    assert set(stored) == names


def test_a_released_record_is_written_back_with_its_fields_in_their_order(data):
    line = (data / "format-1" / "stored.jsonl").read_text().splitlines()[0]
    released = json.loads(line)
    rewritten = json.loads(parse_record(line).to_json())
    assert [name for name in rewritten if name in released] == list(released)
    assert {name: rewritten[name] for name in released} == released


def test_a_bad_field_of_ssc_is_named_as_it_is_stored(tmp_path):
    path = tmp_path / "results.jsonl"
    path.write_text(json.dumps(BARE | {"rows": "many"}))
    with pytest.raises(UserError, match="line 1: rows: "):
        read_results(path)
