"""Removal from pytest's JUnit file of the outcomes that a later report has replaced."""

from pathlib import Path
from xml.etree import ElementTree

from ..storage.files import replacing

# The attribute of <testsuite> that counts each kind of child of a <testcase>.
_TOTALS = {"failure": "failures", "skipped": "skipped", "error": "errors"}


def remove_superseded(path: Path, revised_count: int) -> None:
    """Remove from a JUnit file each test case that one of the last `revised_count` replaces."""
    if not path.is_file():  # a pipe cannot be read back
        return
    tree = ElementTree.parse(path)
    suite = next(tree.iter("testsuite"))
    cases = suite.findall("testcase")
    revised_names = {_name(case) for case in cases[-revised_count:]}
    for case in cases[:-revised_count]:
        if _name(case) in revised_names:
            _remove(case, suite)
    with replacing(path) as draft:
        tree.write(draft, encoding="utf-8", xml_declaration=True)


def _remove(case: ElementTree.Element, suite: ElementTree.Element) -> None:
    """Remove a <testcase> from a JUnit <testsuite>, and from that element's totals."""
    suite.remove(case)
    outcome_totals = [_TOTALS[child.tag] for child in case if child.tag in _TOTALS]
    for total in ("tests", *outcome_totals):
        count = int(suite.attrib[total])
        suite.set(total, str(count - 1))


def _name(case: ElementTree.Element) -> tuple[str | None, str | None]:
    return case.get("classname"), case.get("name")
