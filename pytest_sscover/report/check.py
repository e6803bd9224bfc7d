"""The lines with which `sscover report --check` ends."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..analysis.assessment import Assessment
from ..analysis.causes import Cause
from ..core.grouping import case_titles
from ..core.text import listed, plural, printable

_FAILURES_SHOWN = 20


def check_text(assessment: Assessment, torn: Sequence[Path], *, verbose: bool) -> str:
    """All that is red, and each limit that was not judged. `torn` files were cut short."""
    return "".join(f"{printable(line)}\n" for line in _lines(assessment, torn, verbose))


def _lines(assessment: Assessment, torn: Sequence[Path], verbose: bool) -> Iterator[str]:
    title, red = case_titles(assessment.records), assessment.red
    shown = [Cause(r, ()) for r in red] if verbose else assessment.causes[:_FAILURES_SHOWN]
    for record, others in shown:
        reasons = (f"{name} ({why})" if why else name for name, why in record.why_red.items())
        alike = f"; and {plural(len(others), 'more case')} alike" if others else ""
        mark = "STOP" if record.interrupted else "FAIL"
        yield f"{mark} {title(record)}: {'; '.join(reasons)}{alike}"
    if hidden := len(red) - sum(1 + len(others) for _, others in shown):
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
    interrupted = sum(record.interrupted for record in red)
    failures = plural(len(red) + len(torn) - interrupted, "failure")
    failures += f" and {interrupted:,} interrupted" if interrupted else ""
    yield f"Check {result}: {failures} in {checked}.{reservation}"
