"""The tutorials' commands are run as they stand, and print what the tutorials show."""

import os
import re
import subprocess
import sysconfig

import pytest


@pytest.mark.parametrize(("page", "block_count"), [("tutorial.md", 12), ("tutorial-claim.md", 8)])
def test_the_tutorial(tmp_path, root, page, block_count):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    identity = {
        f"GIT_{role}_{key}": "test" for role in ("AUTHOR", "COMMITTER") for key in ("NAME", "EMAIL")
    }
    environment = os.environ | identity | {"PATH": path, "COLUMNS": "80"}
    tutorial = (root / "docs" / page).read_text()
    blocks = re.findall(r"(?s)```(sh|text)\n(.*?)```", tutorial)
    printed = ""
    for kind, block in blocks:
        if kind == "sh":
            run = subprocess.run(
                ["sh", "-ec", block], cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            status = 1 if "# fails" in block else 0
            assert run.returncode == status, run.stdout + run.stderr
            printed = run.stdout
        elif " against " in block:  # the figures of a timing differ from run to run
            assert block.partition(" It takes ")[0] in printed
        else:
            assert block in printed
    assert len(blocks) == block_count
