"""Which paths lead from the working tree into a copy."""

from pathlib import Path

import pytest

from pytest_sscover.process.redirect import Redirect


@pytest.mark.parametrize(
    ("text", "redirected"),
    [
        ("TREE/bin/mine", "/copy/bin/mine"),
        ("-ITREE/include/", "-I/copy/include/"),
        ("cd 'TREE' && ./mine", "cd '/copy' && ./mine"),
        ("/usr/lib:TREE/lib:/lib", "/usr/lib:/copy/lib:/lib"),
        ("file://TREE/wheels", "file:///copy/wheels"),
        ("LINK/mine", "/copy/mine"),
        ("TREE-other/mine", "TREE-other/mine"),
        ("TREE/../other", "TREE/../other"),
        ("TREE/.venv/bin/python", "TREE/.venv/bin/python"),
        ("/usr/bin/env ./a/b", "/usr/bin/env ./a/b"),
    ],
)
def test_which_paths_lead_into_the_copy(tmp_path, text, redirected):
    tree = tmp_path / "my tree"
    link = tmp_path / "link"
    tree.mkdir()
    link.symlink_to(tree)
    redirect = Redirect(tree, Path("/copy"), frozenset([tree / ".venv"]))
    text = text.replace("TREE", str(tree)).replace("LINK", str(link))
    assert redirect.text(text) == redirected.replace("TREE", str(tree))
