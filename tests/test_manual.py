"""The manual's links work, and it agrees with the code."""

import re
from typing import get_args

import pytest

from pytest_sscover.adapters.catalogue import PROGRAMS
from pytest_sscover.core.faults import Reason
from pytest_sscover.suite.manifests.schema import Manifest
from pytest_sscover.suite.manifests.solver_entry import SolverEntry


@pytest.fixture
def pages(root):
    return [root / "README.md", *root.glob("docs/*.md")]


def links_in(page):
    """Return the path and the anchor of each link on the page. Either may be empty."""
    without_code = re.sub(r"`[^`\n]+`", "", page.read_text())
    return re.findall(r"\]\(([^)#]*)#?([^)]*)\)", without_code)


def anchors_in(page):
    """Return the anchor that GitHub gives to each heading of the page."""
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text().lower())
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


def first_cells_in(page):
    """Return the first cell of each row of the page's tables, as one text."""
    return "".join(re.findall(r"(?m)^\|([^|]+)\|", page.read_text()))


def test_every_link_leads_somewhere(pages):
    for page in pages:
        for target, anchor in links_in(page):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                assert anchor in anchors_in(linked), f"{page.name}: {target}#{anchor}"


@pytest.mark.parametrize(
    ("page", "example"),
    [
        ("speed", "did-it-help/restarts"),
        ("counting", "claim/cadical"),
        ("counting", "linear/linear"),
    ],
)
def test_the_manual_shows_the_examples_that_are_run(root, page, example):
    manifest = (root / "examples" / f"{example}.suite.yaml").read_text()
    assert manifest in (root / "docs" / f"{page}.md").read_text()


def test_each_module_that_the_map_names_exists(root):
    named = re.findall(r"`([\w/]+/\w+\.py)`", (root / "docs/code.md").read_text())
    assert named
    assert [name for name in named if not (root / "pytest_sscover" / name).exists()] == []


@pytest.mark.parametrize("reason", get_args(Reason))
def test_each_fault_and_other_reason_to_be_red_is_described(root, reason):
    assert f"`{reason}`" in first_cells_in(root / "docs/judging.md")


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_known_program_is_listed(root, program):
    assert f"`{program}`" in (root / "docs/solvers.md").read_text()


@pytest.mark.parametrize("model", [Manifest, SolverEntry])
def test_each_key_is_listed(root, model):
    first_cells = first_cells_in(root / "docs/settings.md")
    assert [key for key in model.model_fields if f"`{key}`" not in first_cells] == []
