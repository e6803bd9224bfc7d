"""The packages' imports follow the map in docs/code.md."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest


def relative_imports(path):
    """Yield each relative import in the file, including late ones and those for types."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            yield node


def imports_among(root, package):
    """Yield each module of the package with a module that it imports, both by their full names."""
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts): path
        for path in (root / package).rglob("*.py")
    }
    modules = {name.removesuffix(".__init__") for name in paths}
    for name, path in paths.items():
        importer = name.removesuffix(".__init__")
        parent = name.rpartition(".")[0]
        for node in relative_imports(path):
            source = resolve_name("." * node.level + (node.module or ""), parent)
            for alias in node.names:
                submodule = f"{source}.{alias.name}"
                yield importer, submodule if submodule in modules else source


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
    layers = [*mapped, "plugin", "__main__", "__init__"]
    for importer, imported in imports_among(root, "pytest_sscover"):
        importer_layer = layers.index(f"{importer}.__init__".split(".")[1])
        imported_layer = layers.index(imported.split(".")[1])
        assert importer_layer >= imported_layer, f"{importer} imports {imported}"


def test_the_judge_starts_without_the_libraries_for_manifests_and_reports():
    code = "import sys, pytest_sscover.trial.judge.main; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in imported
    assert {"pydantic", "yaml", "rich", "pytest"}.isdisjoint(imported)
