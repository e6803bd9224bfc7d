import configparser
import re
import tomllib


def test_tox_tries_exactly_the_lowest_versions_declared(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    extras = (
        r for name, rs in project["optional-dependencies"].items() if name != "dev" for r in rs
    )
    floors = {
        r.partition(";")[0].replace(">=", "==")
        for r in (*project["dependencies"], *extras)
        if ">=" in r
    }
    tox = configparser.ConfigParser()
    tox.read(root / "tox.ini")
    assert set(tox["testenv:lowest"]["deps"].split()) == floors


def test_every_link_in_the_docs_leads_somewhere(root):
    for page in (root / "README.md", *root.glob("docs/*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_manual_shows_the_example_that_is_run(root):
    page = (root / "docs" / "solvers.md").read_text()
    for name in ("my_dpll.py", "dpll.suite.yaml"):
        assert (root / "examples" / "dpll" / name).read_text() in page
