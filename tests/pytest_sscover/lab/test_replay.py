"""A replay program shows a failure in a sequence, and passes once the solver is mended."""

import shutil
import subprocess
import sys

import pytest

from pytest_sscover.lab.formulas import CALL
from pytest_sscover.lab.fuzz_input import FuzzInput
from pytest_sscover.lab.probe import Probe
from pytest_sscover.lab.replay import Replay
from pytest_sscover.suite.case import Settings
from pytest_sscover.suite.overrides import Overrides

CALLS = FuzzInput(()).with_lines(((1, 2), (CALL, -1), (-2, 3), (CALL, -1, -3, 4), (CALL,)))
MEMORY = 50_000_000

# The fixture lends the shared judge to each probe.
pytestmark = pytest.mark.usefixtures("quick_sscover")


def replayed(folder, name, memory=None):
    """Write the program for the named solver's failure on `CALLS`, and give its path."""
    candidate = Overrides(folder, incremental=True).solver_named(name)
    with Probe(candidate, Settings(memory=memory)) as probe:
        replay = Replay(probe, folder / "replay")
        replay.write(CALLS)
    return replay.path


def status_in_c(program, library):
    """Link a replay program with a library, run it, and give its exit status."""
    binary = program.with_suffix("")
    subprocess.run(["cc", "-Wall", "-Werror", program, library, "-o", binary], check=True)
    return subprocess.run([binary], capture_output=True).returncode


@pytest.mark.parametrize("fault", ["KEEPS_ASSUMPTIONS", "SPARES_NEGATIVE", "VALUE=0", "EXITS"])
def test_the_program_in_c_fails_until_the_fault_is_mended(tmp_path, tiny_library, fault):
    program = replayed(tmp_path, str(tiny_library(fault)))
    assert status_in_c(program, tiny_library(fault)) != 0
    assert status_in_c(program, tiny_library()) == 0


def test_the_program_in_c_heeds_the_memory_limit(tmp_path, tiny_library):
    hoarding = tiny_library("HOARDS=100000000")
    program = replayed(tmp_path, str(hoarding), MEMORY)
    assert status_in_c(program, hoarding) != 0
    assert status_in_c(program, tiny_library()) == 0


def test_the_program_in_c_stops_at_a_sanitizers_report(tmp_path, tiny_library):
    flags = ("-fsanitize=undefined",)
    overflowing = tiny_library("OVERFLOWS", flags=flags)
    program = replayed(tmp_path, str(overflowing))
    assert status_in_c(program, overflowing) != 0
    assert status_in_c(program, tiny_library(flags=flags)) == 0


@pytest.mark.parametrize(
    "fault", ["SaysNo", "ShortensCore", "ForgetsLateClause", "GivesUp", "Hoards"]
)
def test_the_program_in_python_fails_until_the_fault_is_mended(tmp_path, data, fault):
    scripted = (data / "incremental" / "scripted.py").read_text()
    (tmp_path / "mine.py").write_text(f"{scripted}\nSolver = {fault}\n")
    program = replayed(tmp_path, "mine:Solver", MEMORY)
    command = [sys.executable, "-B", program]
    faulty = subprocess.run(command, capture_output=True, text=True)
    (tmp_path / "mine.py").write_text(f"{scripted}\nSolver = Sound\n")
    assert "AssertionError" in faulty.stderr
    assert subprocess.run(command).returncode == 0
    assert "pytest_sscover" not in program.read_text()


def test_a_hang_is_not_waited_for_again(tmp_path, data, monkeypatch):
    shutil.copy(data / "incremental" / "scripted.py", tmp_path)
    candidate = Overrides(tmp_path, incremental=True).solver_named("scripted:Hangs")
    with Probe(candidate, Settings(timeout=0.5)) as probe:
        probe.run(CALLS)
        monkeypatch.delattr(Probe, "run")
        replay = Replay(probe, tmp_path / "replay")
        replay.write(CALLS)
    assert "call 2" in replay.path.read_text()


def test_a_replay_replaces_no_file_of_the_users(bench, quick_sscover):
    bench.write("big.icnf", CALLS.text())
    bench.write("small-replay.py", "print('mine')")
    result = quick_sscover("shrink", "big.icnf", "--solver=glucose4", "--out=small.icnf")
    assert result.status == 2
    assert "small-replay.py is not a replay program" in result.errors
