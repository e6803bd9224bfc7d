"""The lines with which `sscover report --check` ends."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..analysis.assessment import Assessment
from ..core.grouping import case_titles
from ..core.text import listed, plural, printable

_FAILURES_SHOWN = 20


def check_text(assessment: Assessment, torn: Sequence[Path], *, verbose: bool) -> str:
    """All that is red, and each limit that was not judged. `torn` files were cut short."""
    return "".join(f"{printable(line)}\n" for line in _lines(assessment, torn, verbose))


def _lines(assessment: Assessment, torn: Sequence[Path], verbose: bool) -> Iterator[str]:
    title, red = case_titles(assessment.records), assessment.red
    shown = red if verbose else red[:_FAILURES_SHOWN]
    for record in shown:
        reasons = (f"{name} ({why})" if why else name for name, why in record.why_red.items())
        yield f"FAIL {title(record)}: {'; '.join(reasons)}"
    if hidden := len(red) - len(shown):
        yield f"And {hidden:,} more, which -v shows."
    for path in torn:
        yield f"FAIL {path} ends in half a record, so its run was cut short"
    skipped = [sweep for sweep in assessment.sweeps if sweep.doubt and not sweep.red]
    for sweep in skipped:
        yield f"SKIP {sweep.suite}: growth of {sweep.name}[{sweep.solver}] {sweep.doubt}"

    limits = (assessment.growth, "growth limit"), (assessment.slowdowns, "slowdown limit")
    counts = [plural(len(records), noun) for records, noun in limits if records]
    checked = listed([plural(len(assessment.records), "case"), *counts])
    result = "failed" if red or torn else "passed"
    reservation = f" Not checked: {plural(len(skipped), 'growth limit')}." if skipped else ""
    yield f"Check {result}: {plural(len(red) + len(torn), 'failure')} in {checked}.{reservation}"
