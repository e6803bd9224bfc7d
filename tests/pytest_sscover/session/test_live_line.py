"""The line that shows a long case while it runs."""

import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

from pytest_sscover.session.live_line import RunningItem, is_terminal, live_text


def test_it_shows_the_oldest_case_with_its_time_and_limit():
    running = [RunningItem("a\x1b.cnf[mine]", 60, 10), RunningItem("b.cnf[mine]", 60, 12)]
    assert live_text(running, 13.2, 80) == (
        r"a\x1b.cnf[mine]: 3 s (the solver's limit is 60 s); 1 more running"
    )


def test_a_long_name_gives_way_to_the_figures():
    running = [RunningItem("長" * 50 + "[mine]", 5, 0)]
    assert live_text(running, 1, 47) == "...長長[mine]: 1 s (the solver's limit is 5 s)"
    assert len(live_text(running, 1, 10)) < 10


@pytest.mark.parametrize(
    ("isatty", "term", "ci", "shown"),
    [
        (True, "xterm", "", True),
        (False, "xterm", "", False),
        (True, "dumb", "", False),
        (True, "xterm", "true", False),
    ],
    ids=["a terminal", "a pipe", "a dumb terminal", "a CI job"],
)
def test_a_log_gets_none(monkeypatch, isatty, term, ci, shown):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: isatty)
    monkeypatch.setenv("TERM", term)
    monkeypatch.setenv("CI", ci)
    assert is_terminal() == shown


@pytest.mark.parametrize("options", [[], ["-n1"]], ids=["serial", "xdist"])
def test_a_terminal_sees_it_while_the_case_runs(project, options):
    waits = "until test -e seen; do sleep 0.05; done; exit 20"
    project.suite(
        "unsat", settings=f"timeout: 30\nsolver: {{name: m, command: [sh, -c, '{waits}']}}"
    )
    our_end, their_end = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "CI": ""}
    command = [sys.executable, "-m", "pytest", *options]
    with subprocess.Popen(command, stdout=their_end, stderr=their_end, env=environment) as run:
        os.close(their_end)
        printed = b""
        with suppress(OSError):  # which is how a terminal ends
            for chunk in iter(lambda: os.read(our_end, 4096), b""):
                printed += chunk
                if b" s (the solver's limit is 30 s)" in printed:
                    project.write("seen", "")
    os.close(our_end)
    assert run.returncode == 0
    assert b"unsat.cnf[m]: " in printed
    _, _, after_last_clearing = printed.rpartition(b"\x1b[K")
    assert after_last_clearing.startswith(b"\x1b8")  # the cursor goes back, with no text drawn
