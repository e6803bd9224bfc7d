import ast
import configparser
import re
import tomllib
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest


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
    for page in (root / "README.md", *root.glob("docs/*.md"), *root.glob("examples/*/*.md")):
        without_code = re.sub(r"`[^`\n]+`", "", page.read_text())
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", without_code):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text().lower()) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_the_manual_is_short(root):
    pages = root / "README.md", *root.glob("docs/*.md")
    assert sum(len(page.read_text().split()) for page in pages) <= 16_000


def test_the_manual_shows_the_examples_that_are_run(root):
    for page, name in (("speed", "did-it-help/restarts"), ("counting", "claim/cadical")):
        example = (root / "examples" / f"{name}.suite.yaml").read_text()
        assert example in (root / "docs" / f"{page}.md").read_text()


def imports_among(root, package):
    """Late imports and those for types too. A package's `__init__` goes by the package's name."""
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts): path
        for path in (root / package).rglob("*.py")
    }
    known = {name.removesuffix(".__init__") for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                source = resolve_name(
                    "." * node.level + (node.module or ""), name.rpartition(".")[0]
                )
                for each in (f"{source}.{alias.name}" for alias in node.names):
                    yield name.removesuffix(".__init__"), each if each in known else source


@pytest.mark.parametrize("package", ["solver", "pytest_sscover"])
def test_no_imports_form_a_circle(root, package):
    order = TopologicalSorter()
    for importer, imported in imports_among(root, package):
        if importer != imported:
            order.add(importer, imported)
    assert len(list(order.static_order())) > 5


def test_each_folder_imports_only_from_those_above_it_on_the_map(root):
    mapped = re.findall(r"(?m)^\| `(\w+)/` \|", (root / "docs/code.md").read_text())
    folders = [path.parent.name for path in root.glob("pytest_sscover/*/__init__.py")]
    assert sorted(mapped) == sorted(folders)
    order = [*mapped, "plugin", "__main__"]
    for importer, imported in imports_among(root, "pytest_sscover"):
        low, high = (order.index(name.split(".")[1]) for name in (importer, imported))
        assert low >= high, f"{importer} imports {imported}"


def test_each_module_that_the_map_names_exists(root):
    named = re.findall(r"`([\w/]+/\w+\.py)`", (root / "docs/code.md").read_text())
    assert named
    assert [name for name in named if not (root / "pytest_sscover" / name).exists()] == []
