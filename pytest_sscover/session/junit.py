"""Taking withdrawn outcomes out of the JUnit file that pytest has written."""

from pathlib import Path
from xml.etree import ElementTree

from ..storage.files import replacing

_TOTALS = {"failure": "failures", "skipped": "skipped", "error": "errors"}


def keep_last_of_each(path: Path, revised: int) -> None:
    """The last `revised` test cases of the file replace any earlier ones of the same name."""
    if not path.is_file():  # a pipe cannot be read back
        return
    tree = ElementTree.parse(path)
    suite = next(tree.iter("testsuite"))
    cases = suite.findall("testcase")
    replaced = set(map(_name, cases[-revised:]))
    for case in cases[:-revised]:
        if _name(case) in replaced:
            suite.remove(case)
            for total in ("tests", *(_TOTALS[part.tag] for part in case if part.tag in _TOTALS)):
                suite.set(total, str(int(suite.attrib[total]) - 1))
    with replacing(path) as draft:
        tree.write(draft, encoding="utf-8", xml_declaration=True)


def _name(case: ElementTree.Element) -> tuple[str | None, str | None]:
    return case.get("classname"), case.get("name")
