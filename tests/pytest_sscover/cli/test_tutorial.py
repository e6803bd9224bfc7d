"""The tutorial's commands are run as they stand, and print what it shows."""

import os
import re
import subprocess
import sysconfig


def test_the_tutorial(tmp_path, root):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    identity = {
        f"GIT_{role}_{key}": "test" for role in ("AUTHOR", "COMMITTER") for key in ("NAME", "EMAIL")
    }
    environment = os.environ | identity | {"PATH": path, "COLUMNS": "80"}
    blocks = re.findall(r"(?s)```(sh|text)\n(.*?)```", (root / "docs/tutorial.md").read_text())
    printed = ""
    for kind, block in blocks:
        if kind == "sh":
            run = subprocess.run(
                ["sh", "-ec", block], cwd=tmp_path, env=environment, capture_output=True, text=True
            )
            assert run.returncode == ("# fails" in block), run.stdout + run.stderr
            printed = run.stdout
        else:  # the figures of a timing differ from run to run
            assert (block.partition(":")[0] if " against " in block else block) in printed
    assert len(blocks) > 8
